#pragma once

#include <limits>
#include <vector>

namespace stackroute::double_tour {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// The costs of one of the two tours. It leaves the junction, visits the items 0 to n - 1 and ends at a depot.
struct TourCosts {
    int n;
    std::vector<double> arcs;  // n + 1 rows of n, row = from; the last row is the junction's
    std::vector<double> home;
    bool whole;  // whether every length that matters is a whole number, so that bounds round up

    int junction() const { return n; }
    const double* from(int stop) const { return arcs.data() + stop * n; }
};

}  // namespace stackroute::double_tour
