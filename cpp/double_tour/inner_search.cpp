#include "double_tour/inner_search.hpp"

#include <algorithm>

namespace stackroute::double_tour {

InnerSearch::InnerSearch(const Pairing& pairing, Shared& shared)
    : pairing_(pairing),
      shared_(shared),
      brancher_(pairing.inner),
      stacker_(pairing.packing, shared.stop),
      n_(pairing.inner.costs().n),
      piles_(static_cast<int>(pairing.spare_room.size())),
      levels_(n_ + 1),
      below_tops_((n_ + 1) * piles_),
      tour_(n_) {}

// Visits tour_[depth] in every lane. Returns the least handicap among the lanes that survive it.
STACKROUTE_INLINED std::int8_t InnerSearch::place(const Batch& batch, int depth, std::int8_t allowance) {
    const Lanes rank = batch.ranks[tour_[depth]];
    Lanes below = rank, handicaps = levels_[depth].handicaps, higher;
    for (int earlier = 0; earlier < depth; ++earlier) {
        const Lanes& other = batch.ranks[tour_[earlier]];
        for (int lane = 0; lane < kLanes; ++lane) below[lane] -= other[lane] < rank[lane];
    }
    higher.fill(kDead);
    const Lanes* before = &below_tops_[depth * piles_];
    Lanes* after = &below_tops_[(depth + 1) * piles_];
    for (int pile = 0, used = std::min(piles_, depth + 1); pile < used; ++pile) {
        const auto room = static_cast<std::int8_t>(pairing_.spare_room[pile]);
        const Lanes old = before[pile];
        Lanes tops;
        for (int lane = 0; lane < kLanes; ++lane) {
            const std::int8_t own = below[lane], top = old[lane], one_fewer = top - 1;
            const std::int8_t touched = own > one_fewer ? own : one_fewer;
            const std::int8_t now = own < higher[lane] ? touched : top, handicap = handicaps[lane];
            tops[lane] = now;
            higher[lane] = top;
            handicaps[lane] = now > room ? kDead : handicap;
        }
        after[pile] = tops;
    }
    std::int8_t least = kDead;
    Lanes& survivors = levels_[depth + 1].handicaps;
    for (int lane = 0; lane < kLanes; ++lane) {
        const std::int8_t handicap = handicaps[lane];
        survivors[lane] = handicap > allowance ? kDead : handicap;
        least = handicap < least ? handicap : least;
    }
    return least;
}

STACKROUTE_VECTORISED void InnerSearch::explore(const Batch& batch, double shortest, double unit) {
    const TourCosts& costs = brancher_.costs();
    const double per_unit = 1 / unit;
    for (int depth = 0; depth >= 0;) {
        Level& level = levels_[depth];
        if (level.branches.count == 0) {
            --depth;
            continue;
        }
        const int index = --level.branches.count, item = tour_[depth] = level.branches.items[index];
        const double bound = level.branches.bounds[index];
        const double limit = shared_.ceiling.load(std::memory_order_relaxed) - shortest;
        if (bound > limit) continue;
        if (++nodes_ % 4096 == 0 && shared_.stop.stopped()) return shared_.give_up();
        const auto allowance = static_cast<std::int8_t>(std::min((limit - bound) * per_unit, kDead - 1.0));
        const std::int8_t least = place(batch, depth, allowance);
        if (least > allowance) continue;
        if (depth + 1 == n_) {
            finish(batch, bound);
            continue;
        }
        Level& next = levels_[++depth];
        next.prefix = level.prefix.then(item, costs);
        if (depth == 1 && !pairing_.surcharges.empty()) {
            next.prefix.length += pairing_.surcharges[batch.first_item * n_ + item];
        }
        brancher_.branch(next.prefix, limit - least * unit, next.branches);
    }
}

void InnerSearch::run(const Batch& batch) {
    const auto [shortest, longest] = std::minmax_element(&batch.lengths[0], &batch.lengths[0] + batch.count);
    // A power of two, so that dividing by it rounds nothing.
    const double unit = std::ldexp(1.0, std::ilogb(std::max(*longest - *shortest, 1e-290)) - 5);
    Level& root = levels_[0];
    root.handicaps.fill(kDead);
    for (int lane = 0; lane < batch.count; ++lane) {
        root.handicaps[lane] = static_cast<std::int8_t>((batch.lengths[lane] - *shortest) / unit);
    }
    root.prefix = Prefix::empty(brancher_.costs());
    brancher_.branch(root.prefix, shared_.ceiling - *shortest, root.branches);
    explore(batch, *shortest, unit);
}

void InnerSearch::finish(const Batch& batch, double inner_length) {
    try {
        for (int lane = 0; lane < batch.count; ++lane) {
            const double length = batch.lengths[lane] + inner_length;
            if (levels_[n_].handicaps[lane] == kDead || length > shared_.ceiling) continue;
            if (shared_.stop.stopped()) return shared_.give_up();
            try_loading(batch, lane, length);
        }
    } catch (const PackingStopped&) {
        shared_.give_up();
    }
}

// The piles only count items; this is the exact test. Which tour plays the pickups makes no difference to it.
void InnerSearch::try_loading(const Batch& batch, int lane, double length) {
    std::vector<int> outer_tour(n_);
    for (int item = 0; item < n_; ++item) outer_tour[batch.ranks[item][lane]] = item;
    ++packings_;
    if (const auto loading = stacker_.load(outer_tour, tour_)) {
        const std::lock_guard lock(shared_.mutex);
        if (length > shared_.ceiling) return;
        shared_.ceiling = just_below(length, brancher_.costs().whole);
        shared_.findings.outer_tour = outer_tour;
        shared_.findings.inner_tour = tour_;
        shared_.findings.loading = *loading;
        return;
    }
    for (int depth = stacker_.hopeless_prefix(); depth <= n_; ++depth) levels_[depth].handicaps[lane] = kDead;
}

void InnerSearch::add_counts(Findings& findings) const {
    findings.nodes += nodes_;
    findings.packings += packings_;
    findings.misses += brancher_.misses();
}

}  // namespace stackroute::double_tour
