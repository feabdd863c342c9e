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

// A node, or a break, as one type of vehicle sees it.
struct TimedNode {
    int place;
    double early, late, service, setup;
    const std::vector<model::Window>* windows;  // only if there are several

    // A pickup or a delivery.
    static TimedNode of(const Instance& instance, const VehicleType& vehicle, int node);
    // The time of setup and service for a vehicle that comes from a place.
    double handling_from(int origin) const { return service + (origin != place) * setup; }

private:
    friend class Timetable;
    // The first start from `time` on, and the last up to it. They are infinite if there is none.
    double first_start(double time) const;
    double last_start(double time) const;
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

    // What the first test of an insertion needs of a leg, packed close.
    struct Leg {
        int origin, target;
        double cost, leave;
        double arrive_by;  // for a vehicle that needs the setup at the target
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
    std::vector<Leg> legs;
    Usage usage;
    // Whether the bounds show a schedule that keeps every rule, if nothing is rehandled. If not, one may
    // still exist.
    bool has_schedule = false;
    double least_duration = 0;  // without waiting, but with the breaks that cannot lie outside the route
    int pickups = 0;            // that are stops

private:
    bool measure_loads(const Instance& instance, const Route& route);
    void measure_spare_time(const Instance& instance, const Route& route);
    void forward_pass(bool again);
    void backward_pass(bool again);
    void advance(const double* from, double* times, double driving, const TimedNode& node,
                 double handling) const;
    void retreat(const double* from, double* times, const TimedNode& node, double handling, double driving,
                 double earliest) const;
    bool merge_bounds(int entry);

    const VehicleType* vehicle_ = nullptr;
    const Travel* travel_ = nullptr;
    int width_ = 1;                         // the number of breaks, plus one
    std::vector<double> leave_, leave_by_;  // by entry and number of breaks taken
    std::vector<double> rooms_, times_;
    std::vector<TimedNode> breaks_;
};

}  // namespace stackroute::heuristic
