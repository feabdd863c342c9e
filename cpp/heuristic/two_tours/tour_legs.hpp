#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "heuristic/route.hpp"

namespace stackroute::heuristic {

// The legs of the pickup tour and of the reversed delivery tour, as whole numbers. Requests are the items,
// and the number after the last item stands for both ends of a tour.
class TourLegs {
public:
    // Every leg is a multiple of this, which leaves the low bits of a cost for a position.
    static constexpr int kUnit = 128;

    // Whether the leg from the last pickup to the first delivery is a sum of a part for each.
    static bool separable(const Instance& instance);
    // Scales the legs to those of a route that serves every request.
    TourLegs(const Instance& instance, const Route& route);

    int items() const { return items_; }
    // The mean leg of that route.
    double mean() const { return mean_; }
    // The legs of tour 0 or 1 from an item to every other, and from every other into it.
    const int* from(int tour, int item) const { return &from_[tour][item * (items_ + 1)]; }
    const int* into(int tour, int item) const { return &into_[tour][item * (items_ + 1)]; }
    // All items, by their distance from one in this tour.
    const std::uint8_t* nearest(int tour, int item) const { return &nearest_[tour][item * items_]; }

private:
    const int items_;
    double mean_;
    std::array<std::vector<int>, 2> from_, into_;
    std::array<std::vector<std::uint8_t>, 2> nearest_;
};

}  // namespace stackroute::heuristic
