#pragma once

#include <cstdint>
#include <vector>

#include "double_tour/brancher.hpp"

namespace stackroute::double_tour {

// With two stacks, refutes a prefix of the outer tour, and so all the tours that begin with it.
//
// It keeps every way in which the inner tour can begin: some items of the prefix, and then one beyond it. The
// items of the prefix that were skipped must all share the other stack, so the inner tour has to visit them
// in the outer tour's order. That soon makes it too long.
class TwoStackSieve {
public:
    static constexpr int kMostItems = 64;

    TwoStackSieve(const CompletionTable& inner, int stack_room);

    // Makes `item` the outer tour's item at `rank`, after the items given for the lower ranks. False if no
    // inner tour of at most `limit` suits that prefix. `beyond` holds the other items, and is not empty.
    bool admits(int rank, int item, ItemSet beyond, double limit);

    std::size_t states() const { return states_; }

private:
    struct Opening {
        std::uint64_t left;                      // the items to visit, with `next`
        std::uint64_t skipped;                   // by rank
        double length;                           // up to `next`
        double bound;                            // from the table
        double detour;                           // from `next` through the skipped items
        std::int16_t next, last_skipped, skips;  // `last_skipped` is `next` until there is one
    };

    // The openings of one prefix. When they get too many, they are given up and everything is admitted.
    struct Level {
        std::vector<Opening> openings;
        std::size_t count = 0;
        bool overflowed = false;
    };

    // The least length of the inner prefixes that have the same items left and end at the same one.
    struct Arrival {
        std::uint64_t left = 0, call = 0;
        double length = 0;
        int item = 0;
    };

    bool advance(int rank, int item, ItemSet beyond, double limit);
    void carry_on(Opening opening, ItemSet beyond, double limit, Level& level);
    Arrival& arrival(std::uint64_t left, int item);
    double distance(int from, int to) const { return distances_[from * costs_.n + to]; }

    const TourCosts& costs_;
    Brancher brancher_;
    const int stack_room_;
    std::vector<double> distances_, home_;  // of shortest paths, as the costs need not be a metric
    std::vector<int> outer_;
    std::vector<Level> levels_;
    std::vector<const Opening*> reached_;
    std::vector<Arrival> arrivals_;
    std::uint64_t calls_ = 0;
    std::size_t states_ = 0;
};

}  // namespace stackroute::double_tour
