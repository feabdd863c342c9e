#pragma once

#include <memory>
#include <vector>

#include "common/vectorised.hpp"
#include "double_tsp/completion_table.hpp"

namespace stackroute::double_tsp {

// The beginning of a tour: the items that are left and their number, its last node, and its length.
struct Prefix {
    ItemSet left;
    int size_left, last;
    double length;

    // The prefix that is still at the transfer node.
    static Prefix empty(const TourCosts& costs) {
        return {ItemSet::first(costs.n), costs.n, costs.transfer(), 0};
    }

    // Returns the prefix that goes on to `item`.
    Prefix then(int item, const TourCosts& costs) const {
        return {left.without(item), size_left - 1, item, length + costs.from(last)[item]};
    }
};

// The items that may follow a prefix, each with a lower bound on the whole tour. For the last item, the bound
// is the length.
struct Branches {
    int count;
    std::array<int, kMaxItems + 1> items;
    std::array<double, kMaxItems + 1> bounds;
};

// Lists the branches of a depth-first search over tours, for one thread. Rows that the completion table lacks
// come from the tree bound, by way of a cache.
class Brancher {
public:
    explicit Brancher(const CompletionTable& table) : table_(table), costs_(table.costs()) {}

    // The costs of the tour.
    const TourCosts& costs() const { return costs_; }
    // The number of rows that were computed by the tree bound.
    std::size_t misses() const { return misses_; }

    // Returns the completion bounds for a set of `size` items. They are valid until the next call.
    STACKROUTE_INLINED const double* row(ItemSet left, int size) {
        const double* stored = table_.find(left, size);
        return stored ? stored : tree_row(left);
    }

    // Lists the branches whose bound is at most `limit`.
    STACKROUTE_INLINED void branch(const Prefix& prefix, double limit, Branches& branches) {
        const double* rest = row(prefix.left, prefix.size_left);
        const double *arcs = costs_.from(prefix.last), length = prefix.length;
        int count = 0;
        prefix.left.for_each([&](int item) {
            const double bound = length + arcs[item] + rest[item];
            branches.items[count] = item;
            branches.bounds[count] = bound;
            count += bound <= limit;
        });
        branches.count = count;
    }

private:
    static constexpr std::size_t kFewestRows = 256, kMostRows = 32768;

    // Returns a row from the tree bound, which it caches.
    const double* tree_row(ItemSet left) {
        // The cache grows with its use, so that a short search does not pay for a large one.
        if (misses_ >= cached_.size() && cached_.size() < kMostRows) {
            cached_.assign(std::max(kFewestRows, 2 * cached_.size()), ItemSet{});
            rows_.reset(new double[cached_.size() * costs_.n]);
        }
        const std::size_t slot = left.hash() & (cached_.size() - 1);
        double* row = &rows_[slot * costs_.n];
        if (cached_[slot] != left) {
            ++misses_;
            cached_[slot] = left;
            table_.tree().fill(left, row);
        }
        return row;
    }

    const CompletionTable& table_;
    const TourCosts& costs_;
    std::vector<ItemSet> cached_;
    std::unique_ptr<double[]> rows_;
    std::size_t misses_ = 0;
};

}  // namespace stackroute::double_tsp
