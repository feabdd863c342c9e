#pragma once

#include "heuristic/rules/stacking.hpp"

namespace stackroute::heuristic {

// Whether a complete TourPair fits the capacities of the stacks. A refusal is no proof.
class PairStacking {
public:
    PairStacking(const Instance& instance, const Route& complete, Random& random)
        : route(complete), instance_(instance), random_(random), stacking_(instance) {}

    // If so, `route` has these tours and their stacks, and needs a refresh.
    template <class Pair>
    bool fits(const Pair& pair, int tries) {
        const auto visit = [&](int node) {
            return Visit{.node = node, .place = instance_.nodes[node].place};
        };
        for (int at = 1; at <= pair.size; ++at) {
            route.visits[at] = visit(pickup_of(pair.orders[0][at]));
            route.visits.end()[-1 - at] = visit(delivery_of(pair.orders[1][at]));
        }
        for (; tries > 0; --tries) {
            if (stacking_.stack_anew(route, random_)) return true;
        }
        return false;
    }

    // The same from memory, where these tours have had as many tries. It leaves `route` undefined.
    template <class Pair>
    bool seems_to_fit(const Pair& pair, int tries) {
        std::uint64_t key = 0;
        for (int at = 1; at <= pair.size; ++at)
            key = (key + (pair.orders[0][at] << 8 | pair.orders[1][at])) * 0x9e3779b97f4a7c15;
        Verdict& known = verdicts_[(key >> 32) % kVerdicts];
        if (known.key != key) known = {key, 0, false};
        if (!known.fits && known.tries < tries) known = {key, tries, fits(pair, tries - known.tries)};
        return known.fits;
    }

    Route route;

private:
    static constexpr std::size_t kVerdicts = 1 << 12;

    struct Verdict {
        std::uint64_t key;
        int tries;
        bool fits;
    };

    const Instance& instance_;
    Random& random_;
    Stacking stacking_;
    std::vector<Verdict> verdicts_ = std::vector<Verdict>(kVerdicts);
};

}  // namespace stackroute::heuristic
