#pragma once

#include <vector>

#include "double_tsp/item_set.hpp"
#include "double_tsp/tour_costs.hpp"

namespace stackroute::double_tsp {

// Held and Karp's Lagrangian bound, which relaxes a path through a set to a spanning tree of it. The
// multipliers for leaving and entering each item add the same to every path, so any values are valid. They
// are optimised once, for the set of all items.
class TreeBound {
public:
    explicit TreeBound(const TourCosts& costs);

    // Writes, for each item of `left`, a lower bound on the path from it through all of `left` to the depot.
    // The other entries of `row` become infinite.
    void fill(ItemSet left, double* row) const;

private:
    // Sets the multipliers by subgradient ascent.
    void optimise_multipliers();
    // Computes `edges_` from the multipliers.
    void apply_multipliers();
    // Returns the bound on a whole tour, and writes how much too often its tree leaves and enters each item.
    double relax(std::vector<double>& departures, std::vector<double>& arrivals) const;
    // Returns an arc's cost with the multipliers of its ends.
    double penalised(int from, int to) const {
        return costs_.from(from)[to] + leaving_[from] + entering_[to];
    }

    // Returns the length of the minimum spanning tree, by Prim's algorithm. It passes each edge to `on_edge`,
    // unless that is nullptr.
    template <class OnEdge>
    double spanning_tree(ItemSet items, OnEdge on_edge) const;

    const TourCosts& costs_;
    std::vector<double> leaving_, entering_;
    std::vector<double> edges_;  // the cheaper of the two penalised directions
    double multiplier_size_ = 0;
};

}  // namespace stackroute::double_tsp
