#pragma once

#include <vector>

#include "pricing/network.hpp"

namespace stackroute::pricing {

// The master's duals as reduced arc costs and subset-row penalties. A subset row charges its penalty for
// every second pickup among its members, and loses count at a pickup that it does not remember.
struct ReducedCosts {
    DenseMatrix<double> arcs;
    Flags members, remembered;
    std::vector<double> penalties;
    // A pickup (row) keeps these delivered requests (columns) from being served again.
    Flags neighbours;
    // The factor on what a route costs beyond its arcs, of which labels know the cost of idle time.
    double extra_scale = 0;
};

}  // namespace stackroute::pricing
