#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "common/stop_token.hpp"
#include "double_tsp/item_set.hpp"
#include "double_tsp/tour_costs.hpp"
#include "double_tsp/tree_bound.hpp"

namespace stackroute::double_tsp {

// Completion bounds: what it costs at least to finish a tour. The row of a set has, for each of its items, a
// lower bound on the path from that item through the set to the depot. Its other entries are infinite. Every
// entry is a valid bound however the table was filled, so the filling decides only the speed of a search.
class CompletionTable {
public:
    explicit CompletionTable(TourCosts costs) : costs_(std::move(costs)), tree_(costs_) {}
    CompletionTable(const CompletionTable&) = delete;

    // Fills the rows of all sets by Held and Karp's recursion. If it is stopped, the table is left empty.
    void fill_all(StopToken& stop);
    // Fills the rows of the sets that tours of at most `length` pass. They are exact along those tours,
    // unless more than `width` steps lead from one size of set to the next; then the most promising are kept.
    void fill_within(double length, std::size_t width, StopToken& stop);

    // The memory that `fill_all` needs for n items.
    static double bytes_for_all(int n);
    // The memory that `fill_within` needs for each unit of its width.
    static double bytes_per_width(int n);

    // The costs of the tour.
    const TourCosts& costs() const { return costs_; }
    // The bound for the sets that have no row.
    const TreeBound& tree() const { return tree_; }
    // The number of sets that have a row.
    std::size_t rows() const;

    // Returns the row of a set of `size` items, or null.
    const double* find(ItemSet left, int size) const {
        if (all_rows_) return &all_rows_[left.words[0] * costs_.n];
        if (layers_.empty()) return nullptr;
        const Layer& layer = layers_[size];
        const std::uint32_t index = layer.slots[layer.slot_of(left)];
        return index == kVacant ? nullptr : &layer.rows[std::size_t{index} * costs_.n];
    }

private:
    static constexpr std::uint32_t kVacant = ~std::uint32_t{0};

    // A transition from the set `parent`, by way of `item`, to the set `child` of the next layer.
    struct Step {
        std::uint32_t parent, item, child;
    };

    // The sets of one size and their rows, in a hash table with linear probing.
    struct Layer {
        std::vector<std::uint32_t> slots{kVacant};
        std::vector<ItemSet> sets;
        std::vector<double> rows;

        // Returns the slot that holds the set, or else the vacant one where it belongs.
        std::size_t slot_of(ItemSet set) const {
            const std::size_t mask = slots.size() - 1;
            std::size_t slot = set.hash() & mask;
            while (slots[slot] != kVacant && sets[slots[slot]] != set) slot = (slot + 1) & mask;
            return slot;
        }
        // Sizes an empty layer for `count` sets.
        void reserve(std::size_t count);
        // Returns the index of a set, which it adds if it is new.
        std::uint32_t add(ItemSet set);
    };

    // Returns the best `width` of the steps out of a layer that a tour of at most `length` can take.
    std::vector<Step> promising_steps(const Layer& layer, const std::vector<double>& arrivals, double length,
                                      std::size_t width) const;
    // Fills a layer's rows from the tree bound. Returns false if it was stopped.
    bool bound_rows(Layer& layer, StopToken& stop) const;

    const TourCosts costs_;
    const TreeBound tree_;
    std::unique_ptr<double[]> all_rows_;
    std::vector<Layer> layers_;
};

}  // namespace stackroute::double_tsp
