#pragma once

#include <tuple>
#include <vector>

#include "common/stop_token.hpp"

namespace stackroute::master {

// A route's requests, cost and reduced cost.
using PartitionColumn = std::tuple<std::vector<int>, double, double>;

// Thrown when the search is stopped or runs out of steps.
struct SearchAborted {};

struct PartitionLimits {
    int requests, fewest_routes, most_routes;
    // For each kind of vehicle.
    std::vector<int> counts;
    // Only plans whose reduced costs sum to less are sought.
    double gap;
    std::size_t most_steps;
};

// The cheapest choice of routes that serves each request once, as a kind and an index for each; empty if
// there is none. No reduced cost may be negative. Throws SearchAborted when stopped or out of steps.
//
// A depth-first search, since MIP solvers need seconds where the gap lets it finish in milliseconds.
std::vector<std::pair<int, int>> cheapest_partition(
    const std::vector<std::vector<PartitionColumn>>& routes_by_kind, PartitionLimits limits, StopToken& stop);

}  // namespace stackroute::master
