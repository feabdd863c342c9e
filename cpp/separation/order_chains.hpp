#pragma once

#include <vector>

#include "separation/most_violated.hpp"
#include "separation/support_graph.hpp"

namespace stackroute {

// Returns violated LIFO cuts, each a list of arc blocks of which a tour must use one. A tour that used none
// would have `stacks + 1` items that all cross each other.
std::vector<std::vector<ArcBlock>> crossing_chains(SupportGraph& support, int stacks,
                                                   SeparationLimits wanted);

}  // namespace stackroute
