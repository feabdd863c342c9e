#pragma once

#include "heuristic/two_tours/tour_pair.hpp"

namespace stackroute::heuristic {

// The best pair of tours of each valley met. Pairs that share most of their legs lie in one valley.
template <class Pair>
class Valleys {
public:
    // Each visit makes a valley look shallower by `wear`, so that the search moves on.
    explicit Valleys(double wear) : wear_(wear) {}

    // `score` is the cost with a charge for overfull stacks. Returns whether the pair is kept.
    bool add(const Pair& pair, double score) {
        Valley found{.bottom = pair, .score = score};
        for (const int tour : {0, 1}) {
            for (int at = 0; at <= pair.size; ++at)
                found.next[tour][pair.orders[tour][at]] = pair.orders[tour][at + 1];
        }
        const auto legs_apart = [&](const Valley& known) { return found.legs_apart(known.bottom); };
        auto rival = std::ranges::min_element(valleys_, {}, legs_apart);
        if (rival != valleys_.end() && kItemsPerLegApart * legs_apart(*rival) < pair.size - 1) {
            found.visits = rival->visits / 2;
        } else if (std::ssize(valleys_) < kMost) {
            valleys_.push_back(found);
            return true;
        } else {
            rival = std::ranges::max_element(valleys_, {}, &Valley::score);
        }
        if (score >= rival->score) return false;
        *rival = found;
        return true;
    }

    const Pair& visit_most_promising() {
        const auto worn = [&](const Valley& valley) { return valley.score + wear_ * valley.visits; };
        Valley& chosen = *std::ranges::min_element(valleys_, {}, worn);
        ++chosen.visits;
        return chosen.bottom;
    }

private:
    static constexpr int kMost = 256, kItemsPerLegApart = 4;

    struct Valley {
        Pair bottom;
        double score;
        std::int64_t visits = 0;
        std::array<typename Pair::Order, 2> next{};  // by tour and item

        int legs_apart(const Pair& other) const {
            int apart = 0;
            for (const int tour : {0, 1}) {
                for (int at = 0; at <= other.size; ++at) {
                    const int from = other.orders[tour][at], to = other.orders[tour][at + 1];
                    apart += next[tour][from] != to && next[tour][to] != from;
                }
            }
            return apart;
        }
    };

    const double wear_;
    std::vector<Valley> valleys_;
};

}  // namespace stackroute::heuristic
