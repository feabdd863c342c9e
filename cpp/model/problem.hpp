#pragma once

// The indexed problem. problem/indexed.py explains the numbering and the fields, which have the same names.

#include <cstdint>
#include <limits>
#include <vector>

namespace stackroute::model {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Which items can come out of a compartment. `rehandle` and `preventive` are Veenstra's policies 1 and 2.
// Branch on it with a `switch` that has no default, so that the compiler finds every place that a new value
// needs.
enum class Access { free, lifo, rehandle, preventive };

// Whether any item can come out, with no other moved.
constexpr bool is_free(Access access) {
    switch (access) {
        case Access::free:
            return true;
        case Access::lifo:
        case Access::rehandle:
        case Access::preventive:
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
};

// A limit on an amount that accumulates along a route.
struct RouteLimit {
    double limit, per_distance, per_stop;
};

// A type of vehicle. Every limit includes the tolerance.
struct VehicleType {
    int start, end, count;
    double fixed_cost, rehandle_time, capacity;
    std::vector<Compartment> compartments;
    bool movable_walls, has_deadlines;
    std::vector<LoadLimit> load_limits;
    std::vector<RouteLimit> route_limits;
};

// A pickup, a delivery, or the start or end of a route.
struct Node {
    double early, late, service;
    int request;  // -1 at a start or an end
    int sign;     // 1 at a pickup, -1 at a delivery, and otherwise 0
};

// The nodes, requests and vehicles of a problem. Each method keeps travel in the form that suits it.
struct Problem {
    int requests = 0;
    std::vector<Node> nodes;
    std::vector<double> size;                                   // by request
    std::vector<int> goods;                                     // by request
    std::vector<std::vector<std::uint8_t>> incompatible_goods;  // by two kinds of goods
    std::vector<VehicleType> vehicle_types;
    bool pickups_first = false, vehicles_first = false;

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
