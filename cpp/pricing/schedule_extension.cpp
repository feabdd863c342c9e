#include "pricing/schedule_extension.hpp"

#include <algorithm>

namespace stackroute::pricing {

std::span<const PartialSchedule> ScheduleExtension::extend(const PartialSchedule& schedule, int from, int to,
                                                           double delay) {
    const int tail = forward_ ? from : to, head = forward_ ? to : from;
    const model::Node &before = network_.record(tail), &after = network_.record(head);
    leg_ = {.from = from,
            .to = to,
            .driving = network_.travel(tail, head) - rules_.busy[tail],
            .setup = rules_.location[tail] == rules_.location[head] ? 0 : rules_.setup[head],
            .delay = delay,
            // Loading at the start comes before the departure, and unloading at the end after the arrival.
            .allows_breaks = (before.is_stop || before.sign >= 0) && (after.is_stop || after.sign <= 0)};
    made_.clear();
    if (from < network_.start()) {
        working_.assign(stored_.begin() + schedule.first, stored_.begin() + schedule.first + schedule.limits);
        PartialSchedule now = schedule;
        now.first = 0;
        leave(now);
        return made_;
    }
    for (const auto& [breaks, time] : rules_.departures) {
        PartialSchedule now{.time = time, .breaks = breaks};
        working_.clear();
        if (forward_) start_limit(now, from, kInfinity);
        leave(now);
    }
    return made_;
}

void ScheduleExtension::extend_all(std::span<const PartialSchedule> schedules, int from, int to,
                                   std::vector<PartialSchedule>& next) {
    const auto beats = [&](const PartialSchedule& one, const PartialSchedule& other) {
        return one.time <= other.time && one.idle_cost + surcharge(one, other) <= other.idle_cost;
    };
    next.clear();
    for (const PartialSchedule& schedule : schedules) {
        for (const PartialSchedule& made : extend(schedule, from, to, 0)) {
            if (std::ranges::any_of(next, [&](const auto& kept) { return beats(kept, made); })) continue;
            std::erase_if(next, [&](const auto& kept) { return beats(made, kept); });
            next.insert(std::ranges::upper_bound(next, made.time, {}, &PartialSchedule::time), made);
        }
    }
}

// The two must agree on a time at their vertex. Each limit bounds it, since the part before the vertex and
// the part after it share the limit's length.
double ScheduleExtension::concatenation_cost(const PartialSchedule& head, const ScheduleExtension& backward,
                                             const PartialSchedule& tail) const {
    if (head.breaks + tail.breaks < std::ssize(rules_.breaks)) return kInfinity;
    double earliest = head.time, latest = -tail.time;
    for (std::size_t index = 0; index < head.limits; ++index) {
        const TimeLimit &ahead = stored_[head.first + index], &behind = backward.stored_[tail.first + index];
        const double length = rules_.longest[behind.target];
        if (ahead.slack + behind.slack < length || ahead.deadline + behind.deadline < length)
            return kInfinity;
        earliest = std::max(earliest, length - ahead.slack - behind.deadline);
        latest = std::min(latest, ahead.deadline + behind.slack - length);
    }
    if (earliest > latest) return kInfinity;
    const double time = std::clamp(head.unhurried, earliest, latest);
    return idle_rate_ * (std::max(0.0, time - head.unhurried) + std::max(0.0, -time - tail.unhurried));
}

std::span<ScheduleExtension::TimeLimit> ScheduleExtension::limits(const PartialSchedule& now) {
    return {working_.data() + now.first, now.limits};
}

// Returns a copy with its own limits. It overwrites all copies that were made after `now`.
PartialSchedule ScheduleExtension::branch(PartialSchedule now) {
    working_.resize(now.first + 2 * now.limits);
    std::ranges::copy(limits(now), working_.begin() + now.first + now.limits);
    now.first += now.limits;
    return now;
}

void ScheduleExtension::advance(PartialSchedule& now, double duration) {
    now.time += duration, now.unhurried += duration;
    for (TimeLimit& limit : limits(now)) limit.slack -= duration;
}

// Requires the present moment to lie in a window, and returns whether it can.
bool ScheduleExtension::enter(PartialSchedule& now, model::Window window) {
    window.late = std::min(window.late, rules_.latest_break[now.breaks]);
    now.time = std::max(now.time, window.early), now.unhurried = std::min(now.unhurried, window.late);
    for (TimeLimit& limit : limits(now)) limit.deadline = std::min(limit.deadline, window.late + limit.slack);
    return now.time <= window.late;
}

// Adds the limit that begins at a node, if there is one. The node is served by the time `latest`.
void ScheduleExtension::start_limit(PartialSchedule& now, int node, double latest) {
    const double length = rules_.longest[node];
    if (length == kInfinity) return;
    const int step = node < network_.start() ? network_.requests : 1;
    const int target = forward_ ? node + step : node - step;
    const double closes = forward_ ? network_.late[target] : -network_.early[target];
    const auto place = std::ranges::upper_bound(limits(now), target, {}, &TimeLimit::target);
    working_.insert(working_.begin() + now.first + (place - limits(now).begin()),
                    {length, std::min(latest + length, closes), target});
    ++now.limits;
}

// Starts a node in one of its windows, and ends or begins its limit. Returns whether that can be done.
bool ScheduleExtension::serve(PartialSchedule& now, int node, model::Window window) {
    // The setup follows the start of a stop, and a ride begins after the setup.
    const double setup_before = forward_ ? 0 : leg_.setup, setup_after = leg_.setup - setup_before;
    const auto open = limits(now);
    if (const auto own = std::ranges::find(open, node, &TimeLimit::target); own != open.end()) {
        if (own->slack < 0) return false;
        window.late = std::min(window.late, own->deadline + setup_before);
        std::shift_left(own, open.end(), 1);
        --now.limits;
    }
    advance(now, setup_before);
    if (!enter(now, window)) return false;
    advance(now, setup_after + leg_.delay);
    now.idle_cost += idle_rate_ * leg_.delay;
    start_limit(now, node, window.late + setup_after);
    return true;
}

// A forward label has started its node, and a backward label has yet to.
void ScheduleExtension::leave(PartialSchedule now) {
    if (forward_) {
        advance(now, rules_.busy[leg_.from]);
        return drive(now, now.time + leg_.driving);
    }
    for (const model::Window window : rules_.windows[leg_.from]) {
        PartialSchedule served = branch(now);
        if (serve(served, leg_.from, window)) drive(served, served.time + leg_.driving);
    }
}

// Any number of the remaining breaks may interrupt the driving. `arrival` counts those that have done so.
void ScheduleExtension::drive(PartialSchedule now, double arrival) {
    const double closes = forward_ ? network_.late[leg_.to] : -network_.early[leg_.to];
    if (arrival > closes) return;
    if (leg_.allows_breaks && now.breaks < std::ssize(rules_.breaks)) {
        const model::Break& rest = rules_.breaks[now.breaks];
        for (const model::Window window : rest.windows) {
            if (window.early + rest.duration > closes) break;
            PartialSchedule rested = branch(now);
            if (!enter(rested, window)) continue;
            advance(rested, rest.duration);
            rested.idle_cost += idle_rate_ * rest.duration;
            ++rested.breaks;
            drive(rested, arrival + rest.duration);
        }
    }
    const double rested = now.time;
    advance(now, leg_.driving);
    now.time = std::max(rested, arrival);
    if (!forward_) {
        advance(now, rules_.busy[leg_.to]);
        if (enter(now, {-network_.ready_late[leg_.to], closes})) arrive(now);
        return;
    }
    for (const model::Window window : rules_.windows[leg_.to]) {
        PartialSchedule served = branch(now);
        if (serve(served, leg_.to, window)) arrive(served);
    }
}

// Keeps a schedule, unless one of its limits can no longer be met.
void ScheduleExtension::arrive(PartialSchedule now) {
    for (TimeLimit& limit : limits(now)) {
        // Slack beyond the deadline is of no use, and would only hinder dominance.
        limit.slack = std::min(limit.slack, limit.deadline - now.time);
        const int tail = forward_ ? leg_.to : limit.target, head = forward_ ? limit.target : leg_.to;
        if (limit.slack < network_.shortest(tail, head)) return;
    }
    if (now.time > now.unhurried) {
        now.idle_cost += idle_rate_ * (now.time - now.unhurried);
        now.unhurried = now.time;
    }
    const auto own = limits(now);
    now.first = stored_.size();
    stored_.insert(stored_.end(), own.begin(), own.end());
    made_.push_back(now);
}

}  // namespace stackroute::pricing
