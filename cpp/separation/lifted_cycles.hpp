#pragma once

#include <vector>

#include "separation/most_violated.hpp"
#include "separation/support_graph.hpp"

namespace stackroute {

// Returns node sequences that violate the lifted cycle inequality (28) of Côté et al. or, with `backward`,
// its mirror image (29). A backward sequence follows the arcs against their direction.
std::vector<std::vector<int>> lifted_cycles(SupportGraph& support, bool backward, SeparationLimits wanted);

}  // namespace stackroute
