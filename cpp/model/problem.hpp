#pragma once

// The indexed problem. problem/indexed.py explains the numbering and the fields, which have the same names.

#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

namespace stackroute::model {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// The largest value that still fits in a limit, as in problem/tolerance.py.
inline double with_tolerance(double limit) { return limit + 1e-9 + 1e-13 * std::abs(limit); }

// Which items can come out of a compartment. `rehandle` and `preventive` are Veenstra's policies 1 and 2.
// Branch on it with a `switch` that has no default, so that the compiler finds every place that a new value
// needs.
enum class Access { free, lifo, rehandle, preventive, fifo };

// Whether any item can come out, with no other moved.
constexpr bool is_free(Access access) {
    switch (access) {
        case Access::free:
            return true;
        case Access::lifo:
        case Access::rehandle:
        case Access::preventive:
        case Access::fifo:
            break;
    }
    return false;
}

// Whether only the top item can come out.
constexpr bool is_stack(Access access) {
    switch (access) {
        case Access::lifo:
            return true;
        case Access::free:
        case Access::rehandle:
        case Access::preventive:
        case Access::fifo:
            break;
    }
    return false;
}

// Whether only the item that has been there longest can come out.
constexpr bool is_queue(Access access) {
    switch (access) {
        case Access::fifo:
            return true;
        case Access::free:
        case Access::lifo:
        case Access::rehandle:
        case Access::preventive:
            break;
    }
    return false;
}

// Whether a delivery takes out the items above its own, and puts them back.
constexpr bool rehandles(Access access) {
    switch (access) {
        case Access::rehandle:
        case Access::preventive:
            return true;
        case Access::free:
        case Access::lifo:
        case Access::fifo:
            break;
    }
    return false;
}

// Whether a delivery may also rehandle items that are not in its way.
constexpr bool rehandles_preventively(Access access) {
    switch (access) {
        case Access::preventive:
            return true;
        case Access::free:
        case Access::lifo:
        case Access::rehandle:
        case Access::fifo:
            break;
    }
    return false;
}

// A part of a hold.
struct Compartment {
    double capacity, min_capacity;
    Access access;
    std::vector<std::uint8_t> accepts;  // by kind of goods
    int group;                          // equal for compartments that could swap their contents
};

// A limit on the sum of `amounts`, by request, over the items on board.
struct LoadLimit {
    std::vector<double> amounts;
    double limit;
    std::vector<double> returns;  // by request: what comes on board at its delivery
};

// A limit on an amount that accumulates along a route.
struct RouteLimit {
    double limit, per_distance, per_stop, per_driving;
};

// The earliest and the latest start, without the tolerance.
struct Window {
    double early, late;
};

// A break of the driver. `limits` bound the schedule's measures while it is taken on a route.
struct Break {
    std::vector<Window> windows;
    double duration;
    std::vector<double> limits;
};

// A vehicle's rules that need the whole order of a route. problem/schedule_rules.py explains the fields.
struct ScheduleRules {
    Window window;
    std::vector<Break> breaks;
    double max_duration, cost_per_duration, cost_per_service, rehandle_cost;
    std::vector<double> service, setup;
    std::vector<LoadLimit> measures;
    bool chooses_loading, times_departure;
};

// A type of vehicle. Every limit includes the tolerance.
struct VehicleType {
    int start, end, count;
    double fixed_cost, rehandle_time, capacity;
    std::vector<Compartment> compartments;
    bool movable_walls, has_deadlines;
    std::vector<LoadLimit> load_limits;
    std::vector<RouteLimit> route_limits;
    double cost_per_distance, cost_per_driving;
    bool has_schedule;
    ScheduleRules schedule;
};

// A pickup, a delivery, or the start or end of a route.
struct Node {
    double early, late, service;
    int request;  // -1 at a start or an end
    int sign;     // 1 at a pickup, -1 at a delivery, and otherwise 0
    double setup = 0;
    int stage = 0;        // it never decreases along a route
    bool is_stop = true;  // false at the ends, and for a pickup or delivery that its request lacks
};

// The nodes, requests and vehicles of a problem. Each method keeps travel in the form that suits it.
struct Problem {
    int requests = 0;
    std::vector<Node> nodes;
    std::vector<double> size;                    // by request
    std::vector<double> penalty, max_ride_time;  // by request
    std::vector<std::vector<Window>> windows;    // by pickup or delivery node, if any vehicle has a schedule
    std::vector<int> goods;                      // by request
    std::vector<std::vector<std::uint8_t>> incompatible_goods;  // by two kinds of goods
    std::vector<VehicleType> vehicle_types;
    bool pickups_first = false, vehicles_first = false;

    // The service time and the setup time of a vehicle type at a pickup or delivery node.
    double service(const VehicleType& vehicle, int node) const {
        return vehicle.schedule.service.empty() ? nodes[node].service : vehicle.schedule.service[node];
    }
    double setup(const VehicleType& vehicle, int node) const {
        return vehicle.schedule.setup.empty() ? nodes[node].setup : vehicle.schedule.setup[node];
    }
    bool is_pickup(int node) const { return node < requests; }
    int delivery_of(int request) const { return requests + request; }
    bool incompatible(int request, int other) const {
        return incompatible_goods[goods[request]][goods[other]];
    }
    // Whether the request fits into the compartment when that is empty.
    bool admits(const Compartment& compartment, int request) const {
        return compartment.accepts[goods[request]] && size[request] <= compartment.capacity;
    }
};

}  // namespace stackroute::model
