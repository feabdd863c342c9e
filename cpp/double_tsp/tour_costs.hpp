#pragma once

#include <cmath>
#include <vector>

#include "model/problem.hpp"

namespace stackroute::double_tsp {

using model::kInfinity;

// Returns the largest length that counts as less than `length`. Fractional sums are equal up to their
// rounding.
inline double just_below(double length, bool integral) {
    if (integral && length < 0x1p52) return std::ceil(length) - 1;
    return std::nextafter(length * (1 - 1e-12), -kInfinity);
}

// The costs of one of the two tours. It leaves the transfer node, which lies between the last pickup and the
// first delivery, visits the items 0 to n - 1, and ends at a depot. So the pickup tour runs backwards in
// time.
struct TourCosts {
    int n;
    std::vector<double> arcs;      // n + 1 rows of n, row = from; the last row is the transfer node's
    std::vector<double> to_depot;  // from each item
    bool integral;                 // whether every length that matters is an integer, so that bounds round up

    // The number of the transfer node.
    int transfer() const { return n; }
    // The costs from an item, or from the transfer node, to each item.
    const double* from(int stop) const { return arcs.data() + stop * n; }

    // Whether the cost between any two items is the same in both directions.
    bool is_symmetric() const {
        for (int one = 0; one < n; ++one) {
            for (int other = 0; other < one; ++other) {
                if (from(one)[other] != from(other)[one]) return false;
            }
        }
        return true;
    }
};

}  // namespace stackroute::double_tsp
