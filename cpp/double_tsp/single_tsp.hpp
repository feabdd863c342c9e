#pragma once

#include <tuple>
#include <vector>

#include "common/stop_token.hpp"
#include "double_tsp/tour_costs.hpp"

namespace stackroute::double_tsp {

// Returns whether the search was completed, and the shortest tour below `cutoff` that it found, or an empty
// one. It branches on edges under 1-tree bounds, and so needs next to no memory.
std::tuple<bool, std::vector<int>> shortest_tour(const TourCosts& costs, double cutoff, StopToken& stop);

}  // namespace stackroute::double_tsp
