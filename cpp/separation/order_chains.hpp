#pragma once

#include <vector>

#include "separation/most_violated.hpp"
#include "separation/support_graph.hpp"

namespace stackroute {

// Returns violated LIFO cuts of a form that Côté et al. do not have. Each is a list of arc blocks, and a tour
// must use an arc of one. A tour that used none would pick up `stacks + 1` items and then deliver them in the
// same order, so that they all cross each other.
std::vector<std::vector<ArcBlock>> crossing_chains(SupportGraph& support, int stacks,
                                                   SeparationLimits wanted);

}  // namespace stackroute
