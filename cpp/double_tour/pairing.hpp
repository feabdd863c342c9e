#pragma once

#include <atomic>
#include <mutex>
#include <vector>

#include "double_tour/completion_table.hpp"
#include "packing/packing.hpp"

namespace stackroute::double_tour {

// A search for the shortest pair of tours that can be loaded. Both run away from the junction, so that two
// items of one stack come in the same order in both. Each outer tour is listed; the inner one is searched.
struct Pairing {
    const CompletionTable &outer, &inner;
    const PackingProblem& packing;
    // Entry k: how many items the hold takes without k + 1 of its stacks. The last is 0.
    std::vector<int> spare_room;
    // What the junction costs beyond the tours' own arcs, by the outer and the inner first item; or empty.
    std::vector<double> surcharges;
    // For each item, one that may be taken to precede it in the outer tour, or -1.
    std::vector<int> leaders;
    double cutoff;        // only shorter pairs count
    double outer_cutoff;  // only shorter outer tours are listed
    double inner_floor;   // shorter inner tours may be overlooked
};

struct Findings {
    bool complete = true;
    std::vector<int> outer_tour, inner_tour, loading;  // empty if no pair was found
    std::size_t tours = 0, sieved = 0, nodes = 0, loadings = 0, tree_bounds = 0;
};

// What the threads of a search share.
struct Shared {
    StopToken& stop;
    std::atomic<double> ceiling;  // the longest pair that is still of interest; below 0 once stopped
    std::mutex mutex{};
    Findings findings{};

    void give_up() {
        const std::lock_guard lock(mutex);
        findings.complete = false;
        ceiling = -1;
    }
};

Findings search_pairs(const Pairing& pairing, int threads, StopToken& stop);

}  // namespace stackroute::double_tour
