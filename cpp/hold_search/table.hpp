#pragma once

#include <array>
#include <vector>

#include "hold_search/labels.hpp"

namespace stackroute::hold_search {

inline float rounded_down(double slack) { return static_cast<float>(slack * (1 - 0x1p-23)); }

// The least slack from one end of the tour to each state (stops made, last stop) at one depth, sorted by
// the stops. A path to any state has at least the state's entry, or else at least `floor`.
struct TableLayer {
    std::vector<Mask> done;
    std::vector<std::uint8_t> last;
    std::vector<float> slack;  // rounded down
    double floor = 0;

    template <typename Hold>
    void fill(std::span<const Label<Hold>> sorted, double least_dropped) {
        floor = least_dropped;
        done.reserve(sorted.size());
        last.reserve(sorted.size());
        slack.reserve(sorted.size());
        for_each_run(sorted, same_stops, [&](auto group) {
            std::array<double, kMaxNodes> least;
            Mask seen = 0;
            for (const auto& label : group) {
                const int stop = label.link.last;
                least[stop] = has(seen, stop) ? std::min(least[stop], label.slack) : label.slack;
                seen |= bit(stop);
            }
            for_each(seen, [&](int stop) {
                done.push_back(group[0].done);
                last.push_back(static_cast<std::uint8_t>(stop));
                slack.push_back(rounded_down(least[stop]));
            });
            return true;
        });
    }
};

// One layer for each number of stops made.
struct Table {
    bool backward = false;
    std::vector<TableLayer> layers;
};

}  // namespace stackroute::hold_search
