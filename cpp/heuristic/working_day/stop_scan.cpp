#include "heuristic/working_day/stop_scan.hpp"

#include <algorithm>
#include <functional>

namespace stackroute::heuristic {

void StopScan::begin(const Route& route, Timetable& timetable, int request, double bound) {
    vehicle_ = &instance_.vehicle_types[route.vehicle], travel_ = &instance_.travel[route.vehicle];
    timetable_ = &timetable, request_ = request;
    const int partner = instance_.delivery_of(request);
    picks_up_ = instance_.nodes[request].is_stop, delivers_ = instance_.nodes[partner].is_stop;
    if (picks_up_) pickup_ = TimedNode::of(instance_, *vehicle_, request);
    if (delivers_) delivery_ = TimedNode::of(instance_, *vehicle_, partner);
    last_ = static_cast<int>(timetable.entries.size()) - 2;
    last_pickup_ = instance_.pickups_first ? timetable.pickups : last_;
    first_delivery_ = instance_.pickups_first ? timetable.pickups : 0;
    if (delivers_ && !vehicle_->schedule.measures.empty())
        first_delivery_ = std::max(first_delivery_, first_with_room_to_the_end(true));
    if (const double rate = vehicle_->schedule.cost_per_duration; rate > 0) {
        const Usage& usage = timetable.usage;
        const double others = travel_->cost(usage.distance, usage.driving) +
                              vehicle_->schedule.cost_per_service * usage.handling;
        waiting_ = (route.running_cost - others) / rate - timetable.least_duration;
    }
    pickups_.clear(), candidates_.clear();
    if (picks_up_ && delivers_) {
        scan_pickups(bound);
    } else if (picks_up_) {
        scan_single(pickup_, first_with_room_to_the_end(false), last_pickup_, bound);
    } else if (delivers_) {
        scan_single(delivery_, first_delivery_, last_, bound);
    } else if (first_with_room_to_the_end(false) == 0) {
        offer(0, 0, {}, bound);
    }
}

std::optional<StopScan::Candidate> StopScan::next(double bound) {
    while (true) {
        const double least = candidates_.empty() ? kInfinity : candidates_.front().estimate;
        if (!pickups_.empty() && pickups_.back().estimate < std::min(least, bound)) {
            scan_deliveries(pickups_.back(), bound);
            pickups_.pop_back();
            continue;
        }
        if (!(least < bound)) return std::nullopt;
        std::pop_heap(candidates_.begin(), candidates_.end());
        const Candidate found = candidates_.back();
        candidates_.pop_back();
        if ((!picks_up_ && !delivers_) ||
            timetable_->on_time(picks_up_ ? &pickup_ : nullptr, found.pickup_after,
                                delivers_ ? &delivery_ : nullptr, found.delivery_after)) {
            return found;
        }
    }
}

// What it adds to go from `place` at the time `leave` by way of a stop to the entry that follows `after`, in
// place of that entry's leg. There is no answer if that is too late by more than `leeway`.
inline std::optional<Usage> StopScan::detour(int after, int place, double leave, const TimedNode& stop,
                                             double leeway) const {
    const Timetable::Entry &before = timetable_->entries[after], &next = timetable_->entries[after + 1];
    const double there = travel_->time(place, stop.place), onward = travel_->time(stop.place, next.place);
    const double start = std::max(stop.early, leave + there);
    const double handling = stop.handling_from(place), next_handling = next.handling_from(stop.place);
    const double next_start = std::max(next.early, start + handling + onward) - leeway;
    if ((start > stop.late) | (next_start > next.late) | (next_start + next_handling > next.leave_by))
        return std::nullopt;
    return Usage{
        travel_->distance(place, stop.place) + travel_->distance(stop.place, next.place) - before.distance,
        there + onward - before.driving, handling + next_handling - next.handling};
}

void StopScan::scan_single(const TimedNode& stop, int first, int last, double bound) {
    const Timetable::Entry* entries = timetable_->entries.data();
    for (int after = delivers_ ? 0 : first; after <= last && entries[after].leave <= stop.late; ++after) {
        if (delivers_ && !has_room(after)) return;
        if (after < first || entries[after + 1].leave_by < stop.early) continue;
        const auto added = detour(after, entries[after].place, entries[after].leave, stop, 0);
        if (added && added->time() <= entries[after].spare) offer(after, after, *added, bound);
    }
}

void StopScan::scan_pickups(double bound) {
    const Timetable::Entry* entries = timetable_->entries.data();
    // The delivery may follow at once, and be a shortcut.
    const double leeway = travel_->pace * travel_->duration.shortcut();
    for (int after = 0; after <= last_pickup_ && entries[after].leave <= pickup_.late; ++after) {
        if (entries[after + 1].leave_by < pickup_.early || !has_room(after)) continue;
        const auto added = detour(after, entries[after].place, entries[after].leave, pickup_, leeway);
        if (!added || added->time() - leeway > entries[after].spare) continue;
        const double least = estimate(*added + Usage{0, 0, delivery_.service}) - instance_.shortcut;
        if (least < bound) pickups_.push_back({least, after, *added});
    }
    std::ranges::sort(pickups_, std::greater{},
                      [](const Pickup& one) { return std::pair(one.estimate, one.after); });
}

void StopScan::scan_deliveries(const Pickup& pickup, double bound) {
    const Timetable::Entry* entries = timetable_->entries.data();
    const int i = pickup.after;
    const Timetable::Entry& before = entries[i];
    const Usage approach{travel_->distance(before.place, pickup_.place),
                         travel_->time(before.place, pickup_.place), pickup_.handling_from(before.place)};
    double leave = std::max(pickup_.early, before.leave + approach.driving) + approach.handling;
    double ride_left = model::with_tolerance(instance_.max_ride_time[request_]);
    int place = pickup_.place;
    for (int j = i;; ++j) {
        if (j >= first_delivery_ && entries[j + 1].leave_by >= delivery_.early) {
            const auto added = detour(j, place, leave, delivery_, 0);
            if (added && travel_->time(place, delivery_.place) <= ride_left &&
                (j == i ? approach + *added : *added).time() <= entries[j].spare) {
                offer(i, j, *added + (j == i ? approach : pickup.detour), bound);
            }
        }
        if (j == last_ || !has_room(j + 1)) return;
        const Timetable::Entry& next = entries[j + 1];
        const double driving = j == i ? travel_->time(place, next.place) : entries[j].driving;
        const double handling = next.handling_from(place);
        leave = std::max(next.early, leave + driving) + handling;
        ride_left -= driving + handling;
        if (leave > next.leave_by || leave > delivery_.late || ride_left < 0) return;
        place = next.place;
    }
}

void StopScan::offer(int pickup_after, int delivery_after, const Usage& added, double bound) {
    const double least = estimate(added);
    if (!(least < bound)) return;
    const model::ScheduleRules& rules = vehicle_->schedule;
    if (rules.times_departure &&
        timetable_->least_duration + added.time() > model::with_tolerance(rules.max_duration))
        return;
    for (const model::RouteLimit& limit : vehicle_->route_limits) {
        const Usage all = timetable_->usage + added;
        const int stops = last_ + picks_up_ + delivers_;
        if (limit.per_distance * all.distance + limit.per_driving * all.driving + limit.per_stop * stops >
            limit.limit)
            return;
    }
    candidates_.push_back({least, pickup_after, delivery_after});
    std::push_heap(candidates_.begin(), candidates_.end());
}

double StopScan::estimate(const Usage& added) const {
    const model::ScheduleRules& rules = vehicle_->schedule;
    const double cost =
        travel_->cost(added.distance, added.driving) + rules.cost_per_service * added.handling;
    if (rules.cost_per_duration == 0) return cost;
    return cost + rules.cost_per_duration * std::max(std::min(0.0, added.time()), added.time() - waiting_);
}

// Whether the request's item, or what is `returned` for it, can be on board after an entry.
bool StopScan::has_room(int entry, bool returned) const {
    if (!returned && instance_.size[request_] > timetable_->entries[entry].room) return false;
    if (vehicle_->load_limits.empty()) return true;
    const double* room = timetable_->rooms(entry);
    for (const model::LoadLimit& limit : vehicle_->load_limits) {
        if ((returned ? limit.returns : limit.amounts)[request_] > *room++) return false;
    }
    return true;
}

int StopScan::first_with_room_to_the_end(bool returned) const {
    int first = last_ + 1;
    while (first > 0 && has_room(first - 1, returned)) --first;
    return first;
}

}  // namespace stackroute::heuristic
