#pragma once

#include <span>

#include "heuristic/two_tours/tour_pair.hpp"

namespace stackroute::heuristic {

// Chooses the items that leave a complete pair of tours: strings through the items near one, as in
// StringRemoval.
template <class Pair>
class PairRemoval {
public:
    PairRemoval(const TourLegs& legs, Random& random) : legs_(legs), random_(random), items_(legs.items()) {}

    // Returns the items to remove, in the order of their insertion.
    STACKROUTE_INLINED std::span<const int> choose(const Pair& pair) {
        removed.fill(0), count_ = 0;
        const int target = random_.between(kFewest, most_), region = random_.below(2);
        const int longest = random_.between(1, 3 * most_);
        const std::uint8_t* nearest = legs_.nearest(region, random_.below(items_));
        for (int rank = 0; rank < items_ && count_ < target; ++rank) {
            if (removed[nearest[rank]]) continue;
            const int tour = random_.chance(kOtherTourChance) ? 1 - region : region;
            take_string(pair.orders[tour], nearest[rank], std::min(longest, target - count_));
        }
        const std::span chosen(chosen_.data(), count_);
        if (random_.chance(kShuffleChance)) {
            for (int left = count_; left > 1; --left)
                std::swap(chosen[left - 1], chosen[random_.below(left)]);
        } else if (random_.below(2)) {
            std::ranges::reverse(chosen);
        }
        return chosen;
    }

    typename Pair::Order removed{};  // by item

private:
    static constexpr int kFewest = 2, kMostSpared = 12;
    static constexpr double kOtherTourChance = 0.25, kSplitChance = 0.5, kShuffleChance = 0.7;

    STACKROUTE_INLINED void take_string(const typename Pair::Order& order, int item, int longest) {
        const auto* found = static_cast<const std::uint8_t*>(std::memchr(order.data(), item, order.size()));
        const int position = static_cast<int>(found - order.data()), length = random_.between(1, longest);
        const bool split = length > 1 && random_.chance(kSplitChance);
        const int spared = split ? random_.between(1, std::min(items_ - length, kMostSpared)) : 0;
        const int span = length + spared, gap = split ? random_.between(1, length - 1) : length;
        const int first =
            random_.between(std::max(1, position - span + 1), std::min(position, items_ - span + 1));
        for (int offset = 0; offset < length; ++offset) {
            const int taken = chosen_[count_] = order[first + offset + (offset < gap ? 0 : spared)];
            count_ += !std::exchange(removed[taken], 1);
        }
    }

    const TourLegs& legs_;
    Random& random_;
    const int items_, most_ = std::min(items_ - 1, 4 + items_ / 4);
    std::array<int, Pair::kBits> chosen_{};
    int count_ = 0;
};

}  // namespace stackroute::heuristic
