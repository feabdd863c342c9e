#include "double_tour/inner_search.hpp"

#include <algorithm>

namespace stackroute::double_tour {

InnerSearch::InnerSearch(const Pairing& pairing, Shared& shared)
    : pairing_(pairing),
      shared_(shared),
      brancher_(pairing.inner),
      stacker_(pairing.packing, shared.stop),
      n_(pairing.inner.costs().n),
      state_size_(1 + static_cast<int>(pairing.spare_room.size())),
      levels_(n_ + 1),
      tour_(n_) {}

// Visits tour_[depth] in every lane, and fills the next level. Returns the least handicap that survives.
STACKROUTE_INLINED std::int8_t InnerSearch::place(const Batch& batch, int depth, std::int8_t allowance) {
    // Copied, since a store of bytes could alias any member.
    const int *visited = tour_.data(), *spare_room = pairing_.spare_room.data();
    const int item = visited[depth], state_size = state_size_, n = n_;
    const Lanes *all_ranks = batch.ranks(0), *before = levels_[depth].states.data();
    const Survivor *old = levels_[depth].survivors.data(), *end = old + levels_[depth].alive;
    Lanes* states = levels_[depth + 1].states.data();
    Survivor* survivors = levels_[depth + 1].survivors.data();
    int alive = 0;
    std::int8_t least_of_all = kDead;
    for (; old != end; ++old, before += state_size) {
        if (old->least_handicap > allowance) continue;
        const Lanes* ranks = all_ranks + old->block * n;
        Lanes* after = states + alive * state_size;
        Lanes rank, below, handicaps, higher;
        for (int lane = 0; lane < kLanes; ++lane) {
            below[lane] = rank[lane] = ranks[item][lane];
            const std::int8_t handicap = before[0][lane];
            handicaps[lane] = handicap > allowance ? kDead : handicap;
            higher[lane] = kDead;
        }
        // GCC would fuse the passes of a counted loop, and then fail to vectorise them.
        for (const int* earlier = visited; *earlier != item; ++earlier) {
            const Lanes& other = ranks[*earlier];
            for (int lane = 0; lane < kLanes; ++lane) {
                const std::int8_t count = below[lane], one_fewer = count - 1;
                below[lane] = other[lane] < rank[lane] ? one_fewer : count;
            }
        }
        for (int pile = 1; pile < state_size; ++pile) {
            const auto room = static_cast<std::int8_t>(spare_room[pile - 1]);
            Lanes tops;
            for (int lane = 0; lane < kLanes; ++lane) {
                const std::int8_t own = below[lane], top = before[pile][lane], one_fewer = top - 1;
                const std::int8_t touched = own > one_fewer ? own : one_fewer;
                const std::int8_t now = own < higher[lane] ? touched : top, handicap = handicaps[lane];
                tops[lane] = now;
                higher[lane] = top;
                handicaps[lane] = now > room ? kDead : handicap;
            }
            after[pile] = tops;
        }
        std::int8_t least = kDead;
        for (int lane = 0; lane < kLanes; ++lane) {
            const std::int8_t handicap = after[0][lane] = handicaps[lane];
            least = handicap < least ? handicap : least;
        }
        survivors[alive] = {old->block, least};
        alive += least != kDead;
        least_of_all = std::min(least_of_all, least);
    }
    levels_[depth + 1].alive = alive;
    return least_of_all;
}

STACKROUTE_VECTORISED void InnerSearch::explore(const Batch& batch, double shortest, double unit) {
    const TourCosts& costs = brancher_.costs();
    const double per_unit = 1 / unit;
    const double* surcharges =
        pairing_.surcharges.empty() ? nullptr : &pairing_.surcharges[batch.tour(0)[0] * n_];
    for (int depth = 0; depth >= 0;) {
        Level& level = levels_[depth];
        if (level.branches.count == 0) {
            --depth;
            continue;
        }
        const int index = --level.branches.count, item = tour_[depth] = level.branches.items[index];
        const double surcharge = depth == 0 && surcharges ? surcharges[item] : 0;
        const double bound = level.branches.bounds[index] + surcharge;
        const double limit = shared_.ceiling.load(std::memory_order_relaxed) - shortest;
        if (bound > limit) continue;
        if (++nodes_ % 1024 == 0 && shared_.stop.stopped()) return shared_.give_up();
        const auto allowance = static_cast<std::int8_t>(std::min((limit - bound) * per_unit, kDead - 1.0));
        const std::int8_t least = place(batch, depth, allowance);
        if (least == kDead) continue;
        if (depth + 1 == n_) {
            finish(batch, bound);
            continue;
        }
        Level& next = levels_[++depth];
        next.prefix = level.prefix.then(item, costs);
        next.prefix.length += surcharge;
        brancher_.branch(next.prefix, limit - least * unit, next.branches);
    }
}

void InnerSearch::run(const Batch& batch) {
    const auto [shortest, longest] = std::ranges::minmax(batch.lengths());
    // A power of two, so that dividing by it rounds nothing.
    const double unit = std::ldexp(1.0, std::ilogb(std::max(longest - shortest, 1e-290)) - 5);
    const int blocks = (batch.size() + kLanes - 1) / kLanes;
    for (Level& level : levels_) {
        if (std::ssize(level.survivors) >= blocks) break;
        level.survivors.resize(blocks);
        level.states.resize(blocks * state_size_);
    }
    Level& root = levels_[0];
    root.alive = blocks;
    for (int block = 0; block < blocks; ++block) {
        Lanes& handicaps = root.states[block * state_size_];
        handicaps.fill(kDead);
        for (int index = block * kLanes; index < std::min(batch.size(), (block + 1) * kLanes); ++index) {
            handicaps[index % kLanes] = static_cast<std::int8_t>((batch.lengths()[index] - shortest) / unit);
        }
        root.survivors[block] = {block, std::ranges::min(handicaps)};
    }
    root.prefix = Prefix::empty(brancher_.costs());
    brancher_.branch(root.prefix, shared_.ceiling - shortest, root.branches);
    explore(batch, shortest, unit);
}

void InnerSearch::finish(const Batch& batch, double inner_length) {
    const Level& level = levels_[n_];
    try {
        for (int survivor = 0; survivor < level.alive; ++survivor) {
            for (int lane = 0; lane < kLanes; ++lane) {
                if (level.states[survivor * state_size_][lane] == kDead) continue;
                const int index = level.survivors[survivor].block * kLanes + lane;
                const double length = batch.lengths()[index] + inner_length;
                if (length > shared_.ceiling) continue;
                if (shared_.stop.stopped()) return shared_.give_up();
                try_loading(batch, index, length);
            }
        }
    } catch (const PackingStopped&) {
        shared_.give_up();
    }
}

// The piles only count items; this is the exact test.
void InnerSearch::try_loading(const Batch& batch, int index, double length) {
    ++loadings_;
    const std::vector<int> outer_tour = batch.tour(index);
    if (const auto loading = stacker_.load(outer_tour, tour_)) {
        const std::lock_guard lock(shared_.mutex);
        if (length > shared_.ceiling) return;
        shared_.ceiling = just_below(length, brancher_.costs().whole);
        shared_.findings.outer_tour = outer_tour;
        shared_.findings.inner_tour = tour_;
        shared_.findings.loading = *loading;
        return;
    }
    for (int depth = stacker_.hopeless_prefix(); depth < n_; ++depth) {
        Level& level = levels_[depth];
        const auto own = std::ranges::find(level.survivors, index / kLanes, &Survivor::block);
        level.states[(own - level.survivors.begin()) * state_size_][index % kLanes] = kDead;
    }
}

void InnerSearch::add_counts(Findings& findings) const {
    findings.nodes += nodes_;
    findings.loadings += loadings_;
    findings.tree_bounds += brancher_.misses();
}

}  // namespace stackroute::double_tour
