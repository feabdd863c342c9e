#include "double_tour/two_stack_sieve.hpp"

#include <algorithm>

namespace stackroute::double_tour {
namespace {

constexpr std::size_t kMostOpenings = 50'000, kArrivals = 1024;

std::uint64_t bit(int index) { return std::uint64_t{1} << index; }

}  // namespace

TwoStackSieve::TwoStackSieve(const CompletionTable& inner, int stack_room)
    : costs_(inner.costs()),
      brancher_(inner),
      stack_room_(stack_room),
      distances_(costs_.arcs),
      home_(costs_.home),
      outer_(costs_.n),
      levels_(costs_.n),
      arrivals_(kArrivals) {
    const int n = costs_.n;
    for (int via = 0; via < n; ++via) {
        for (int from = 0; from < n; ++from) {
            home_[from] = std::min(home_[from], distance(from, via) + home_[via]);
            for (int to = 0; to < n; ++to) {
                distances_[from * n + to] =
                    std::min(distance(from, to), distance(from, via) + distance(via, to));
            }
        }
    }
    const ItemSet all = ItemSet::all(n);
    const double *out = costs_.from(costs_.junction()), *rest = brancher_.row(all, n);
    for (std::int16_t next = 0; next < n; ++next) {
        levels_[0].openings.push_back({all.low, 0, out[next], out[next] + rest[next], 0, next, next, 0});
    }
    levels_[0].count = n;
}

STACKROUTE_INLINED TwoStackSieve::Arrival& TwoStackSieve::arrival(std::uint64_t left, int item) {
    Arrival& slot = arrivals_[(ItemSet{left, 0}.hash() + item) % kArrivals];
    if (slot.call != calls_ || slot.left != left || slot.item != item) slot = {left, calls_, kInfinity, item};
    return slot;
}

// The outer tour has come to the opening's next item. From there the inner tour may catch up on some of the
// skipped items, before it goes beyond the prefix again.
STACKROUTE_INLINED void TwoStackSieve::carry_on(Opening opening, ItemSet beyond, double limit, Level& level) {
    const int size_beyond = beyond.size();
    for (int here = opening.next;;) {
        ++states_;
        opening.left ^= bit(here);
        const double *arcs = costs_.from(here),
                     *rest = brancher_.row({opening.left, 0}, size_beyond + opening.skips);
        const int first = opening.skips ? outer_[std::countr_zero(opening.skipped)] : -1;
        if (first >= 0) opening.detour -= distance(here, first);
        if (level.openings.size() < level.count + size_beyond)
            level.openings.resize(2 * level.count + size_beyond);
        Opening* added = level.openings.data() + level.count;
        std::uint64_t within_reach = 0;
        for (auto items = beyond.low; items; items &= items - 1) {
            const int next = std::countr_zero(items);
            within_reach |= std::uint64_t{opening.length + arcs[next] + rest[next] <= limit} << next;
        }
        for (auto items = within_reach; items; items &= items - 1) {
            const auto next = static_cast<std::int16_t>(std::countr_zero(items));
            const double length = opening.length + arcs[next], bound = length + rest[next];
            const double detour = first < 0 ? 0 : distance(next, first) + opening.detour;
            const std::int16_t last = first < 0 ? next : opening.last_skipped;
            *added = {opening.left, opening.skipped, length, bound, detour, next, last, opening.skips};
            added += length + detour + home_[last] <= limit;
        }
        level.count = added - level.openings.data();
        if (first < 0) return;
        opening.length += arcs[first];
        if (opening.length + std::max(rest[first], opening.detour + home_[opening.last_skipped]) > limit)
            return;
        Arrival& best = arrival(opening.left, first);
        if (best.length <= opening.length) return;
        best.length = opening.length;
        opening.skipped &= opening.skipped - 1;
        --opening.skips;
        here = first;
    }
}

STACKROUTE_VECTORISED bool TwoStackSieve::advance(int rank, int item, ItemSet beyond, double limit) {
    const Level& before = levels_[rank];
    Level& level = levels_[rank + 1];
    if (level.openings.size() < before.count) level.openings.resize(2 * before.count);
    if (reached_.size() < before.count) reached_.resize(2 * before.count);
    Opening* kept = level.openings.data();
    const Opening** reached = reached_.data();
    const double longest_detour = limit - home_[item];
    const int room = stack_room_;
    for (const Opening *old = before.openings.data(), *end = old + before.count; old != end; ++old) {
        const double detour = old->detour + distance(old->last_skipped, item);
        const bool is_short = old->bound <= limit, is_reached = old->next == item;
        *reached = old;
        reached += is_short & is_reached;
        *kept = *old;
        kept->skipped = old->skipped | bit(rank);
        kept->detour = detour;
        kept->last_skipped = static_cast<std::int16_t>(item);
        kept->skips = old->skips + 1;
        kept += is_short & !is_reached & (old->skips < room) & (old->length + detour <= longest_detour);
    }
    level.count = kept - level.openings.data();
    for (const Opening** at = reached_.data(); at != reached; ++at) {
        double& least = arrival((*at)->left, item).length;
        least = std::min(least, (*at)->length);
    }
    for (const Opening** at = reached_.data(); at != reached; ++at) {
        const Opening& opening = **at;
        double& least = arrival(opening.left, item).length;
        if (opening.length > least || opening.length + opening.detour + home_[opening.last_skipped] > limit)
            continue;
        least = -kInfinity;
        carry_on(opening, beyond, limit, level);
    }
    level.overflowed = level.count > kMostOpenings;
    return level.count > 0;
}

bool TwoStackSieve::admits(int rank, int item, ItemSet beyond, double limit) {
    ++calls_;
    outer_[rank] = item;
    return (levels_[rank + 1].overflowed = levels_[rank].overflowed) || advance(rank, item, beyond, limit);
}

}  // namespace stackroute::double_tour
