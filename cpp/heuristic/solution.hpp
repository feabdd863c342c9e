#pragma once

#include <vector>

#include "heuristic/route.hpp"

namespace stackroute::heuristic {

// Routes, some of them empty, and the requests that are on none.
struct Solution {
    std::vector<Route> routes;
    std::vector<int> route_of;  // by request; -1 when absent
    std::vector<int> absent;
    std::vector<int> in_use;  // by vehicle
    int vehicles = 0;
    double cost = 0;

    explicit Solution(const Instance& instance);
    bool better_than(const Solution& other, const Instance& instance) const;
};

// A solution whose changes since the last commit can be taken back, at the cost of the routes touched.
class Draft : public Solution {
public:
    explicit Draft(const Instance& instance) : Solution(instance), instance_(instance) { commit(); }

    void clear();
    // Each change of a route lies between these two.
    Route& begin_edit(int index);
    void end_edit(int index);
    // Swaps `route` in, and notes where its requests now are.
    void replace(int index, Route& route);
    // The index of an empty route.
    int vacancy();
    bool has_spare(int vehicle) const { return in_use[vehicle] < instance_.vehicles[vehicle].count; }

    const std::vector<int>& touched() const { return touched_; }
    void commit();
    void roll_back();

private:
    void sum_costs();
    void count(const Route& route, int sign);
    void claim_requests(int index);

    const Instance& instance_;
    std::vector<int> touched_, saved_absent_;
    std::vector<Route> saved_routes_;
    double saved_cost_ = 0, cost_before_edit_ = 0;
};

}  // namespace stackroute::heuristic
