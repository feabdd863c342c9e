#include "heuristic/working_day/stop_scan.hpp"

#include <algorithm>

namespace stackroute::heuristic {

void StopScan::begin(const Route& route, Timetable& timetable, int request, double bound) {
    if (request != request_ || travel_ != &instance_.travel[route.vehicle]) {
        vehicle_ = &instance_.vehicle_types[route.vehicle], travel_ = &instance_.travel[route.vehicle];
        const int partner = instance_.delivery_of(request_ = request);
        picks_up_ = instance_.nodes[request].is_stop, delivers_ = instance_.nodes[partner].is_stop;
        if (picks_up_) pickup_ = new_stop(request);
        if (delivers_) delivery_ = new_stop(partner);
    }
    timetable_ = &timetable;
    last_ = static_cast<int>(timetable.entries.size()) - 2;
    pickups_.clear(), candidates_.clear();
    for (const model::RouteLimit& limit : vehicle_->route_limits) {
        if (limit.per_stop * (last_ + picks_up_ + delivers_) > limit.limit) return;
    }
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
            scan_deliveries(pickups_.back().after, bound);
            pickups_.pop_back();
            put_cheapest_pickup_last();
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

StopScan::NewStop StopScan::new_stop(int node) const {
    const int place = instance_.place[node];
    const Matrix &distance = travel_->distance, &duration = travel_->duration;
    return {TimedNode::of(instance_, *vehicle_, node), distance.into(place), duration.into(place),
            distance.from(place), duration.from(place)};
}

// What it adds to go from `place` by way of a stop to the entry that follows `after`, in place of the leg
// there.
inline Usage StopScan::detour(int after, int place, const NewStop& stop) const {
    const Timetable::Entry &before = timetable_->entries[after], &next = timetable_->entries[after + 1];
    return {stop.distance_into[place] + stop.distance_from[next.place] - before.distance,
            travel_->pace * (stop.duration_into[place] + stop.duration_from[next.place]) - before.driving,
            stop.handling_from(place) + next.handling_from(stop.place) - next.handling};
}

// Whether that detour, begun at the time `leave`, is late by at most `leeway` if no break falls into it.
inline bool StopScan::may_be_on_time(int after, int place, double leave, const NewStop& stop,
                                     double leeway) const {
    const Timetable::Entry& next = timetable_->entries[after + 1];
    const double start = std::max(stop.early, leave + travel_->pace * stop.duration_into[place]);
    const double arrival =
        start + stop.handling_from(place) + travel_->pace * stop.duration_from[next.place] - leeway;
    return (start <= stop.late) & (arrival <= next.late) &
           (arrival + next.handling_from(stop.place) <= next.leave_by);
}

// Returns the entries from `first` to `last` after which the travel to a stop costs less than `most`, and is
// late by at most about `leeway`. Most of the search's time is spent here, and which test fails is hard to
// predict, so the tests do not branch.
std::span<const int> StopScan::shortlist(const NewStop& given, int first, int last, double most,
                                         double leeway) {
    const NewStop stop = given;
    const Timetable::Leg* legs = timetable_->legs.data();
    const double pace = travel_->pace, per_distance = travel_->per_distance,
                 per_driving = travel_->per_driving;
    if (std::ssize(shortlist_) <= last) shortlist_.resize(2 * last + 2);
    int* found = shortlist_.data();
    while (first + 4 <= last && timetable_->entries[first + 4].leave_by < stop.early) first += 4;
    for (int after = first; after <= last && legs[after].leave <= stop.late; ++after) {
        const Timetable::Leg& leg = legs[after];
        const double there = pace * stop.duration_into[leg.origin],
                     onward = pace * stop.duration_from[leg.target];
        const double cost = per_distance * (stop.distance_into[leg.origin] + stop.distance_from[leg.target]) +
                            per_driving * (there + onward) - leg.cost;
        const double arrival =
            std::max(stop.early, leg.leave + there) + stop.handling_from(leg.origin) + onward;
        *found = after;
        found += (cost < most) & ((arrival - leeway <= leg.arrive_by) | (leg.target == stop.place));
    }
    return {shortlist_.data(), found};
}

void StopScan::scan_single(const NewStop& stop, int first, int last, double bound) {
    if (delivers_ && !has_room(0)) return;
    int with_room = 0;
    for (const int after : shortlist(stop, first, last, bound, 0)) {
        while (delivers_ && with_room < after) {
            if (!has_room(++with_room)) return;
        }
        const Timetable::Entry& before = timetable_->entries[after];
        const Usage added = detour(after, before.place, stop);
        if (added.time() <= before.spare && may_be_on_time(after, before.place, before.leave, stop, 0))
            offer(after, after, added, bound);
    }
}

void StopScan::scan_pickups(double bound) {
    // The delivery may follow at once, and be a shortcut.
    const double leeway = travel_->pace * travel_->duration.shortcut();
    for (const int after : shortlist(pickup_, 0, last_pickup_, bound + instance_.shortcut, leeway)) {
        const Timetable::Entry& before = timetable_->entries[after];
        const Usage added = detour(after, before.place, pickup_);
        const double least = estimate(added + Usage{0, 0, delivery_.service}) - instance_.shortcut;
        if (least < bound && added.time() - leeway <= before.spare && has_room(after) &&
            may_be_on_time(after, before.place, before.leave, pickup_, leeway)) {
            pickups_.push_back({least, after});
        }
    }
    put_cheapest_pickup_last();
}

void StopScan::put_cheapest_pickup_last() {
    if (!pickups_.empty())
        std::swap(pickups_.back(), *std::ranges::min_element(pickups_, {}, &Pickup::estimate));
}

void StopScan::scan_deliveries(int i, double bound) {
    const Timetable::Entry* entries = timetable_->entries.data();
    const Timetable::Entry& before = entries[i];
    const double pace = travel_->pace;
    const Usage approach{pickup_.distance_into[before.place], pace * pickup_.duration_into[before.place],
                         pickup_.handling_from(before.place)};
    const Usage pickup_detour = detour(i, before.place, pickup_);
    double leave = std::max(pickup_.early, before.leave + approach.driving) + approach.handling;
    double ride_left = model::with_tolerance(instance_.max_ride_time[request_]);
    // The delivery's travel alone rules most of the later positions out.
    const double most = bound - travel_->cost(pickup_detour.distance, pickup_detour.driving);
    const auto is_cheap = [&](const Timetable::Leg& leg) {
        return travel_->cost(
                   delivery_.distance_into[leg.origin] + delivery_.distance_from[leg.target],
                   pace * (delivery_.duration_into[leg.origin] + delivery_.duration_from[leg.target])) -
                   leg.cost <
               most;
    };
    int place = pickup_.place;
    for (int j = i;; ++j) {
        if (j >= first_delivery_ && entries[j + 1].leave_by >= delivery_.early &&
            (j == i || is_cheap(timetable_->legs[j]))) {
            const Usage own = detour(j, place, delivery_), added = own + (j == i ? approach : pickup_detour);
            if ((estimate(added) < bound) & ((j == i ? added : own).time() <= entries[j].spare) &
                (pace * delivery_.duration_into[place] <= ride_left) &
                may_be_on_time(j, place, leave, delivery_, 0)) {
                offer(i, j, added, bound);
            }
        }
        if (j == last_ || !has_room(j + 1)) return;
        const Timetable::Entry& next = entries[j + 1];
        const double driving = j == i ? pace * pickup_.duration_from[next.place] : entries[j].driving;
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

inline double StopScan::estimate(const Usage& added) const {
    const model::ScheduleRules& rules = vehicle_->schedule;
    const double cost =
        travel_->cost(added.distance, added.driving) + rules.cost_per_service * added.handling;
    if (rules.cost_per_duration == 0) return cost;
    return cost + rules.cost_per_duration * std::max(std::min(0.0, added.time()), added.time() - waiting_);
}

// Whether the request's item, or what is `returned` for it, can be on board after an entry.
inline bool StopScan::has_room(int entry, bool returned) const {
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
