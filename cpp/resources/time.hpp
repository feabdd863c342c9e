#pragma once

#include <algorithm>

#include "resources/resource.hpp"

namespace stackroute::resources {

// Time windows with free waiting. Rehandling time is left to the loading rules.
struct TimeResource {
    // A vehicle that arrives at time t, no later than `latest`, leaves at max(t + duration, leave).
    struct Segment {
        double duration, leave, latest;
    };

    Segment at(const model::Node& node) const { return {node.service, node.early + node.service, node.late}; }
    Segment join(Segment first, Leg leg, Segment second) const {
        const double arrival = first.leave + leg.duration, until_second = first.duration + leg.duration;
        const bool on_time = arrival <= second.latest;
        return {until_second + second.duration, std::max(arrival + second.duration, second.leave),
                on_time ? std::min(first.latest, second.latest - until_second) : -model::kInfinity};
    }
    bool feasible(Segment segment) const { return segment.latest > -model::kInfinity; }
    bool dominates(Segment one, Segment other) const {
        return one.duration <= other.duration && one.leave <= other.leave && one.latest >= other.latest;
    }
};

static_assert(Resource<TimeResource>);

}  // namespace stackroute::resources
