#pragma once

#include "common/stop_token.hpp"
#include "heuristic/partition/columns.hpp"

namespace stackroute::heuristic {

// No solution costs less than `bound` plus the positive reduced costs of its columns.
struct LagrangianBound {
    double bound = 0;
    std::vector<double> reduced;  // by column

    // At most `count` columns, by rising reduced cost.
    std::vector<int> cheapest(std::size_t count) const;
};

// Improves `duals`, which may be empty, by the volume algorithm. A solution is known to cost `known`.
LagrangianBound lagrangian_bound(const Columns& columns, double known, std::vector<double>& duals,
                                 StopToken& stop);

}  // namespace stackroute::heuristic
