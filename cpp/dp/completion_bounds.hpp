#pragma once

#include <array>
#include <vector>

#include "dp/labels.hpp"

namespace stackroute::dp {

// Returns a float that is no larger than a cost of 0 or more.
inline float rounded_down(double cost) { return static_cast<float>(cost * (1 - 0x1p-23)); }

// The least reduced cost from one end of the tour to each state (visited stops, last stop) at one depth,
// sorted by the stops. Any path to a state costs at least the smaller of `least_pruned` and the state's
// entry, if it has one.
struct BoundLayer {
    std::vector<StopSet> visited;
    std::vector<std::uint8_t> last;
    std::vector<float> cost;  // rounded down
    double least_pruned = 0;

    // Records the labels that a pass kept at this depth, and the least cost of a path that it pruned so far.
    template <typename Loading>
    void fill(std::span<const Label<Loading>> sorted, double least_pruned_cost) {
        least_pruned = least_pruned_cost;
        visited.reserve(sorted.size());
        last.reserve(sorted.size());
        cost.reserve(sorted.size());
        for_each_run(sorted, same_stops, [&](auto group) {
            std::array<double, kMaxNodes> least;
            StopSet seen;
            for (const auto& label : group) {
                const int stop = label.link.last;
                least[stop] = seen.contains(stop) ? std::min(least[stop], label.cost) : label.cost;
                seen.insert(stop);
            }
            seen.for_each([&](int stop) {
                visited.push_back(group[0].visited);
                last.push_back(static_cast<std::uint8_t>(stop));
                cost.push_back(rounded_down(least[stop]));
            });
            return true;
        });
    }
};

// What one pass leaves for the next, from the other end: a layer for each number of visited stops.
struct CompletionBounds {
    bool backward = false;  // the direction of the pass that made them
    std::vector<BoundLayer> layers;
};

}  // namespace stackroute::dp
