#pragma once

#include <vector>

#include "hold_search/mask.hpp"
#include "packing/packing.hpp"

namespace stackroute::hold_search {

// `count` equal compartments.
struct Kind {
    double capacity;
    bool lifo;
    Mask accepts;
    int count;
};

// The items and a hold with fixed walls. Vectors by item leave index 0 unused.
class Cargo {
public:
    // For each list of `shares`, whatever can be aboard together sums to at most kShares.
    Cargo(const PackingProblem& problem, std::vector<std::vector<int>> shares);

    // Whether the items fit in some order. It errs towards yes where packing them takes long.
    bool may_be_aboard(Mask items) {
        std::uint32_t& known = answers_[(items * 0x9E3779B97F4A7C15) >> answer_shift_];
        if ((known | 1) != (items | 1)) known = static_cast<std::uint32_t>(items | fit_together(items));
        return known & 1;
    }

    bool fits_beside(int item, const Kind& kind, Mask inside, double load) const {
        return has(kind.accepts, item) && !(clashes_[item] & inside) && load + sizes[item] <= kind.capacity;
    }

    const PackingProblem packing;
    const int requests;
    std::vector<double> sizes{0};
    std::vector<Kind> kinds;

private:
    struct Bin {
        const Kind* kind;
        Mask inside = 0;
        double load = 0;
    };

    bool fit_together(Mask items) const;
    bool pack_from(std::size_t rank, Mask items, std::vector<Bin>& bins, int& tries) const;

    const std::vector<std::vector<int>> shares_;
    std::vector<double> weights_{0};
    std::vector<Mask> clashes_{0};
    std::vector<int> largest_first_;
    const int answer_shift_;
    std::vector<std::uint32_t> answers_;  // a cache of item sets, with the answer in the unused bit 0
};

}  // namespace stackroute::hold_search
