#pragma once

#include <cmath>
#include <limits>
#include <vector>

namespace stackroute::double_tour {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// The largest length that counts as less than `length`. Fractional sums are equal up to their rounding.
inline double just_below(double length, bool whole) {
    if (whole && length < 0x1p52) return std::ceil(length) - 1;
    return std::nextafter(length * (1 - 1e-12), -kInfinity);
}

// The costs of one of the two tours. It leaves the junction, visits the items 0 to n - 1 and ends at a depot.
struct TourCosts {
    int n;
    std::vector<double> arcs;  // n + 1 rows of n, row = from; the last row is the junction's
    std::vector<double> home;
    bool whole;  // whether every length that matters is a whole number, so that bounds round up

    int junction() const { return n; }
    const double* from(int stop) const { return arcs.data() + stop * n; }

    bool is_symmetric() const {
        for (int one = 0; one < n; ++one) {
            for (int other = 0; other < one; ++other) {
                if (from(one)[other] != from(other)[one]) return false;
            }
        }
        return true;
    }
};

}  // namespace stackroute::double_tour
