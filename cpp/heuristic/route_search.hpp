#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "heuristic/effort.hpp"
#include "heuristic/route_pool.hpp"
#include "heuristic/solution.hpp"

namespace stackroute::heuristic {

// One thread's search. It has a current solution, which the phases change, and remembers the best. Both hold
// only legal routes. After an exception from a route rule it must not be used again.
class RouteSearch {
public:
    virtual ~RouteSearch() = default;

    // Makes these routes the current solution, as far as they are legal and share no request.
    virtual void load(const std::vector<CompactRoute>& routes) = 0;
    // Inserts the unassigned requests greedily.
    virtual void construct(int most_vehicles) = 0;
    // Gives the unassigned requests new routes, built one at a time by GRASP.
    virtual void build_routes(int candidates) = 0;
    // Unassigns the requests of one short route.
    virtual void drop_route() = 0;
    // Makes `insert_unassigned` want the requests with at least this penalty too, until the next `load`.
    virtual void want(double least_penalty) = 0;
    // Ruins and recreates until no wanted request is unassigned. Returns the fewest that were.
    virtual int insert_unassigned(int most_vehicles, Effort effort) = 0;
    // Ruins and recreates while the temperature falls from `hot` to `cold`.
    virtual void anneal(int most_vehicles, double hot, double cold, Effort effort) = 0;
    // Whether the problem is a double TSP that `anneal_pairs` takes.
    virtual bool anneals_pairs() const = 0;
    // Improves a complete solution by a PairAnnealing. Returns the share of its pairs that fit the stacks.
    virtual double anneal_pairs(Effort effort) = 0;
    // Runs the local search until no move improves the current solution.
    virtual void descend() = 0;

    // The current solution, and the best since the last `load`.
    virtual const Solution& current() const = 0;
    virtual const Solution& best() const = 0;
    // The iterations of all phases so far.
    virtual std::int64_t iterations() const = 0;

    RoutePool pool;
};

// Returns a search with the fastest loading rule that covers the instance. Every phase ends early when `stop`
// says so. The instance and the token must outlive the search.
std::unique_ptr<RouteSearch> make_route_search(const Instance& instance, std::uint64_t seed, StopToken& stop);
// The same for a working day. It has a source file of its own, so that the two compile side by side.
std::unique_ptr<RouteSearch> make_working_day_search(const Instance& instance, std::uint64_t seed,
                                                     StopToken& stop);

}  // namespace stackroute::heuristic
