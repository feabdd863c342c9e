#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "heuristic/effort.hpp"
#include "heuristic/route_pool.hpp"
#include "heuristic/solution.hpp"

namespace stackroute::heuristic {

// One thread's search. It has a current solution, which the phases change, and remembers the best.
class Search {
public:
    virtual ~Search() = default;

    // Makes these tours, as far as they are feasible and share no request, the current solution.
    virtual void load(const std::vector<Tour>& tours) = 0;
    // Inserts the absent requests greedily.
    virtual void construct(int most_vehicles, StopToken& stop) = 0;
    // Gives the absent requests new routes, built one at a time by randomised cheapest insertion.
    virtual void build_routes(int candidates, StopToken& stop) = 0;
    // Makes the requests of one short route absent.
    virtual void drop_route() = 0;
    // Ruins and recreates until no request is absent. Returns the fewest that were.
    virtual int serve_absent(int most_vehicles, Effort effort, StopToken& stop) = 0;
    // Ruins and recreates while the temperature falls from `hot` to `cold`.
    virtual void anneal(int most_vehicles, double hot, double cold, Effort effort, StopToken& stop) = 0;
    // Whether the problem is a double TSP that `sample_tours` takes.
    virtual bool samples_tours() const = 0;
    // Improves a complete current solution as two_tours/sampler.hpp describes. Returns the share that fit.
    virtual double sample_tours(Effort effort, StopToken& stop) = 0;
    // Local search, until no move improves the current solution.
    virtual void descend(StopToken& stop) = 0;

    virtual const Solution& current() const = 0;
    // The best solution since the last `load`.
    virtual const Solution& best() const = 0;
    virtual std::int64_t iterations() const = 0;

    RoutePool pool;
};

// A search with the fastest loading rule that covers the instance, which must outlive it.
std::unique_ptr<Search> make_search(const Instance& instance, std::uint64_t seed);

}  // namespace stackroute::heuristic
