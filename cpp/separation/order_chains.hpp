#pragma once

#include <vector>

#include "separation/most_violated.hpp"
#include "separation/support.hpp"

namespace stackroute {

// Lists of arc blocks such that a tour using none of them has `stacks + 1` mutually crossing items.
std::vector<std::vector<ArcBlock>> crossing_chains(Support& support, int stacks, Wanted wanted);

}  // namespace stackroute
