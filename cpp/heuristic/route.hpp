#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "heuristic/instance.hpp"

namespace stackroute::heuristic {

// A node on a route. Its times leave rehandling out, so for a hold that rehandles they only bound the true
// ones.
struct Visit {
    int node = 0, place = 0;
    int request = -1, sign = 0;  // as in the node
    int compartment = 0;
    int rehandled = 0;             // how many items are rehandled here
    double leave = 0;              // the earliest departure
    double latest = kInfinity;     // the latest arrival that keeps the rest of the route on time
    double leg = 0, leg_time = 0;  // the distance and the travel time to the next visit
    double load = 0;               // the size on board at departure

    // A visit whose times, legs and load are yet to be worked out.
    static Visit to(const Instance& instance, int node, int compartment = 0) {
        const Node& data = instance.nodes[node];
        return {node, instance.place[node], data.request, data.sign, compartment};
    }
    bool is_pickup() const { return sign > 0; }
};

// A route as Python sees it: its stops without the start and the end, and their loading.
struct CompactRoute {
    int vehicle = 0;
    std::vector<int> nodes, compartments, rehandled;
    double cost = 0;
    // The part of the cost that comes from route rules. It is empty until they have allowed the route.
    std::optional<double> extra_cost;
};

// Where a request can go: its pickup after one position of a route, and its delivery after another.
struct Insertion {
    double cost = kInfinity;
    int route = -1, pickup_after = 0, delivery_after = 0, compartment = 0;
    bool repack = false;  // other items have to change compartment, or be rehandled differently
};

// The visits of one vehicle, with what is needed to judge a change in constant time. Every change returns
// whether the windows, the capacity and the other resources still hold. The loading rule and the route rules
// judge the rest.
struct Route {
    int vehicle = 0;
    bool forbidden = false;  // by a route rule
    double distance = 0, extra_cost = 0;
    // The cost of its travel. On a working day the loading rule adds that of its schedule.
    double running_cost = 0;
    // How many visits are no stops: the loads after the start, and the unloads before the end.
    int loads = 0, unloads = 0;
    std::vector<Visit> visits;  // with the start and the end
    std::uint64_t key = 0;      // a hash of the nodes in their order

    int stops() const { return static_cast<int>(visits.size()) - 2; }
    int requests() const { return stops() / 2; }
    bool empty() const { return visits.size() <= 2; }
    // The running cost, the fixed cost and the route rules' cost. An empty route costs nothing.
    double cost(const Instance& instance) const {
        return empty() ? 0 : running_cost + instance.vehicle_types[vehicle].fixed_cost + extra_cost;
    }
    // The position at which the route visits a node.
    int position_of(int node) const;
    // The key that the route would have after an insertion.
    std::uint64_t key_with(const Instance& instance, int request, const Insertion& where) const;
    // The segments of the vehicle's resources for the visits up to a position, and from it on.
    const double* prefix(int position) const { return segments_.data() + position * width_; }
    const double* suffix(int position) const { return prefix(stops() + 2 + position); }

    // Makes it an empty route of a vehicle type.
    void clear(const Instance& instance, int new_vehicle);
    // Changes the start and the end. A `refresh` must follow.
    void set_vehicle(const Instance& instance, int new_vehicle);
    // Takes the stops and the loading of a compact route.
    bool assign(const Instance& instance, const CompactRoute& source);
    // Adds the two stops of a request.
    bool insert(const Instance& instance, int request, const Insertion& where);
    // Works everything out again after a direct edit of `visits`, and checks that pickups come first where
    // they must.
    bool refresh(const Instance& instance);
    // The route as Python sees it.
    CompactRoute compact(const Instance& instance) const;

private:
    bool refresh_day(const Instance& instance);
    void measure_leg(const Instance& instance, int position);
    bool propagate(const Instance& instance, int first, int last);
    bool summarise_resources(const Instance& instance);

    std::size_t width_ = 0;         // of one segment
    std::vector<double> segments_;  // all prefixes, then all suffixes
};

}  // namespace stackroute::heuristic
