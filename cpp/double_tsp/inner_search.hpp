#pragma once

#include <cstdint>
#include <vector>

#include "double_tsp/batch.hpp"
#include "double_tsp/brancher.hpp"
#include "double_tsp/pair_packer.hpp"
#include "double_tsp/pair_search.hpp"

namespace stackroute::double_tsp {

// A depth-first search for the inner tour, for all the outer tours of a batch at once.
//
// An item's rank is its position in the outer tour. The inner tour must split into as many subsequences of
// rising rank as there are stacks, which patience sorting tests: each item goes on the pile with the highest
// top below it. The top of pile k (from 0) then ends a chain of k + 1 items of falling rank, which take a
// stack each, and the unvisited items of lower rank must fit in the other stacks. So one number describes a
// pile: how many unvisited items rank below its top.
class InnerSearch {
public:
    InnerSearch(const PairSearchInput& input, SharedSearchState& shared);

    // Searches for the shortest inner tour that can be loaded with some tour of the batch. With transfer
    // costs, all of the batch must begin with the same item.
    void run(const Batch& batch);
    // Adds this search's statistics to a result.
    void add_counts(PairSearchResult& result) const;

private:
    static constexpr std::int8_t kPruned = 127;

    // A block of the batch in which some outer tour can still be paired with the prefix.
    struct ActiveBlock {
        int block;
        std::int8_t least_excess;
    };

    // The state of the search at one depth.
    struct Level {
        Prefix prefix;
        int active_count = 0;
        std::vector<ActiveBlock> active_blocks;
        // For each active block, its excesses and then its piles. An excess says by how many units an outer
        // tour is longer than the shortest of the batch, or is kPruned.
        std::vector<Lanes> states;
        Branches branches;
    };

    // Runs the search. `shortest` is the least length in the batch, and `unit` that of the excesses.
    void explore(const Batch& batch, double shortest, double unit);
    // Visits tour_[depth] in every lane and fills the next level. Returns the least excess that is not
    // pruned.
    std::int8_t place(const Batch& batch, int depth, std::int8_t max_excess);
    // Tries the complete inner tour with each outer tour that is left.
    void finish(const Batch& batch, double inner_length);
    // Loads one pair exactly, since the piles only count items, and keeps it if it is the best.
    void try_loading(const Batch& batch, int index, double length);

    const PairSearchInput& input_;
    SharedSearchState& shared_;
    Brancher brancher_;
    PairPacker packer_;
    const int n_, state_size_;
    std::vector<Level> levels_;
    std::vector<int> tour_;
    std::size_t nodes_ = 0, loadings_ = 0;
};

}  // namespace stackroute::double_tsp
