#pragma once

#include <vector>

#include "double_tour/item_set.hpp"
#include "double_tour/tour_costs.hpp"

namespace stackroute::double_tour {

// Held and Karp's Lagrangian bound: a path through a set is a spanning tree of it. Tolls for leaving and for
// entering each item change every path alike, and are tuned once so that the tree of all items is nearly one.
class TreeBound {
public:
    explicit TreeBound(const TourCosts& costs);

    // For each item of `left`, a lower bound on the path from it through all of `left` and home.
    // The other entries of `row` become infinite.
    void fill(ItemSet left, double* row) const;

private:
    void tune();
    void apply_tolls();
    double relax(std::vector<double>& departures, std::vector<double>& arrivals) const;
    double tolled(int from, int to) const { return costs_.from(from)[to] + leaving_[from] + entering_[to]; }

    template <class OnEdge>
    double span(ItemSet items, OnEdge on_edge) const;

    const TourCosts& costs_;
    std::vector<double> leaving_, entering_;
    std::vector<double> edges_;  // the cheaper of the two tolled directions
    double toll_size_ = 0;
};

}  // namespace stackroute::double_tour
