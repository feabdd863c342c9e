#pragma once

#include <vector>

#include "dp/stop_set.hpp"
#include "loading/packing.hpp"

namespace stackroute::dp {

// `count` equal compartments.
struct CompartmentGroup {
    double capacity;
    bool is_stack;
    StopSet accepts;
    int count;
};

// The test whether some items can be on board together, in any order, in compartments of fixed capacity.
class BinPacking {
public:
    // For each list of `scaled_loads`, whatever can be on board together must sum to at most kLoadScale.
    BinPacking(const loading::PackingProblem& problem, std::vector<std::vector<int>> scaled_loads);

    // Whether the items fit. Where packing them takes long the answer is yes, which is a relaxation.
    bool may_fit(StopSet items) {
        const std::uint64_t key = items.words[0] << 1;
        std::uint32_t& known = answers_[(key * 0x9E3779B97F4A7C15) >> answer_shift_];
        if ((known | 1) != (key | 1)) known = static_cast<std::uint32_t>(key | fit_together(items));
        return known & 1;
    }

    // Whether an item may join a compartment that holds the items `inside`, of total size `load`.
    bool fits_beside(int item, const CompartmentGroup& group, StopSet inside, double load) const {
        return group.accepts.contains(item) && (incompatible_[item] & inside).empty() &&
               load + problem.size[item] <= group.capacity;
    }

    const loading::PackingProblem problem;
    std::vector<CompartmentGroup> groups;

private:
    // A compartment with the items that are packed into it so far.
    struct Bin {
        const CompartmentGroup* group;
        StopSet inside{};
        double load = 0;
    };

    // The answer of `may_fit`, without the cache.
    bool fit_together(StopSet items) const;
    // Packs `items` depth first, from the largest down. None comes before `rank` in `largest_first_`.
    bool pack_from(std::size_t rank, StopSet items, std::vector<Bin>& bins, int& tries) const;

    const std::vector<std::vector<int>> scaled_loads_;
    std::vector<StopSet> incompatible_;
    std::vector<int> largest_first_;
    const int answer_shift_;
    std::vector<std::uint32_t> answers_;  // a cache: the answer in bit 0, and the set of items above it
};

}  // namespace stackroute::dp
