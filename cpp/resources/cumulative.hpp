#pragma once

#include <vector>

#include "resources/resource.hpp"

namespace stackroute::resources {

// An amount that only grows along a route, such as its distance or its number of stops.
struct CumulativeResource {
    using Segment = double;

    model::RouteLimit rule;

    // The vehicle's limits over a whole route.
    static std::vector<CumulativeResource> of(const model::VehicleType& vehicle) {
        std::vector<CumulativeResource> all;
        for (const auto& rule : vehicle.route_limits) all.push_back({rule});
        return all;
    }

    Segment at(const model::Node& node) const { return node.is_stop ? rule.per_stop : 0; }
    Segment join(Segment first, Leg leg, Segment second) const {
        return first + rule.per_distance * leg.distance + rule.per_driving * leg.duration + second;
    }
    bool feasible(Segment segment) const { return segment <= rule.limit; }
    bool dominates(Segment one, Segment other) const { return one <= other; }
};

static_assert(Resource<CumulativeResource>);

}  // namespace stackroute::resources
