#include <algorithm>
#include <future>

#include "double_tsp/inner_search.hpp"
#include "double_tsp/pair_search.hpp"
#include "double_tsp/table_estimates.hpp"
#include "double_tsp/two_stack_filter.hpp"

namespace stackroute::double_tsp {
namespace {

// A batch is searched as far as its shortest tour needs, so tours are batched by bands of length.
constexpr int kBands = 5;
constexpr int kBatchSize = 64 * kLanes;

// A subtree of the search is given by the first items of its tours.
using Subtree = std::vector<int>;

// One thread's depth-first enumeration of outer tours, which it hands to the inner search in batches.
class OuterSearch {
public:
    OuterSearch(const PairSearchInput& input, SharedSearchState& shared)
        : input_(input),
          shared_(shared),
          costs_(input.outer.costs()),
          brancher_(input.outer),
          inner_(input, shared),
          longest_(just_below(input.outer_cutoff, costs_.integral)),
          shortest_(std::get<0>(greedy_descent(input.outer))),
          batches_(kBands, Batch(costs_.n)),
          branches_(costs_.n),
          tour_(costs_.n) {
        const auto& capacity = input.other_capacity;
        if (capacity.size() == 2 && capacity[1] == 0 && costs_.n <= TwoStackFilter::kMostItems) {
            filter_.emplace(input.inner, capacity[0]);
        }
    }

    // Returns subtrees that partition the tours: at least `count`, if there are as many.
    std::vector<Subtree> subtrees(std::size_t count) {
        std::vector<Subtree> subtrees{Subtree{}};
        for (int depth = 0; depth < costs_.n - 1 && subtrees.size() < count; ++depth) {
            std::vector<Subtree> longer;
            for (const Subtree& subtree : subtrees) {
                for_each_branch(follow(subtree), [&](int item, double) {
                    longer.push_back(subtree);
                    longer.back().push_back(item);
                });
            }
            subtrees = std::move(longer);
        }
        return subtrees;
    }

    void run(const std::vector<Subtree>& subtrees, std::atomic<std::size_t>& taken) {
        for (std::size_t index; (index = taken++) < subtrees.size();) {
            if (passes_filter(subtrees[index])) extend(follow(subtrees[index]));
        }
        flush_all();
        const std::lock_guard lock(shared_.mutex);
        inner_.add_counts(shared_.result);
        shared_.result.filter_states += filter_ ? filter_->states() : 0;
        shared_.result.tours += tours_;
        shared_.result.tree_bounds += brancher_.misses();
    }

private:
    double limit() const { return std::min(longest_, shared_.max_length - input_.inner_lower_bound); }

    Prefix follow(const Subtree& subtree) {
        std::ranges::copy(subtree, tour_.begin());
        Prefix prefix = Prefix::empty(costs_);
        for (int item : subtree) prefix = prefix.then(item, costs_);
        return prefix;
    }

    bool passes_filter(const Subtree& subtree) {
        ItemSet beyond = ItemSet::first(costs_.n);
        for (int rank = 0; filter_ && rank < std::ssize(subtree); ++rank) {
            beyond = beyond.without(subtree[rank]);
            if (!filter_->admits(rank, subtree[rank], beyond, shared_.max_length - shortest_)) return false;
        }
        return true;
    }

    template <class Visit>
    void for_each_branch(const Prefix& prefix, Visit visit) {
        Branches& branches = branches_[prefix.size_left - 1];
        brancher_.branch(prefix, limit(), branches);
        for (int index = 0; index < branches.count; ++index) {
            const int item = branches.items[index];
            const int predecessor = input_.predecessors[item];
            if (predecessor >= 0 && prefix.left.contains(predecessor)) continue;
            if (branches.bounds[index] <= limit()) visit(item, branches.bounds[index]);
        }
    }

    void extend(const Prefix& prefix) {
        if (++nodes_ % 128 == 0 && shared_.stop.stopped()) return shared_.abort();
        for_each_branch(prefix, [&](int item, double bound) {
            const int rank = costs_.n - prefix.size_left;
            tour_[rank] = item;
            if (prefix.size_left == 1) return collect(bound);
            const Prefix longer = prefix.then(item, costs_);
            if (!filter_ || filter_->admits(rank, item, longer.left, shared_.max_length - bound))
                extend(longer);
        });
    }

    void collect(double length) {
        ++tours_;
        const double share = length > shortest_ ? (length - shortest_) / (longest_ - shortest_) : 0;
        Batch& batch = batches_[std::min(static_cast<int>(share * kBands), kBands - 1)];
        if (tour_[0] != first_item_ && !input_.transfer_costs.empty()) flush_all();
        first_item_ = tour_[0];
        batch.add(tour_, length);
        if (batch.size() == kBatchSize) flush(batch);
    }

    void flush(Batch& batch) {
        if (batch.size() > 0) inner_.run(batch);
        batch.clear();
    }

    void flush_all() {
        for (Batch& batch : batches_) flush(batch);
    }

    const PairSearchInput& input_;
    SharedSearchState& shared_;
    const TourCosts& costs_;
    Brancher brancher_;
    InnerSearch inner_;
    std::optional<TwoStackFilter> filter_;
    const double longest_, shortest_;
    std::vector<Batch> batches_;
    std::vector<Branches> branches_;
    std::vector<int> tour_;
    int first_item_ = 0;
    std::size_t nodes_ = 0, tours_ = 0;
};

}  // namespace

PairSearchResult search_pairs(const PairSearchInput& input, int threads, StopToken& stop) {
    SharedSearchState shared{stop, just_below(input.cutoff, input.outer.costs().integral)};
    OuterSearch own(input, shared);
    const std::vector<Subtree> subtrees = own.subtrees(threads == 1 ? 1 : 64 * threads);
    std::atomic<std::size_t> taken = 0;
    std::vector<std::future<void>> others;
    while (std::ssize(others) + 1 < std::min<std::ptrdiff_t>(threads, std::ssize(subtrees))) {
        others.push_back(
            std::async(std::launch::async, [&] { OuterSearch(input, shared).run(subtrees, taken); }));
    }
    own.run(subtrees, taken);
    for (auto& other : others) other.get();
    return shared.result;
}

}  // namespace stackroute::double_tsp
