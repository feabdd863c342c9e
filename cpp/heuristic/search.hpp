#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "common/stop_token.hpp"
#include "heuristic/route_pool.hpp"
#include "heuristic/solution.hpp"

namespace stackroute::heuristic {

// A phase ends with whichever of the two runs out first.
struct Effort {
    double iterations, seconds;
};

// One thread's search. It has a current solution, which the phases change, and remembers the best.
class Search {
public:
    virtual ~Search() = default;

    // Makes these tours, as far as they are feasible and share no request, the current solution.
    virtual void load(const std::vector<Tour>& tours) = 0;
    // Inserts the absent requests greedily.
    virtual void construct(int most_vehicles, StopToken& stop) = 0;
    // Makes the requests of one short route absent.
    virtual void drop_route() = 0;
    // Ruins and recreates until no request is absent. Returns the fewest that were.
    virtual int serve_absent(int most_vehicles, Effort effort, StopToken& stop) = 0;
    // Ruins and recreates while the temperature falls from `hot` to `cold`.
    virtual void anneal(double hot, double cold, Effort effort, StopToken& stop) = 0;
    // Local search, until no move improves the current solution.
    virtual void descend(StopToken& stop) = 0;

    virtual const Solution& current() const = 0;
    // The best solution since the last `load`.
    virtual const Solution& best() const = 0;

    RoutePool pool;
    std::int64_t iterations = 0;
};

// A search with the fastest loading rule that covers the instance, which must outlive it.
std::unique_ptr<Search> make_search(const Instance& instance, std::uint64_t seed);

}  // namespace stackroute::heuristic
