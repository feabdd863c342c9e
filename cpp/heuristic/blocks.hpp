#pragma once

#include <vector>

#include "heuristic/random.hpp"
#include "heuristic/solution.hpp"

namespace stackroute::heuristic {

// The stops from `first` up to, but without, `end`, among which every request has both or none of its two.
// Under LIFO that is a run of whole nested blocks; from an empty hold to the route's end it is a tail.
struct Block {
    int route, first, end;
};

// Two blocks trade places. When the second is empty, the first just moves there.
struct BlockSwap {
    Block one, other;
    double cost;
};

// Finds the swaps of a block that keep the windows, in constant time each. Loading is for the rule to judge.
class BlockFinder {
public:
    explicit BlockFinder(const Instance& instance) : instance_(instance), seen_(instance.requests()) {}

    // The ends of the blocks that start at a position, shortest first.
    const std::vector<int>& ends(const Route& route, int first);
    // The cheapest few swaps that add less than `bound`, cheapest first.
    const std::vector<BlockSwap>& swaps(const Solution& solution, Block block, double bound);

private:
    // What the rest of a route needs to know of consecutive stops.
    struct Stretch {
        int first_place = -1, last_place = -1;
        double distance = 0, duration = 0, leave = 0, latest = kInfinity, peak = 0;
    };

    bool extend(Stretch& stretch, const Route& route, int first, int position, int& aboard);
    double cost_of_filling(const Route& route, int first, int end, const Stretch& stretch) const;
    void moves_within(const Route& route, Block block, const Stretch& stretch, double bound);
    void swaps_within(const Route& route, Block block, const Stretch& stretch, double bound);
    void swaps_between(const Solution& solution, Block block, const Stretch& stretch, int index,
                       double bound);

    const Instance& instance_;
    std::vector<std::uint64_t> seen_;  // by request: the last walk that met its pickup
    std::uint64_t walk_ = 0;
    std::vector<int> ends_;
    std::vector<BlockSwap> swaps_;
};

// Writes the routes that a swap gives. Within one route, only `one` is written.
void build_swap(const Solution& solution, const BlockSwap& swap, Route& one, Route& other);

}  // namespace stackroute::heuristic
