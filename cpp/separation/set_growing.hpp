#pragma once

#include <array>
#include <vector>

#include "separation/most_violated.hpp"
#include "separation/support.hpp"

namespace stackroute {

// Sets that are left less often than their load requires. `loads` has one entry a request, and `weights`
// are the three lambdas of the growth rule.
std::vector<NodeSet> overloaded_sets(Support& support, const std::vector<double>& loads, double capacity,
                                     std::array<double, 3> weights, Wanted wanted);

// Sets that violate a predecessor inequality or, with `successors`, a successor inequality.
std::vector<NodeSet> misordered_sets(Support& support, bool successors, Wanted wanted);

// Disjoint sets, each holding the pickup of one request and the delivery of the next, around a cycle.
std::vector<std::vector<NodeSet>> precedence_cycles(Support& support, Wanted wanted);

}  // namespace stackroute
