#pragma once

#include <vector>

#include "separation/most_violated.hpp"
#include "separation/support.hpp"

namespace stackroute {

// Node sequences that violate the lifted cycle inequality (28) or, with `backward`, its mirror image (29).
// A backward sequence follows the arcs against their direction.
std::vector<std::vector<int>> lifted_cycles(Support& support, bool backward, Wanted wanted);

}  // namespace stackroute
