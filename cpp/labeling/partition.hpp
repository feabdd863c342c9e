#pragma once

#include <vector>

#include "common/stop_token.hpp"
#include "labeling/network.hpp"

namespace stackroute::labeling {

struct ListedRoute {
    Path path;
    double cost;
    // The least among all orders of the route's stops.
    double reduced_cost;
};

struct PartitionLimits {
    int requests, fewest_routes, most_routes;
    // For each kind of vehicle.
    std::vector<int> counts;
    // Only plans whose reduced costs sum to less are sought.
    double gap;
    std::size_t most_steps;
};

// The cheapest choice of routes that serves each request once, as a kind and an index for each; empty if
// there is none. No reduced cost may be negative. Throws GivenUp when stopped or out of steps.
//
// A depth-first search, since MIP solvers need seconds where the gap lets it finish in milliseconds.
std::vector<std::pair<int, int>> cheapest_partition(
    const std::vector<std::vector<ListedRoute>>& routes_by_kind, PartitionLimits limits, StopToken& stop);

}  // namespace stackroute::labeling
