#pragma once

#include "heuristic/two_tours/tour_pair.hpp"

namespace stackroute::heuristic {

// A diverse pool of good pairs of tours. Of pairs that share most of their legs, it keeps only the best.
template <class Pair>
class ElitePool {
public:
    // Each restart from a member adds `restart_penalty` to its score for later choices, so the search moves
    // on.
    explicit ElitePool(double restart_penalty) : restart_penalty_(restart_penalty) {}

    // Adds a pair, whose `score` is its cost with a penalty for overload. Returns whether the pair is kept.
    bool add(const Pair& pair, double score) {
        Member found{.tours = pair, .score = score};
        for (const int tour : {0, 1}) {
            for (int at = 0; at <= pair.size; ++at)
                found.next[tour][pair.orders[tour][at]] = pair.orders[tour][at + 1];
        }
        const auto legs_apart = [&](const Member& known) { return found.legs_apart(known.tours); };
        auto replaced = std::ranges::min_element(members_, {}, legs_apart);
        if (replaced != members_.end() && kItemsPerLegApart * legs_apart(*replaced) < pair.size - 1) {
            found.restarts = replaced->restarts / 2;
        } else if (std::ssize(members_) < kMost) {
            members_.push_back(found);
            return true;
        } else {
            replaced = std::ranges::max_element(members_, {}, &Member::score);
        }
        if (score >= replaced->score) return false;
        *replaced = found;
        return true;
    }

    // Chooses the member from which the next annealing starts.
    const Pair& choose_start() {
        const auto penalised = [&](const Member& member) {
            return member.score + restart_penalty_ * member.restarts;
        };
        Member& chosen = *std::ranges::min_element(members_, {}, penalised);
        ++chosen.restarts;
        return chosen.tours;
    }

private:
    static constexpr int kMost = 256, kItemsPerLegApart = 4;

    struct Member {
        Pair tours;
        double score;
        std::int64_t restarts = 0;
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

    const double restart_penalty_;
    std::vector<Member> members_;
};

}  // namespace stackroute::heuristic
