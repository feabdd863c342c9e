#pragma once

#include <limits>
#include <vector>

#include "common/stop_token.hpp"
#include "hold_search/cargo.hpp"
#include "hold_search/slack.hpp"
#include "hold_search/table.hpp"

namespace stackroute::hold_search {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// What a state knows of the hold; stowage.hpp has one type for each.
enum class Knowing { heap, trail, stowage };

struct SweepOptions {
    bool backward;
    Knowing knowing;
    std::size_t width;
    double limit;        // tours with this much slack are of no interest
    double aim;          // those with this much are cut off, even where the width has room
    const Table* guide;  // made from the other end under no smaller a limit, or null
    bool confined;       // visit only the guide's states, and make no table
};

struct SweepResult {
    bool finished = false;    // nothing else holds if not
    double lost = kInfinity;  // no tour that was cut off has less slack
    double best = kInfinity;  // the least slack of the other tours, if that is under the limit
    std::vector<int> tour;    // which has it; not from a heap, whose tours may be impossible to load
    std::size_t states = 0;
    Table table;
};

// A dynamic program from one end of the tour to the other that keeps the `width` best states at each depth.
SweepResult sweep(const Slacks& slacks, Cargo& cargo, const SweepOptions& options, StopToken& stop);

}  // namespace stackroute::hold_search
