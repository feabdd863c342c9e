#pragma once

#include "common/stop_token.hpp"
#include "master/set_partitioning.hpp"

namespace stackroute::heuristic {

using master::Columns;

// The value of a Lagrangian relaxation. No solution costs less than `bound` plus the positive reduced costs
// of its columns.
struct LagrangianBound {
    double bound = 0;
    std::vector<double> reduced;  // by column

    // All columns, by rising reduced cost.
    std::vector<int> cheapest() const;
};

// Improves `duals`, which may be empty, by Barahona and Anbil's volume algorithm, and returns their bound. A
// solution is known to cost `known`.
LagrangianBound lagrangian_bound(const Columns& columns, double known, std::vector<double>& duals,
                                 StopToken& stop);

}  // namespace stackroute::heuristic
