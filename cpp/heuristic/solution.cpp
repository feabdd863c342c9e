#include "heuristic/solution.hpp"

#include <algorithm>
#include <numeric>

namespace stackroute::heuristic {

Solution::Solution(const Instance& instance)
    : route_of(instance.requests, -1), unassigned(instance.requests), in_use(instance.vehicle_types.size()) {
    std::iota(unassigned.begin(), unassigned.end(), 0);
}

int Solution::missing(const Instance& instance) const {
    std::int64_t total = 0;
    for (const int request : unassigned) total += instance.urgency[request];
    return static_cast<int>(std::min<std::int64_t>(total, std::numeric_limits<int>::max()));
}

double Solution::penalty(const Instance& instance) const {
    double total = 0;
    for (const int request : unassigned)
        total += instance.is_optional(request) ? instance.penalty[request] : 0;
    return total;
}

bool Solution::better_than(const Solution& other, const Instance& instance) const {
    if (const int more = missing(instance) - other.missing(instance)) return more < 0;
    if (instance.vehicles_first && vehicles != other.vehicles) return vehicles < other.vehicles;
    // Penalties may dwarf the costs, so the two are not summed.
    const double saved = instance.has_penalties ? other.penalty(instance) - penalty(instance) : 0;
    return cost < other.cost * (1 - 1e-12) + saved;
}

void WorkingSolution::clear() {
    Solution::operator=(Solution(instance_));
    forbidden_routes_ = 0;
    commit();
}

Route& WorkingSolution::begin_edit(int index) {
    if (std::ranges::find(touched_, index) == touched_.end()) {
        if (saved_routes_.size() == touched_.size()) saved_routes_.emplace_back();
        saved_routes_[touched_.size()] = routes[index];
        touched_.push_back(index);
    }
    cost_before_edit_ = cost;
    count(routes[index], -1);
    return routes[index];
}

void WorkingSolution::end_edit(int index) {
    rules_.judge(routes[index]);
    count(routes[index], 1);
    // Subtracting a very large cost loses precision, so sum the routes again.
    if (!(cost_before_edit_ / 2 <= cost)) sum_costs();
}

void WorkingSolution::replace(int index, Route& route) {
    std::swap(begin_edit(index), route);
    end_edit(index);
    claim_requests(index);
}

int WorkingSolution::empty_route() {
    const auto found = std::ranges::find_if(routes, &Route::empty);
    if (found != routes.end()) return static_cast<int>(found - routes.begin());
    routes.emplace_back().clear(instance_, 0);
    return static_cast<int>(routes.size()) - 1;
}

void WorkingSolution::commit() {
    if (!allowed()) return roll_back();
    // The cost is summed again, so that rounding does not build up.
    sum_costs();
    saved_cost_ = cost;
    saved_unassigned_ = unassigned;
    touched_.clear();
}

void WorkingSolution::roll_back() {
    for (std::size_t entry = 0; entry < touched_.size(); ++entry) {
        const int index = touched_[entry];
        count(routes[index], -1);
        std::swap(routes[index], saved_routes_[entry]);
        count(routes[index], 1);
        claim_requests(index);
    }
    unassigned = saved_unassigned_;
    for (const int request : unassigned) route_of[request] = -1;
    cost = saved_cost_;
    touched_.clear();
}

void WorkingSolution::sum_costs() {
    cost = 0;
    for (const Route& route : routes) cost += route.cost(instance_);
}

void WorkingSolution::count(const Route& route, int sign) {
    if (route.empty()) return;
    vehicles += sign;
    forbidden_routes_ += sign * route.forbidden;
    in_use[route.vehicle] += sign;
    cost += sign * route.cost(instance_);
}

void WorkingSolution::claim_requests(int index) {
    const Route& route = routes[index];
    for (int position = route.stops(); position > 0; --position) {
        route_of[route.visits[position].request] = index;
    }
}

}  // namespace stackroute::heuristic
