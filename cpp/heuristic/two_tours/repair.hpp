#pragma once

#include <map>
#include <optional>
#include <unordered_set>

#include "heuristic/two_tours/pair_stacking.hpp"
#include "heuristic/two_tours/tour_pair.hpp"

namespace stackroute::heuristic {

// Repairs tours that overfill a stack, by a best-first search over moves of one item. Returns some that fit
// and cost less than `limit`, if it finds any. Greedy insertion hardly ever finds those: it puts each item
// back where it overfills.
template <class Pair>
std::optional<Pair> repair(const Pair& overfull, std::int64_t limit, int stacks, const TourLegs& legs,
                           PairStacking& stacking) {
    constexpr int kExpansions = 12, kMostNeighbours = 2000, kTries = 2;
    constexpr double kLegsPerOverload = 0.6;
    std::multimap<double, Pair> open{{0, overfull}};
    std::unordered_set<std::uint64_t> seen{overfull.hash()};
    std::optional<Pair> best;
    int neighbours = 0;
    const auto take = [&](const Pair& pair) {
        if (pair.cost < limit && seen.insert(pair.hash()).second) {
            if (const double overload = stacking.overload(pair, kTries); overload > 0) {
                open.emplace(pair.cost + kLegsPerOverload * legs.mean() * overload, pair);
            } else {
                best = pair, limit = pair.cost;
            }
        }
        return ++neighbours < kMostNeighbours;
    };
    Pair rest(legs);
    for (int expanded = 0; expanded < kExpansions && !open.empty(); ++expanded) {
        const Pair pair = open.extract(open.begin()).mapped();
        for (int item = 0; item < pair.size; ++item) {
            typename Pair::Order removed{};
            removed[item] = 1;
            rest.keep_only(pair, removed, legs);
            if (!rest.each_insertion(item, limit - rest.cost, stacks, legs, take)) return best;
        }
    }
    return best;
}

}  // namespace stackroute::heuristic
