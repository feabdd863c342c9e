#pragma once

#include <atomic>
#include <mutex>
#include <vector>

#include "double_tsp/completion_table.hpp"
#include "loading/packing.hpp"

namespace stackroute::double_tsp {

// A search for the shortest pair of tours that can be loaded. Both run away from the transfer node, so that
// two items of one stack come in the same order in both. The outer tours are enumerated, and an inner tour is
// searched for each.
struct PairSearchInput {
    const CompletionTable &outer, &inner;
    const loading::PackingProblem& packing;
    // Entry k: at most how many items fit in the other stacks, once any k + 1 stacks are left out.
    std::vector<int> other_capacity;
    // What the arc from the last pickup to the first delivery costs beyond the tours' own arcs, by the first
    // item of the outer and of the inner tour. It is empty if that is always 0.
    std::vector<double> transfer_costs;
    // For each item, one that may be taken to precede it in the outer tour, or -1. This breaks symmetry.
    std::vector<int> predecessors;
    double cutoff;             // only shorter pairs count
    double outer_cutoff;       // only shorter outer tours are listed
    double inner_lower_bound;  // shorter inner tours may be overlooked
};

// The best pair that a search found, and its statistics.
struct PairSearchResult {
    bool complete = true;
    std::vector<int> outer_tour, inner_tour, loading;  // empty if no pair was found
    std::size_t tours = 0, filter_states = 0, nodes = 0, loadings = 0, tree_bounds = 0;
};

// What the threads of a search share.
struct SharedSearchState {
    StopToken& stop;
    std::atomic<double> max_length;  // the longest pair that is still of interest; below 0 once stopped
    std::mutex mutex{};
    PairSearchResult result{};

    // Ends the search in all threads, and marks its result as incomplete.
    void abort() {
        const std::lock_guard lock(mutex);
        result.complete = false;
        max_length = -1;
    }
};

// Returns the shortest pair of tours below the cutoffs that can be loaded.
PairSearchResult search_pairs(const PairSearchInput& input, int threads, StopToken& stop);

}  // namespace stackroute::double_tsp
