#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <limits>

#include "common/vectorised.hpp"
#include "heuristic/random.hpp"
#include "heuristic/two_tours/tour_legs.hpp"

namespace stackroute::heuristic {

constexpr int kMostPairedStacks = 8;

// A pickup tour and a delivery tour of the double TSP, which are feasible for stacks without a capacity.
// `Mask` has a bit for each position. The delivery tour is reversed, so a stack's items come in one order in
// both, and a chain is a set of items in opposite orders. No chain is longer than there are stacks.
template <class Mask>
struct TourPair {
    static constexpr int kBits = 8 * sizeof(Mask), kMostItems = kBits - 2;
    // Positions count from 1, between the two ends. The second half is room to shift into.
    using Order = std::array<std::uint8_t, 2 * kBits>;

    std::array<Order, 2> orders{};
    Order ranks{};  // by position in the first tour: that in the second
    int size = 0;
    std::int64_t cost = 0;

    explicit TourPair(const TourLegs& legs) {
        for (Order& order : orders) order[0] = order[1] = static_cast<std::uint8_t>(legs.items());
    }

    // Whether both orders are equal.
    bool same_tours(const TourPair& other) const {
        const auto same = [&](int tour) {
            return std::memcmp(&orders[tour], &other.orders[tour], size + 1) == 0;
        };
        return cost == other.cost && same(0) && same(1);
    }

    // A hash of both orders.
    std::uint64_t hash() const {
        std::uint64_t key = 0;
        for (int at = 1; at <= size; ++at)
            key = (key + (orders[0][at] << 8 | orders[1][at])) * 0x9e3779b97f4a7c15;
        return key;
    }

    // Works out the cost and the ranks after a direct edit of `orders` and `size`.
    STACKROUTE_INLINED void refresh(const TourLegs& legs) {
        Order position;
        std::int64_t total = 0;
        for (int at = 0; at <= size; ++at) {
            position[orders[1][at]] = static_cast<std::uint8_t>(at);
            for (const int tour : {0, 1}) total += legs.from(tour, orders[tour][at])[orders[tour][at + 1]];
        }
        cost = total;
        for (int at = 1; at <= size; ++at) ranks[at] = position[orders[0][at]];
    }

    // Becomes a copy of `whole` without the items that `removed` marks.
    STACKROUTE_INLINED void keep_only(const TourPair& whole, const Order& removed, const TourLegs& legs) {
        const int count = whole.size;
        int kept = 0;
        for (const int tour : {0, 1}) {
            kept = 0;
            for (int at = 1; at <= count + 1; ++at) {
                const std::uint8_t item = orders[tour][kept + 1] = whole.orders[tour][at];
                kept += !removed[item];
            }
        }
        size = kept - 1;
        refresh(legs);
    }

    // Inserts an item where it is cheapest, if that adds less than `limit`. With `blink`, one tour's
    // cheapest gap is overlooked.
    STACKROUTE_INLINED bool insert(int item, std::int64_t limit, bool blink, int stacks, const TourLegs& legs,
                                   Random& random) {
        const int count = size;
        int detours[2][kBits], least[2];
        for (const int tour : {0, 1}) least[tour] = compute_detours(tour, item, legs, detours[tour]);
        int best = static_cast<int>(std::clamp<std::int64_t>(limit, -kNever, kNever - 1));
        if (cost_of(least[0]) + cost_of(least[1]) >= best) return false;

        Mask before[kBits], after[kBits];
        find_chains(before, after);

        Mask firsts = Mask{1} << gap_of(least[0]), seconds = (Mask{2} << count) - 1, banned[2] = {0, 0};
        if (const int tour = random.below(2); blink) banned[tour] = Mask{1} << gap_of(least[tour]);
        int first = -1, second = 0;
        // The cheapest gap of the first tour goes first, because its cost rules most other gaps out.
        for (const bool opening : {true, false}) {
            for (firsts &= ~banned[0]; firsts; firsts &= firsts - 1) {
                const int gap = lowest(firsts);
                int cheapest = std::numeric_limits<int>::max();
                Mask open = seconds & ~banned[1] & ~closed_gaps(before[gap], after[gap], stacks);
                if (!open) continue;
                for (; open; open &= open - 1) cheapest = std::min(cheapest, detours[1][lowest(open)]);
                const int total = cost_of(detours[0][gap]) + cost_of(cheapest);
                if (total < best) best = total, first = gap, second = gap_of(cheapest);
            }
            if (!opening) break;
            banned[0] |= Mask{1} << gap_of(least[0]);
            const int most_first = best - cost_of(least[1]), most_second = best - cost_of(least[0]);
            seconds = 0;
            for (int gap = count; gap >= 0; --gap) {
                firsts = 2 * firsts + (detours[0][gap] < most_first);
                seconds = 2 * seconds + (detours[1][gap] < most_second);
            }
        }
        if (first < 0) return false;

        place(item, first, second, best);
        return true;
    }

    // Calls `take` with the pair after each insertion that adds less than `limit`, until it returns false.
    template <class Take>
    bool each_insertion(int item, std::int64_t limit, int stacks, const TourLegs& legs, Take take) const {
        int detours[2][kBits];
        compute_detours(0, item, legs, detours[0]);
        const int least = cost_of(compute_detours(1, item, legs, detours[1]));
        Mask before[kBits], after[kBits];
        find_chains(before, after);
        for (int first = 0; first <= size; ++first) {
            if (cost_of(detours[0][first]) + least >= limit) continue;
            Mask open = ((Mask{2} << size) - 1) & ~closed_gaps(before[first], after[first], stacks);
            for (; open; open &= open - 1) {
                const int added = cost_of(detours[0][first]) + cost_of(detours[1][lowest(open)]);
                if (added >= limit) continue;
                TourPair whole = *this;
                whole.place(item, first, lowest(open), added);
                if (!take(whole)) return false;
            }
        }
        return true;
    }

private:
    static constexpr int kNever = 1 << 30;

    static int cost_of(int detour) { return detour & -TourLegs::kUnit; }
    static int gap_of(int detour) { return detour & (TourLegs::kUnit - 1); }

    static STACKROUTE_INLINED int lowest(Mask mask) {
        const auto low = static_cast<std::uint64_t>(mask);
        if constexpr (kBits > 64) {
            if (!low) return 64 + std::countr_zero(static_cast<std::uint64_t>(mask >> 64));
        }
        return std::countr_zero(low);
    }

    static STACKROUTE_INLINED void put(Order& order, int at, int value) {
        std::uint8_t rest[kBits];
        std::memcpy(rest, &order[at], kBits);
        std::memcpy(&order[at + 1], rest, kBits);
        order[at] = static_cast<std::uint8_t>(value);
    }

    STACKROUTE_INLINED void place(int item, int first, int second, int added) {
        const auto passed = static_cast<std::uint8_t>(second);
        for (int at = 0; at < kBits; ++at) ranks[at] += ranks[at] > passed;
        put(ranks, first + 1, second + 1), put(orders[0], first + 1, item), put(orders[1], second + 1, item);
        ++size, cost += added;
    }

    // Patience sorting from either end. For each gap of the first tour, the k-th lowest set bit of a mask
    // marks the best end of a chain of k items.
    STACKROUTE_INLINED void find_chains(Mask* before, Mask* after) const {
        const int count = size;
        Mask rising = 0, falling = 0;
        before[0] = after[count] = 0;
        for (int up = 1, down = count; up <= count; ++up, --down) {
            const Mask left = Mask{1} << (kBits - 1 - ranks[up]), right = Mask{1} << ranks[down];
            before[up] = falling = (falling & (falling - left)) | left;
            after[down - 1] = rising = (rising & (rising - right)) | right;
        }
    }

    // What the item adds in each gap, plus the gap's number. Returns the least.
    STACKROUTE_INLINED int compute_detours(int tour, int item, const TourLegs& legs, int* detours) const {
        const int *from = legs.from(tour, item), *into = legs.into(tour, item), *all = legs.from(tour, 0);
        const std::size_t width = legs.items() + 1;
        std::size_t previous = legs.items();
        int least = kNever;
        for (int gap = 0, last = size; gap <= last; ++gap) {
            const std::size_t next = orders[tour][gap + 1];
            detours[gap] = into[previous] + from[next] - all[previous * width + next] + gap;
            least = std::min(least, detours[gap]);
            previous = next;
        }
        return least;
    }

    // The gaps of the second tour where the item would join two chains that together take every stack.
    static STACKROUTE_INLINED Mask closed_gaps(Mask before, Mask after, int stacks) {
        // By length: the gaps that a chain after the item can follow.
        Mask past[kMostPairedStacks], closed = ~Mask{0};
        for (int length = 0; length < stacks; ++length, after &= after - 1) {
            past[length] = closed;
            closed = after | (0 - after);
        }
        for (int length = stacks - 1; length >= 0; --length, before &= before - 1)
            closed |= past[length] & (~Mask{0} >> 1) >> lowest(before | Mask{1} << (kBits - 1));
        return closed;
    }
};

}  // namespace stackroute::heuristic
