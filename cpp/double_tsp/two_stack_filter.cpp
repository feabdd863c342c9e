#include "double_tsp/two_stack_filter.hpp"

#include <algorithm>

namespace stackroute::double_tsp {
namespace {

constexpr std::size_t kMostPrefixes = 50'000, kDominanceEntries = 1024;

std::uint64_t bit(int index) { return std::uint64_t{1} << index; }

}  // namespace

TwoStackFilter::TwoStackFilter(const CompletionTable& inner, int stack_height)
    : costs_(inner.costs()),
      brancher_(inner),
      stack_height_(stack_height),
      distances_(costs_.arcs),
      to_depot_(costs_.to_depot),
      outer_(costs_.n),
      levels_(costs_.n),
      dominance_(kDominanceEntries) {
    const int n = costs_.n;
    for (int via = 0; via < n; ++via) {
        for (int from = 0; from < n; ++from) {
            to_depot_[from] = std::min(to_depot_[from], distance(from, via) + to_depot_[via]);
            for (int to = 0; to < n; ++to) {
                distances_[from * n + to] =
                    std::min(distance(from, to), distance(from, via) + distance(via, to));
            }
        }
    }
    const ItemSet all = ItemSet::first(n);
    const double *out = costs_.from(costs_.transfer()), *rest = brancher_.row(all, n);
    for (std::int16_t next = 0; next < n; ++next) {
        levels_[0].prefixes.push_back({all.words[0], 0, out[next], out[next] + rest[next], 0, next, next, 0});
    }
    levels_[0].count = n;
}

STACKROUTE_INLINED TwoStackFilter::DominanceEntry& TwoStackFilter::dominance_entry(std::uint64_t left,
                                                                                   int item) {
    DominanceEntry& slot = dominance_[(ItemSet::from_word(left).hash() + item) % kDominanceEntries];
    if (slot.call != calls_ || slot.left != left || slot.item != item) slot = {left, calls_, kInfinity, item};
    return slot;
}

STACKROUTE_INLINED void TwoStackFilter::extend(InnerPrefix prefix, ItemSet beyond, double limit,
                                               Level& level) {
    const int size_beyond = beyond.size();
    for (int here = prefix.next;;) {
        ++states_;
        prefix.left ^= bit(here);
        const double *arcs = costs_.from(here),
                     *rest = brancher_.row(ItemSet::from_word(prefix.left), size_beyond + prefix.skips);
        const int first = prefix.skips ? outer_[std::countr_zero(prefix.skipped)] : -1;
        if (first >= 0) prefix.detour -= distance(here, first);
        if (level.prefixes.size() < level.count + size_beyond)
            level.prefixes.resize(2 * level.count + size_beyond);
        InnerPrefix* added = level.prefixes.data() + level.count;
        std::uint64_t within_reach = 0;
        for (auto items = beyond.words[0]; items; items &= items - 1) {
            const int next = std::countr_zero(items);
            within_reach |= std::uint64_t{prefix.length + arcs[next] + rest[next] <= limit} << next;
        }
        for (auto items = within_reach; items; items &= items - 1) {
            const auto next = static_cast<std::int16_t>(std::countr_zero(items));
            const double length = prefix.length + arcs[next], bound = length + rest[next];
            const double detour = first < 0 ? 0 : distance(next, first) + prefix.detour;
            const std::int16_t last = first < 0 ? next : prefix.last_skipped;
            *added = {prefix.left, prefix.skipped, length, bound, detour, next, last, prefix.skips};
            added += length + detour + to_depot_[last] <= limit;
        }
        level.count = added - level.prefixes.data();
        if (first < 0) return;
        prefix.length += arcs[first];
        if (prefix.length + std::max(rest[first], prefix.detour + to_depot_[prefix.last_skipped]) > limit)
            return;
        DominanceEntry& best = dominance_entry(prefix.left, first);
        if (best.length <= prefix.length) return;
        best.length = prefix.length;
        prefix.skipped &= prefix.skipped - 1;
        --prefix.skips;
        here = first;
    }
}

STACKROUTE_VECTORISED bool TwoStackFilter::advance(int rank, int item, ItemSet beyond, double limit) {
    const Level& before = levels_[rank];
    Level& level = levels_[rank + 1];
    if (level.prefixes.size() < before.count) level.prefixes.resize(2 * before.count);
    if (reached_.size() < before.count) reached_.resize(2 * before.count);
    InnerPrefix* kept = level.prefixes.data();
    const InnerPrefix** reached = reached_.data();
    const double longest_detour = limit - to_depot_[item];
    const int height = stack_height_;
    for (const InnerPrefix *old = before.prefixes.data(), *end = old + before.count; old != end; ++old) {
        const double detour = old->detour + distance(old->last_skipped, item);
        const bool is_short = old->bound <= limit, is_reached = old->next == item;
        *reached = old;
        reached += is_short & is_reached;
        *kept = *old;
        kept->skipped = old->skipped | bit(rank);
        kept->detour = detour;
        kept->last_skipped = static_cast<std::int16_t>(item);
        kept->skips = old->skips + 1;
        kept += is_short & !is_reached & (old->skips < height) & (old->length + detour <= longest_detour);
    }
    level.count = kept - level.prefixes.data();
    for (const InnerPrefix** at = reached_.data(); at != reached; ++at) {
        double& least = dominance_entry((*at)->left, item).length;
        least = std::min(least, (*at)->length);
    }
    for (const InnerPrefix** at = reached_.data(); at != reached; ++at) {
        const InnerPrefix& prefix = **at;
        double& least = dominance_entry(prefix.left, item).length;
        if (prefix.length > least || prefix.length + prefix.detour + to_depot_[prefix.last_skipped] > limit)
            continue;
        least = -kInfinity;
        extend(prefix, beyond, limit, level);
    }
    level.overflowed = level.count > kMostPrefixes;
    return level.count > 0;
}

bool TwoStackFilter::admits(int rank, int item, ItemSet beyond, double limit) {
    ++calls_;
    outer_[rank] = item;
    return (levels_[rank + 1].overflowed = levels_[rank].overflowed) || advance(rank, item, beyond, limit);
}

}  // namespace stackroute::double_tsp
