#pragma once

#include <cstdint>
#include <vector>

#include "heuristic/route.hpp"

namespace stackroute::heuristic {

// What a route spends, or what a change adds to that. Handling is the time of setup and service.
struct Usage {
    double distance = 0, driving = 0, handling = 0;

    Usage operator+(const Usage& other) const {
        return {distance + other.distance, driving + other.driving, handling + other.handling};
    }
    double time() const { return driving + handling; }
};

// A node as one type of vehicle sees it.
struct TimedNode {
    int place;
    double early, late, service, setup;
    const std::vector<model::Window>* windows;  // only if there are several

    // A pickup or a delivery.
    static TimedNode of(const Instance& instance, const VehicleType& vehicle, int node);
    // The time of setup and service for a vehicle that comes from a place.
    double handling_from(int origin) const { return service + (origin != place ? setup : 0); }
};

// The start, the stops and the end of a route, with bounds on their times and loads. They refuse nearly all
// insertions that the route evaluator would, at a small part of its cost.
//
// For each stop and number of breaks taken, it has the earliest and the latest end of the service. That is
// exact for windows, setup and breaks. Limits on the duration and on rides only narrow the bounds.
class Timetable {
public:
    // A stop, with the leg that follows it.
    struct Entry : TimedNode {
        double handling, distance, driving;
        double leave, leave_by;  // the earliest and the latest end of the service
        double spare;            // the most time that the rides and the duration let the leg gain
        double room;             // the size that could still come on board
    };

    // Works the bounds out for a refreshed route.
    void assign(const Instance& instance, const Route& route);
    // Whether the windows and the breaks allow a pickup after entry i and a delivery after entry j. Either
    // may be null, and then i must equal j.
    bool on_time(const TimedNode* pickup, int i, const TimedNode* delivery, int j);
    // What could still come on board after an entry, for each of the vehicle's load limits.
    const double* rooms(int entry) const { return rooms_.data() + entry * vehicle_->load_limits.size(); }

    std::uint64_t key = 0;  // of the route
    std::vector<Entry> entries;
    Usage usage;
    double least_duration = 0;  // without waiting, but with the breaks that cannot lie outside the route
    int pickups = 0;            // that are stops

private:
    void measure_loads(const Instance& instance, const Route& route);
    void measure_spare_time(const Instance& instance, const Route& route);
    void forward_pass();
    void backward_pass();
    void advance(double* times, double driving, const TimedNode& node, double handling) const;
    void retreat(double* times, double driving, double earliest) const;
    void merge_bounds(int entry);

    const VehicleType* vehicle_ = nullptr;
    const Travel* travel_ = nullptr;
    int width_ = 1;                         // the number of breaks, plus one
    std::vector<double> leave_, leave_by_;  // by entry and number of breaks taken
    std::vector<double> rooms_, times_;
};

}  // namespace stackroute::heuristic
