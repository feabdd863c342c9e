#pragma once

#include <algorithm>
#include <vector>

#include "resources/resource.hpp"

namespace stackroute::resources {

// A measure of the load on board, such as size or weight, which is limited at every moment.
struct LoadResource {
    // The net change of the load over the run, and its highest level above that at the run's beginning.
    struct Segment {
        double change, peak;
    };

    const double* amounts;  // by request
    double limit;

    // The vehicle's limits on measures other than size.
    static std::vector<LoadResource> of(const model::VehicleType& vehicle) {
        std::vector<LoadResource> all;
        for (const auto& load : vehicle.load_limits) all.push_back({load.amounts.data(), load.limit});
        return all;
    }

    Segment at(const model::Node& node) const {
        const double change = node.sign ? node.sign * amounts[node.request] : 0;
        return {change, std::max(change, 0.0)};
    }
    Segment join(Segment first, Leg, Segment second) const {
        return {first.change + second.change, std::max(first.peak, first.change + second.peak)};
    }
    bool feasible(Segment segment) const { return segment.peak <= limit; }
    bool dominates(Segment one, Segment other) const {
        return one.change <= other.change && one.peak <= other.peak;
    }
};

static_assert(Resource<LoadResource>);

}  // namespace stackroute::resources
