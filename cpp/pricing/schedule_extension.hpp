#pragma once

#include <span>
#include <vector>

#include "pricing/graph.hpp"

namespace stackroute::pricing {

// The possible schedules of a partial route, for one choice of windows and of places for the breaks.
// Backward, all times are negated, so that both directions read alike.
struct PartialSchedule {
    double time = 0;  // the earliest, as in a label
    // What its unavoidable waiting, its breaks and its rehandling add to the cost of the route's duration.
    double idle_cost = 0;
    // The latest that it can be now without more waiting, if the route begins later.
    double unhurried = kInfinity;
    int breaks = 0;
    // The number and the place of its time limits, which the extension stores.
    std::uint32_t limits = 0;
    std::size_t first = 0;
};

// The extension, dominance and concatenation of partial schedules, with several windows, setup times, breaks,
// ride times, and the limit on and the cost of the route's duration. Ride times follow Gschwind and Irnich
// (2015). Limits on the load during a break are left out. It may be used only if the network is `scheduled`.
class ScheduleExtension {
public:
    // `idle_rate` is the cost of a unit of time that the arcs' costs do not include.
    ScheduleExtension(const Network& network, Direction direction, double idle_rate)
        : network_(network),
          rules_(network.schedule[direction]),
          forward_(direction == forward),
          idle_rate_(idle_rate) {}

    // The memory that the schedules' limits take.
    std::size_t bytes() const { return sizeof(TimeLimit) * stored_.size(); }
    // A mark, and the forgetting of all schedules that were made after it.
    std::size_t mark() const { return stored_.size(); }
    void forget_since(std::size_t mark) { stored_.resize(mark); }

    // The ways to go on from the node `from` to the node `to`, where rehandling takes `delay`. The span is
    // valid until the next call. At the direction's origin, `schedule` is not read.
    std::span<const PartialSchedule> extend(const PartialSchedule& schedule, int from, int to, double delay);

    // Writes the undominated extensions of some schedules into `next`, the earliest first. It takes
    // rehandling to need no time.
    void extend_all(std::span<const PartialSchedule> schedules, int from, int to,
                    std::vector<PartialSchedule>& next);

    // The most that a completion of `other` costs more after `one`, which has the same cargo and is no later.
    // It is infinite if some completion cannot follow `one`.
    double surcharge(const PartialSchedule& one, const PartialSchedule& other) const {
        if (one.breaks < other.breaks) return kInfinity;
        for (std::size_t index = 0; index < one.limits; ++index) {
            const TimeLimit &own = stored_[one.first + index], &theirs = stored_[other.first + index];
            if (own.slack < theirs.slack || own.deadline < theirs.deadline) return kInfinity;
        }
        return idle_rate_ * std::max(0.0, other.unhurried - one.unhurried);
    }

    // The cost of the waiting between a forward schedule and a backward one at the same vertex. It is
    // infinite if they do not fit together.
    double concatenation_cost(const PartialSchedule& head, const ScheduleExtension& backward,
                              const PartialSchedule& tail) const;

private:
    // The limit on an open ride or on the route's duration. If it is now the time t, the `target` node must
    // be reached by t + slack, and by the deadline. A schedule's limits are in the order of their targets.
    struct TimeLimit {
        double slack, deadline;
        int target;
    };
    struct Leg {
        int from, to;
        double driving, setup, delay;
        bool allows_breaks;
    };

    std::span<TimeLimit> limits(const PartialSchedule& now);
    PartialSchedule branch(PartialSchedule now);
    void advance(PartialSchedule& now, double duration);
    bool enter(PartialSchedule& now, model::Window window);
    void start_limit(PartialSchedule& now, int node, double latest);
    bool serve(PartialSchedule& now, int node, model::Window window);
    void leave(PartialSchedule now);
    void drive(PartialSchedule now, double arrival);
    void arrive(PartialSchedule now);

    const Network& network_;
    const ScheduleLimits& rules_;
    const bool forward_;
    const double idle_rate_;
    std::vector<TimeLimit> stored_;
    // The leg in hand, the limits of the schedules that are being extended along it, and the results.
    Leg leg_{};
    std::vector<TimeLimit> working_;
    std::vector<PartialSchedule> made_;
};

}  // namespace stackroute::pricing
