#pragma once

#include <vector>

#include "heuristic/route_rules.hpp"

namespace stackroute::heuristic {

// Routes, some of them empty, and the requests that are on none.
struct Solution {
    std::vector<Route> routes;
    std::vector<int> route_of;  // by request; -1 when unassigned
    std::vector<int> unassigned;
    std::vector<int> in_use;  // by vehicle type
    int vehicles = 0;
    double cost = 0;

    // The solution without routes.
    explicit Solution(const Instance& instance);
    // The sum of the unassigned requests' urgencies. A solution is complete if that is 0.
    int missing(const Instance& instance) const;
    // The sum of the penalties of the unassigned requests that have one. It is no part of `cost`.
    double penalty(const Instance& instance) const;
    // Compares by what is missing, then by vehicles where they come first, then by cost with penalties.
    bool better_than(const Solution& other, const Instance& instance) const;
};

// A solution whose changes since the last commit can be undone, in time proportional to the routes touched.
// Between commits it may hold routes that a route rule forbids, since a part of an allowed route may be
// forbidden.
class WorkingSolution : public Solution {
public:
    WorkingSolution(const Instance& instance, RouteRules& rules)
        : Solution(instance), instance_(instance), rules_(rules) {
        commit();
    }

    // Removes all routes, and commits.
    void clear();
    // Each change of a route lies between these two calls. The second asks the route rules about the result.
    Route& begin_edit(int index);
    void end_edit(int index);
    // Swaps `route` in, and notes where its requests now are.
    void replace(int index, Route& route);
    // The index of an empty route, which is added if there is none.
    int empty_route();
    // Whether another vehicle of this type is available.
    bool has_spare(int vehicle) const { return in_use[vehicle] < instance_.vehicle_types[vehicle].count; }
    // Whether the route rules allow every route.
    bool allowed() const { return forbidden_routes_ == 0; }

    // The indices of the routes changed since the last commit.
    const std::vector<int>& touched() const { return touched_; }
    // Keeps the changes if every route is allowed, and otherwise undoes them.
    void commit();
    // Undoes the changes since the last commit.
    void roll_back();

private:
    void sum_costs();
    void count(const Route& route, int sign);
    void claim_requests(int index);

    const Instance& instance_;
    RouteRules& rules_;
    int forbidden_routes_ = 0;
    std::vector<int> touched_, saved_unassigned_;
    std::vector<Route> saved_routes_;
    double saved_cost_ = 0, cost_before_edit_ = 0;
};

}  // namespace stackroute::heuristic
