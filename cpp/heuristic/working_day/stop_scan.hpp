#pragma once

#include <optional>
#include <span>
#include <vector>

#include "heuristic/working_day/timetable.hpp"

namespace stackroute::heuristic {

// Lists the places in a timetable for the stops of a request, by rising estimate of their cost. It knows
// nothing of compartments. A request with one stop takes time linear in the route.
class StopScan {
public:
    // The entries that the pickup and the delivery follow. They are equal if the request has only one stop.
    struct Candidate {
        double estimate;  // a lower bound, if no detour saves time
        int pickup_after, delivery_after;

        bool operator<(const Candidate& other) const { return estimate > other.estimate; }
    };

    explicit StopScan(const Instance& instance) : instance_(instance) {}

    // Starts a list of the candidates whose estimate is below `bound`. The timetable is that of the route.
    void begin(const Route& route, Timetable& timetable, int request, double bound);
    // The next candidate that the timetable allows, if its estimate is below `bound`.
    std::optional<Candidate> next(double bound);

private:
    // A stop of the request, with the rows and columns of the matrices that lead to it and away.
    struct NewStop : TimedNode {
        Line distance_into, duration_into;
        const double *distance_from, *duration_from;
    };
    struct Pickup {
        double estimate;
        int after;
    };

    NewStop new_stop(int node) const;
    std::span<const int> shortlist(const NewStop& stop, int first, int last, double most, double leeway);
    void scan_single(const NewStop& stop, int first, int last, double bound);
    void scan_pickups(double bound);
    void scan_deliveries(int i, double bound);
    void put_cheapest_pickup_last();
    Usage detour(int after, int place, const NewStop& stop) const;
    bool may_be_on_time(int after, int place, double leave, const NewStop& stop, double leeway) const;
    void offer(int pickup_after, int delivery_after, const Usage& added, double bound);
    double estimate(const Usage& added) const;
    bool has_room(int entry, bool returned = false) const;
    int first_with_room_to_the_end(bool returned) const;

    const Instance& instance_;
    const VehicleType* vehicle_ = nullptr;
    const Travel* travel_ = nullptr;
    Timetable* timetable_ = nullptr;
    int request_ = 0;
    bool picks_up_ = false, delivers_ = false;
    NewStop pickup_{}, delivery_{};
    int last_ = 0;  // the last entry that a stop can follow
    int last_pickup_ = 0, first_delivery_ = 0;
    double waiting_ = 0;  // the time that the route could gain without lasting longer
    std::vector<int> shortlist_;
    std::vector<Pickup> pickups_;        // the cheapest is last
    std::vector<Candidate> candidates_;  // a heap
};

}  // namespace stackroute::heuristic
