#include "heuristic/instance.hpp"

#include <algorithm>

#include "heuristic/random.hpp"

namespace stackroute::heuristic {

Matrix::Matrix(const double* values, std::size_t size, bool symmetric)
    : values_(values), size_(size), symmetric_(symmetric) {
    // The last place is the end of open routes, which no detour passes through.
    const std::size_t places = size - 1;
    const std::size_t samples = std::min<std::size_t>(8 * places * places * places, 50'000);
    Random random(0);
    for (std::size_t sample = 0; sample < samples; ++sample) {
        const int origin = random.below(places), via = random.below(places), target = random.below(places);
        const double direct = (*this)(origin, target);
        const double saved = direct - (*this)(origin, via) - (*this)(via, target);
        if (saved > 1e-9 * direct) shortcut_ = std::max(shortcut_, saved);
    }
}

Instance::Instance(model::Problem problem, std::vector<Travel> travels, std::vector<int> places,
                   ExtraCost route_rules)
    : model::Problem(std::move(problem)),
      travel(std::move(travels)),
      distance(travel[0].distance),
      duration(travel[0].duration),
      place(std::move(places)),
      extra_cost(std::move(route_rules)) {
    for (const Node& node : nodes) load_change.push_back(node.sign ? node.sign * size[node.request] : 0);
    for (const VehicleType& vehicle : vehicle_types) {
        has_resources |= resources.emplace_back(vehicle).width() > 0;
        has_deadlines |= vehicle.has_deadlines;
        is_working_day |= vehicle.has_schedule;
        for (const Compartment& part : vehicle.compartments) is_working_day |= is_queue(part.access);
    }
    for (const Travel& own : travel) {
        plain_travel &= own.distance.from(0) == distance.from(0) &&
                        own.duration.from(0) == duration.from(0) && own.pace == 1 && own.per_distance == 1 &&
                        own.per_driving == 0;
        shortcut = std::max(shortcut, own.cost(own.distance.shortcut(), own.pace * own.duration.shortcut()));
    }
    stops = static_cast<int>(std::ranges::count(nodes, true, &Node::is_stop));
    is_working_day |= !plain_travel || stops < 2 * requests;
    for (int request = 0; request < requests; ++request) {
        has_penalties |= is_optional(request);
        urgency.push_back(is_on_board(request) ? requests + 1 : !is_optional(request));
    }
    narrow_windows_to_rides();
}

// Often only one end of a ride has a window. The scans and the neighbourhoods need one at both.
void Instance::narrow_windows_to_rides() {
    for (int request = 0; request < requests; ++request) {
        if (max_ride_time[request] == kInfinity || !nodes[request].is_stop) continue;
        double busy = 0;
        for (const VehicleType& vehicle : vehicle_types)
            busy = std::max(busy, service(vehicle, request) + setup(vehicle, request));
        const double longest = model::with_tolerance(busy + max_ride_time[request]);
        Node &pickup = nodes[request], &delivery = nodes[delivery_of(request)];
        pickup.early = std::max(pickup.early, delivery.early - longest);
        pickup.late = std::min(pickup.late, delivery.late);
        delivery.early = std::max(delivery.early, pickup.early);
        delivery.late = std::min(delivery.late, pickup.late + longest);
    }
}

}  // namespace stackroute::heuristic
