#pragma once

#include <vector>

#include "hold_search/mask.hpp"

namespace stackroute::hold_search {

// The least slack from one end of the tour to each state (stops made, last stop) at one depth, sorted by
// the stops. A path to any state has at least the state's entry, or else at least `floor`.
struct TableLayer {
    std::vector<Mask> done;
    std::vector<std::uint8_t> last;
    std::vector<float> slack;  // rounded down
    double floor = 0;
};

// One layer for each number of stops made.
struct Table {
    bool backward = false;
    std::vector<TableLayer> layers;
};

}  // namespace stackroute::hold_search
