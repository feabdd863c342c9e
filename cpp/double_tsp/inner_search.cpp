#include "double_tsp/inner_search.hpp"

#include <algorithm>

namespace stackroute::double_tsp {

InnerSearch::InnerSearch(const PairSearchInput& input, SharedSearchState& shared)
    : input_(input),
      shared_(shared),
      brancher_(input.inner),
      packer_(input.packing, shared.stop),
      n_(input.inner.costs().n),
      state_size_(1 + static_cast<int>(input.other_capacity.size())),
      levels_(n_ + 1),
      tour_(n_) {}

STACKROUTE_INLINED std::int8_t InnerSearch::place(const Batch& batch, int depth, std::int8_t max_excess) {
    // Copied, since a store of bytes could alias any member.
    const int *visited = tour_.data(), *other_capacity = input_.other_capacity.data();
    const int item = visited[depth], state_size = state_size_, n = n_;
    const Lanes *all_ranks = batch.ranks(0), *before = levels_[depth].states.data();
    const ActiveBlock *old = levels_[depth].active_blocks.data(), *end = old + levels_[depth].active_count;
    Lanes* states = levels_[depth + 1].states.data();
    ActiveBlock* active_blocks = levels_[depth + 1].active_blocks.data();
    int active_count = 0;
    std::int8_t least_of_all = kPruned;
    for (; old != end; ++old, before += state_size) {
        if (old->least_excess > max_excess) continue;
        const Lanes* ranks = all_ranks + old->block * n;
        Lanes* after = states + active_count * state_size;
        Lanes rank, below, excesses, higher;
        for (int lane = 0; lane < kLanes; ++lane) {
            below[lane] = rank[lane] = ranks[item][lane];
            const std::int8_t excess = before[0][lane];
            excesses[lane] = excess > max_excess ? kPruned : excess;
            higher[lane] = kPruned;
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
            const auto capacity = static_cast<std::int8_t>(other_capacity[pile - 1]);
            Lanes tops;
            for (int lane = 0; lane < kLanes; ++lane) {
                const std::int8_t own = below[lane], top = before[pile][lane], one_fewer = top - 1;
                const std::int8_t touched = own > one_fewer ? own : one_fewer;
                const std::int8_t now = own < higher[lane] ? touched : top, excess = excesses[lane];
                tops[lane] = now;
                higher[lane] = top;
                excesses[lane] = now > capacity ? kPruned : excess;
            }
            after[pile] = tops;
        }
        std::int8_t least = kPruned;
        for (int lane = 0; lane < kLanes; ++lane) {
            const std::int8_t excess = after[0][lane] = excesses[lane];
            least = excess < least ? excess : least;
        }
        active_blocks[active_count] = {old->block, least};
        active_count += least != kPruned;
        least_of_all = std::min(least_of_all, least);
    }
    levels_[depth + 1].active_count = active_count;
    return least_of_all;
}

STACKROUTE_VECTORISED void InnerSearch::explore(const Batch& batch, double shortest, double unit) {
    const TourCosts& costs = brancher_.costs();
    const double per_unit = 1 / unit;
    const double* transfer_costs =
        input_.transfer_costs.empty() ? nullptr : &input_.transfer_costs[batch.tour(0)[0] * n_];
    for (int depth = 0; depth >= 0;) {
        Level& level = levels_[depth];
        if (level.branches.count == 0) {
            --depth;
            continue;
        }
        const int index = --level.branches.count, item = tour_[depth] = level.branches.items[index];
        const double transfer_cost = depth == 0 && transfer_costs ? transfer_costs[item] : 0;
        const double bound = level.branches.bounds[index] + transfer_cost;
        const double limit = shared_.max_length.load(std::memory_order_relaxed) - shortest;
        if (bound > limit) continue;
        if (++nodes_ % 1024 == 0 && shared_.stop.stopped()) return shared_.abort();
        const auto max_excess = static_cast<std::int8_t>(std::min((limit - bound) * per_unit, kPruned - 1.0));
        const std::int8_t least = place(batch, depth, max_excess);
        if (least == kPruned) continue;
        if (depth + 1 == n_) {
            finish(batch, bound);
            continue;
        }
        Level& next = levels_[++depth];
        next.prefix = level.prefix.then(item, costs);
        next.prefix.length += transfer_cost;
        brancher_.branch(next.prefix, limit - least * unit, next.branches);
    }
}

void InnerSearch::run(const Batch& batch) {
    const auto [shortest, longest] = std::ranges::minmax(batch.lengths());
    // A power of two, so that dividing by it rounds nothing.
    const double unit = std::ldexp(1.0, std::ilogb(std::max(longest - shortest, 1e-290)) - 5);
    const int blocks = (batch.size() + kLanes - 1) / kLanes;
    for (Level& level : levels_) {
        if (std::ssize(level.active_blocks) >= blocks) break;
        level.active_blocks.resize(blocks);
        level.states.resize(blocks * state_size_);
    }
    Level& root = levels_[0];
    root.active_count = blocks;
    for (int block = 0; block < blocks; ++block) {
        Lanes& excesses = root.states[block * state_size_];
        excesses.fill(kPruned);
        for (int index = block * kLanes; index < std::min(batch.size(), (block + 1) * kLanes); ++index) {
            excesses[index % kLanes] = static_cast<std::int8_t>((batch.lengths()[index] - shortest) / unit);
        }
        root.active_blocks[block] = {block, std::ranges::min(excesses)};
    }
    root.prefix = Prefix::empty(brancher_.costs());
    brancher_.branch(root.prefix, shared_.max_length - shortest, root.branches);
    explore(batch, shortest, unit);
}

void InnerSearch::finish(const Batch& batch, double inner_length) {
    const Level& level = levels_[n_];
    try {
        for (int active = 0; active < level.active_count; ++active) {
            for (int lane = 0; lane < kLanes; ++lane) {
                if (level.states[active * state_size_][lane] == kPruned) continue;
                const int index = level.active_blocks[active].block * kLanes + lane;
                const double length = batch.lengths()[index] + inner_length;
                if (length > shared_.max_length) continue;
                if (shared_.stop.stopped()) return shared_.abort();
                try_loading(batch, index, length);
            }
        }
    } catch (const loading::PackingStopped&) {
        shared_.abort();
    }
}

void InnerSearch::try_loading(const Batch& batch, int index, double length) {
    ++loadings_;
    const std::vector<int> outer_tour = batch.tour(index);
    if (const auto loading = packer_.load(outer_tour, tour_)) {
        const std::lock_guard lock(shared_.mutex);
        if (length > shared_.max_length) return;
        shared_.max_length = just_below(length, brancher_.costs().integral);
        shared_.result.outer_tour = outer_tour;
        shared_.result.inner_tour = tour_;
        shared_.result.loading = *loading;
        return;
    }
    for (int depth = packer_.infeasible_prefix(); depth < n_; ++depth) {
        Level& level = levels_[depth];
        const auto own = std::ranges::find(level.active_blocks, index / kLanes, &ActiveBlock::block);
        level.states[(own - level.active_blocks.begin()) * state_size_][index % kLanes] = kPruned;
    }
}

void InnerSearch::add_counts(PairSearchResult& result) const {
    result.nodes += nodes_;
    result.loadings += loadings_;
    result.tree_bounds += brancher_.misses();
}

}  // namespace stackroute::double_tsp
