#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "pricing/network.hpp"

namespace stackroute::pricing {

// The possible schedules of a partial route, for one choice of windows and of places for the breaks.
struct PartialSchedule {
    double time;  // the earliest, as in a forward label
    int breaks = 0;
    // Its time limits, which the extension stores.
    std::uint32_t limits = 0;
    std::size_t first = 0;
};

// The forward extension and dominance of partial schedules: several windows, setup times, breaks, ride times
// and the route's duration. The last two follow Gschwind and Irnich (2015). Limits on the load during a break
// are left out. It may be used only if the network is `scheduled`.
class ScheduleExtension {
public:
    explicit ScheduleExtension(const Network& network) : network_(network), rules_(network.schedule) {}

    // The memory that the schedules' limits take.
    std::size_t bytes() const { return sizeof(TimeLimit) * stored_.size(); }
    // A mark, and the forgetting of all schedules that were made after it.
    std::size_t mark() const { return stored_.size(); }
    void forget_since(std::size_t mark) { stored_.resize(mark); }

    // Calls `keep(schedule)` for each way to go on from `tail` to `head`, where rehandling takes `delay`. The
    // schedule stays valid if that returns true. At the start, `from` is not read.
    template <class Keep>
    void extend(PartialSchedule from, int tail, int head, double delay, Keep keep) {
        const auto leave = [&](PartialSchedule now) {
            advance(now, rules_.busy[tail]);
            const double driving = network_.travel(tail, head) - rules_.busy[tail];
            drive(now, {tail, head, driving, delay}, now.time + driving, keep);
        };
        if (tail != network_.start()) {
            working_.assign(stored_.begin() + from.first, stored_.begin() + from.first + from.limits);
            from.first = 0;
            return leave(from);
        }
        for (const auto& [breaks, time] : rules_.departures) {
            working_.clear();
            if (rules_.longest[tail] < kInfinity)
                working_.push_back({rules_.longest[tail], network_.late[network_.end()], network_.end()});
            leave({time, breaks, static_cast<std::uint32_t>(working_.size())});
        }
    }

    // Whether every completion of `other` can follow `one`, which has the same cargo and is no later.
    bool dominates(const PartialSchedule& one, const PartialSchedule& other) const {
        if (one.breaks < other.breaks) return false;
        for (std::size_t index = 0; index < one.limits; ++index) {
            const TimeLimit &own = stored_[one.first + index], &theirs = stored_[other.first + index];
            if (own.slack < theirs.slack || own.deadline < theirs.deadline) return false;
        }
        return true;
    }

    // Writes the undominated extensions of some schedules into `next`, the earliest first. It takes
    // rehandling to need no time.
    void extend_all(std::span<const PartialSchedule> schedules, int tail, int head,
                    std::vector<PartialSchedule>& next) {
        next.clear();
        for (const PartialSchedule& from : schedules) {
            extend(from, tail, head, 0, [&](const PartialSchedule& made) {
                const auto beats = [&](const PartialSchedule& one, const PartialSchedule& other) {
                    return one.time <= other.time && dominates(one, other);
                };
                if (std::ranges::any_of(next, [&](const auto& kept) { return beats(kept, made); }))
                    return false;
                std::erase_if(next, [&](const auto& kept) { return beats(made, kept); });
                next.insert(std::ranges::upper_bound(next, made.time, {}, &PartialSchedule::time), made);
                return true;
            });
        }
    }

    // Whether a whole route has a schedule, if rehandling needs no time.
    bool allows(const Path& route) {
        const std::size_t before = mark();
        std::vector<PartialSchedule> schedules(1), next;
        for (std::size_t position = 1; position < route.size() && !schedules.empty(); ++position) {
            extend_all(schedules, route[position - 1], route[position], next);
            schedules.swap(next);
        }
        forget_since(before);
        return !schedules.empty();
    }

private:
    // The limit on an open ride or on the route's duration. If it is now the time t, the `target` node must
    // start by t + slack, and by the deadline. A schedule's limits are in the order of their targets.
    struct TimeLimit {
        double slack, deadline;
        int target;
    };
    struct Leg {
        int tail, head;
        double driving, delay;
    };

    // While a schedule is being extended, its limits are the last ones of `working_`.
    std::span<TimeLimit> limits(const PartialSchedule& now) {
        return {working_.data() + now.first, now.limits};
    }
    PartialSchedule branch(PartialSchedule now) {
        working_.resize(now.first + 2 * now.limits);
        std::ranges::copy(limits(now), working_.begin() + now.first + now.limits);
        now.first += now.limits;
        return now;
    }
    void advance(PartialSchedule& now, double duration) {
        now.time += duration;
        for (TimeLimit& limit : limits(now)) limit.slack -= duration;
    }
    void enter(PartialSchedule& now, model::Window window) {
        now.time = std::max(now.time, window.early);
        for (TimeLimit& limit : limits(now))
            limit.deadline = std::min(limit.deadline, window.late + limit.slack);
    }

    // Any number of the remaining breaks may interrupt a leg, unless it lies at an end of the route.
    template <class Keep>
    void drive(PartialSchedule now, const Leg& leg, double arrival, Keep& keep) {
        if (arrival > network_.late[leg.head]) return;
        if (now.breaks < std::ssize(rules_.breaks) && is_driven(leg)) {
            const model::Break& rest = rules_.breaks[now.breaks];
            for (const model::Window window : rest.windows) {
                if (now.time > window.late || window.early + rest.duration > network_.late[leg.head])
                    continue;
                PartialSchedule rested = branch(now);
                enter(rested, window);
                advance(rested, rest.duration);
                ++rested.breaks;
                drive(rested, leg, arrival + rest.duration, keep);
            }
        }
        const double rested = now.time;
        advance(now, leg.driving);
        now.time = std::max(rested, arrival);
        for (const model::Window window : rules_.windows[leg.head]) {
            if (now.time <= window.late) serve(branch(now), leg, window, keep);
        }
    }

    bool is_driven(const Leg& leg) const {
        const model::Node &tail = network_.record(leg.tail), &head = network_.record(leg.head);
        return (tail.is_stop || tail.sign >= 0) && (head.is_stop || head.sign <= 0);
    }

    template <class Keep>
    void serve(PartialSchedule now, const Leg& leg, model::Window window, Keep& keep) {
        const int node = leg.head;
        window.late = std::min(window.late, rules_.latest_break[now.breaks]);
        const auto open = limits(now);
        if (const auto own = std::ranges::find(open, node, &TimeLimit::target); own != open.end()) {
            if (own->slack < 0) return;
            window.late = std::min(window.late, own->deadline);
            std::shift_left(own, open.end(), 1);
            --now.limits;
        }
        enter(now, window);
        if (now.time > window.late) return;
        const double setup = rules_.location[leg.tail] == rules_.location[node] ? 0 : rules_.setup[node];
        advance(now, setup + leg.delay);
        if (node < network_.requests && rules_.longest[node] < kInfinity) {
            const int target = node + network_.requests;
            const double slack = rules_.longest[node];
            const auto place = std::ranges::upper_bound(limits(now), target, {}, &TimeLimit::target);
            working_.insert(working_.begin() + now.first + (place - limits(now).begin()),
                            {slack, std::min(window.late + setup + slack, network_.late[target]), target});
            ++now.limits;
        }
        for (TimeLimit& limit : limits(now)) {
            // Slack beyond the deadline is of no use, and would only hinder dominance.
            limit.slack = std::min(limit.slack, limit.deadline - now.time);
            if (limit.slack < network_.shortest(node, limit.target)) return;
        }
        const std::size_t before = mark();
        stored_.insert(stored_.end(), limits(now).begin(), limits(now).end());
        now.first = before;
        if (!keep(now)) forget_since(before);
    }

    const Network& network_;
    const ScheduleLimits& rules_;
    std::vector<TimeLimit> stored_, working_;
};

}  // namespace stackroute::pricing
