#pragma once

#include <cstdint>
#include <vector>

#include "double_tsp/brancher.hpp"

namespace stackroute::double_tsp {

// A test, for two stacks, that no inner tour suits a prefix of the outer tour. That prunes all the tours that
// begin with it.
//
// It keeps every way in which the inner tour can begin: some items of the prefix, and then one beyond it. The
// items of the prefix that were skipped must all share the other stack, so the inner tour has to visit them
// in the outer tour's order. That soon makes it too long.
class TwoStackFilter {
public:
    static constexpr int kMostItems = 64;

    TwoStackFilter(const CompletionTable& inner, int stack_height);

    // Returns whether some inner tour of at most `limit` may suit the outer prefix that has `item` at `rank`,
    // after the items given for the lower ranks. `beyond` holds the other items, and is not empty.
    bool admits(int rank, int item, ItemSet beyond, double limit);

    // The number of inner prefixes that it has tried.
    std::size_t states() const { return states_; }

private:
    // A beginning of the inner tour, whose last item, `next`, lies beyond the outer prefix.
    struct InnerPrefix {
        std::uint64_t left;     // the items to visit, with `next`
        std::uint64_t skipped;  // the items of the outer prefix that are left, as bits by rank
        double length;          // up to `next`
        double bound;           // from the table
        double detour;          // from `next` through the skipped items
        std::int16_t next, last_skipped, skips;  // `last_skipped` is `next` until there is one
    };

    // The inner prefixes for one outer prefix. When they get too many, every extension of it is admitted.
    struct Level {
        std::vector<InnerPrefix> prefixes;
        std::size_t count = 0;
        bool overflowed = false;
    };

    // The least length of the inner prefixes that have the same items left and end at the same one.
    struct DominanceEntry {
        std::uint64_t left = 0, call = 0;
        double length = 0;
        int item = 0;
    };

    // Derives the next level from that of `rank`. Returns whether any inner prefix is left.
    bool advance(int rank, int item, ItemSet beyond, double limit);
    // Extends an inner prefix whose `next` item the outer tour has now reached. It may visit some of the
    // skipped items, and then goes beyond the outer prefix again.
    void extend(InnerPrefix prefix, ItemSet beyond, double limit, Level& level);
    // Returns the entry for a state, which is reset if it held another state.
    DominanceEntry& dominance_entry(std::uint64_t left, int item);
    // Returns the length of the shortest path between two items.
    double distance(int from, int to) const { return distances_[from * costs_.n + to]; }

    const TourCosts& costs_;
    Brancher brancher_;
    const int stack_height_;
    std::vector<double> distances_, to_depot_;  // of shortest paths, as the costs need not be a metric
    std::vector<int> outer_;
    std::vector<Level> levels_;
    std::vector<const InnerPrefix*> reached_;
    std::vector<DominanceEntry> dominance_;
    std::uint64_t calls_ = 0;
    std::size_t states_ = 0;
};

}  // namespace stackroute::double_tsp
