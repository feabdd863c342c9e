#pragma once

#include <array>
#include <vector>

#include "separation/most_violated.hpp"
#include "separation/support_graph.hpp"

namespace stackroute {

// Returns sets that violate a rounded capacity inequality (36). `loads` has one entry a request, and
// `weights` are the three lambdas of the growth rule (42) of Côté et al.
std::vector<NodeSet> overloaded_sets(SupportGraph& support, const std::vector<double>& loads, double capacity,
                                     std::array<double, 3> weights, SeparationLimits wanted);

// Returns sets that violate a predecessor inequality (24) or, with `successors`, a successor inequality (25).
std::vector<NodeSet> misordered_sets(SupportGraph& support, bool successors, SeparationLimits wanted);

// Returns families of sets that violate a precedence cycle breaking inequality (30). The sets are disjoint,
// and each holds the pickup of one request and the delivery of the next, around a cycle.
std::vector<std::vector<NodeSet>> precedence_cycles(SupportGraph& support, SeparationLimits wanted);

}  // namespace stackroute
