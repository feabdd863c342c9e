#pragma once

#include <atomic>
#include <cmath>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "double_tour/completion_table.hpp"
#include "packing/packing.hpp"

namespace stackroute::double_tour {

// The largest length that counts as less than `length`. Fractional sums are equal up to their rounding.
inline double just_below(double length, bool whole) {
    if (whole && length < 0x1p52) return std::ceil(length) - 1;
    return std::nextafter(length * (1 - 1e-12), -kInfinity);
}

// A search for the shortest pair of tours that can be loaded. Both run away from the junction, so that two
// items of one stack come in the same order in both. Each outer tour is listed; the inner one is searched.
struct Pairing {
    const CompletionTable &outer, &inner;
    const PackingProblem& packing;
    // Entry k: how many items the hold takes without k + 1 of its stacks. The last is 0.
    std::vector<int> spare_room;
    // What the junction costs beyond the tours' own arcs, by the outer and the inner first item; or empty.
    std::vector<double> surcharges;
    // Two items whose order in the outer tour may be fixed, as a pair costs as much as its mirror image.
    std::optional<std::pair<int, int>> ordered_items;
    double cutoff;        // only shorter pairs count
    double outer_cutoff;  // only shorter outer tours are listed
    double inner_floor;   // shorter inner tours may be overlooked
};

struct Findings {
    bool complete = true;
    std::vector<int> outer_tour, inner_tour, loading;  // empty if no pair was found
    std::size_t tours = 0, nodes = 0, packings = 0, misses = 0;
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
