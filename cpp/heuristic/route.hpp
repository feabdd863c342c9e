#pragma once

#include <cstdint>
#include <vector>

#include "heuristic/instance.hpp"

namespace stackroute::heuristic {

// Times here leave rehandling out, so for a hold that rehandles they only bound the true ones.
struct Visit {
    int node = 0, place = 0;
    int compartment = 0;
    int moved = 0;                 // how many items are rehandled here
    double leave = 0;              // the earliest departure
    double latest = kInfinity;     // the latest arrival that keeps the rest of the route on time
    double leg = 0, leg_time = 0;  // to the next visit
    double load = 0, weight = 0;   // on departure
};

// A route as it crosses to Python: without its ends, and without anything that can be worked out.
struct Tour {
    int vehicle = 0;
    std::vector<int> nodes, compartments, moved;
    double cost = 0;
};

// Where a request can go: its pickup after one position of the route, its delivery after another.
struct Insertion {
    double cost = kInfinity;
    int route = -1, pickup_after = 0, delivery_after = 0, compartment = 0;
    bool restow = false;  // other items have to change compartment, or be rehandled differently
};

// Every change returns whether the windows, the vehicle's capacity and its weight limit still hold.
// The rest is for the loading rule to judge.
struct Route {
    int vehicle = 0;
    double distance = 0;
    std::vector<Visit> visits;  // with the start and the end
    std::uint64_t key = 0;      // a hash of the nodes in their order

    int stops() const { return static_cast<int>(visits.size()) - 2; }
    int requests() const { return stops() / 2; }
    bool empty() const { return visits.size() <= 2; }
    double cost(const Instance& instance) const {
        return empty() ? 0 : distance + instance.vehicles[vehicle].fixed_cost;
    }

    void clear(const Instance& instance, int new_vehicle);
    void set_vehicle(const Instance& instance, int new_vehicle);
    bool assign(const Instance& instance, const Tour& tour);
    bool insert(const Instance& instance, int request, const Insertion& where);
    // After any direct edit of `visits`. Also checks that pickups come first where they must.
    bool refresh(const Instance& instance);
    Tour tour(const Instance& instance) const;

private:
    std::uint64_t key_of_leg(int position) const;
    void measure_leg(const Instance& instance, int position);
    bool propagate(const Instance& instance, int first, int last);
};

}  // namespace stackroute::heuristic
