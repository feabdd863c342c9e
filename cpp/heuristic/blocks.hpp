#pragma once

#include <vector>

#include "heuristic/resource_segment.hpp"
#include "heuristic/solution.hpp"
#include "resources/time.hpp"

namespace stackroute::heuristic {

// The stops of a route from `first` to before `end`, which include both stops of a request or neither. Under
// LIFO that is a run of whole nested blocks; from an empty hold to the route's end it is a tail.
struct Block {
    int route, first, end;
};

// A move in which two blocks swap places. When the second is empty, the first just moves there.
struct BlockSwap {
    Block one, other;
    double cost;
};

// Finds the swaps of a block in constant time each. Between routes they keep every resource. Within a route
// it tests only some windows, so the caller must check the result, as it must for the loading.
class BlockFinder {
public:
    explicit BlockFinder(const Instance& instance) : instance_(instance), seen_(instance.requests) {}

    // The ends of the blocks that start at a position, shortest first.
    const std::vector<int>& ends(const Route& route, int first);
    // The cheapest few swaps that add less than `bound`, cheapest first.
    const std::vector<BlockSwap>& swaps(const Solution& solution, Block block, double bound);

private:
    // The summary of some consecutive stops, for time and size. Without stops it has no places.
    struct Segment {
        int first_place = -1, last_place = -1;
        resources::TimeResource::Segment time{0, 0, kInfinity};
        resources::LoadResource::Segment load{0, 0};
    };
    // The other resources of a block, for the vehicle that would take it. It is extended on demand.
    struct Transfer {
        ResourceSegment segment;
        int vehicle = -1;
        Block block{};
    };

    bool extend(Segment& segment, const Route& route, int first, int position, int& aboard);
    double cost_of_filling(const Route& route, int first, int end, const Segment& segment) const;
    bool keeps_resources(const Solution& solution, Block gap, Block filling, Transfer& transfer);
    void moves_within(const Route& route, Block block, const Segment& segment, double bound);
    void swaps_within(const Route& route, Block block, const Segment& segment, double bound);
    void swaps_between(const Solution& solution, Block block, const Segment& segment, int index,
                       double bound);

    const Instance& instance_;
    std::vector<std::uint64_t> seen_;  // by request: the last walk that met its pickup
    std::uint64_t walk_ = 0;
    std::vector<int> ends_;
    std::vector<BlockSwap> swaps_;
    Transfer given_{ResourceSegment(instance_)}, taken_{ResourceSegment(instance_)};
    ResourceSegment whole_{instance_};
};

// Writes the routes that a swap gives. Within one route, only `one` is written.
void build_swap(const Solution& solution, const BlockSwap& swap, Route& one, Route& other);

}  // namespace stackroute::heuristic
