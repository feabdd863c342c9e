#include "heuristic/solution.hpp"

#include <algorithm>
#include <numeric>

namespace stackroute::heuristic {

Solution::Solution(const Instance& instance)
    : route_of(instance.requests(), -1), absent(instance.requests()), in_use(instance.vehicles.size()) {
    std::iota(absent.begin(), absent.end(), 0);
}

bool Solution::better_than(const Solution& other, const Instance& instance) const {
    if (absent.size() != other.absent.size()) return absent.size() < other.absent.size();
    if (instance.vehicles_first && vehicles != other.vehicles) return vehicles < other.vehicles;
    return cost < other.cost * (1 - 1e-12);
}

void Draft::clear() {
    Solution::operator=(Solution(instance_));
    commit();
}

Route& Draft::begin_edit(int index) {
    if (std::ranges::find(touched_, index) == touched_.end()) {
        if (saved_routes_.size() == touched_.size()) saved_routes_.emplace_back();
        saved_routes_[touched_.size()] = routes[index];
        touched_.push_back(index);
    }
    cost_before_edit_ = cost;
    count(routes[index], -1);
    return routes[index];
}

void Draft::end_edit(int index) {
    count(routes[index], 1);
    // A huge leg has gone, and the digits of the others with it.
    if (!(cost_before_edit_ / 2 <= cost)) sum_costs();
}

void Draft::replace(int index, Route& route) {
    std::swap(begin_edit(index), route);
    end_edit(index);
    claim_requests(index);
}

int Draft::vacancy() {
    const auto found = std::ranges::find_if(routes, &Route::empty);
    if (found != routes.end()) return static_cast<int>(found - routes.begin());
    routes.emplace_back().clear(instance_, 0);
    return static_cast<int>(routes.size()) - 1;
}

void Draft::commit() {
    // Summed afresh, so that rounding does not build up.
    sum_costs();
    saved_cost_ = cost;
    saved_absent_ = absent;
    touched_.clear();
}

void Draft::roll_back() {
    for (std::size_t entry = 0; entry < touched_.size(); ++entry) {
        const int index = touched_[entry];
        count(routes[index], -1);
        std::swap(routes[index], saved_routes_[entry]);
        count(routes[index], 1);
        claim_requests(index);
    }
    absent = saved_absent_;
    for (const int request : absent) route_of[request] = -1;
    cost = saved_cost_;
    touched_.clear();
}

void Draft::sum_costs() {
    cost = 0;
    for (const Route& route : routes) cost += route.cost(instance_);
}

void Draft::count(const Route& route, int sign) {
    if (route.empty()) return;
    vehicles += sign;
    in_use[route.vehicle] += sign;
    cost += sign * route.cost(instance_);
}

void Draft::claim_requests(int index) {
    const Route& route = routes[index];
    for (int position = route.stops(); position > 0; --position) {
        route_of[request_of(route.visits[position].node)] = index;
    }
}

}  // namespace stackroute::heuristic
