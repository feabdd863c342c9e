#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "common/stop_token.hpp"
#include "double_tour/item_set.hpp"
#include "double_tour/tour_costs.hpp"
#include "double_tour/tree_bound.hpp"

namespace stackroute::double_tour {

// What it costs at least to finish a tour. The row of a set has, for each of its items, a lower bound on the
// path from that item through the set and home; its other entries are infinite. Every entry is a valid bound
// however the table was filled, so the filling decides only the speed of a search.
class CompletionTable {
public:
    explicit CompletionTable(TourCosts costs) : costs_(std::move(costs)), tree_(costs_) {}
    CompletionTable(const CompletionTable&) = delete;

    // Held and Karp's recursion over all sets. A stopped filling leaves the table empty.
    void fill_all(StopToken& stop);
    // Rows for the sets that tours of at most `length` pass, exact along those tours unless more than `width`
    // steps lead from one size of set to the next; then the most promising are kept.
    void fill_within(double length, std::size_t width, StopToken& stop);

    static double bytes_for_all(int n);
    static double bytes_per_width(int n);

    const TourCosts& costs() const { return costs_; }
    const TreeBound& tree() const { return tree_; }
    std::size_t rows() const;

    // The row of a set of `size` items, or null.
    const double* find(ItemSet left, int size) const {
        if (all_rows_) return &all_rows_[left.low * costs_.n];
        if (layers_.empty()) return nullptr;
        const Layer& layer = layers_[size];
        const std::uint32_t index = layer.slots[layer.slot_of(left)];
        return index == kVacant ? nullptr : &layer.rows[std::size_t{index} * costs_.n];
    }

private:
    static constexpr std::uint32_t kVacant = ~std::uint32_t{0};

    // From the set `parent`, by way of `item`, to the set `child` of the next layer.
    struct Step {
        std::uint32_t parent, item, child;
    };

    // The sets of one size, hashed.
    struct Layer {
        std::vector<std::uint32_t> slots{kVacant};
        std::vector<ItemSet> sets;
        std::vector<double> rows;

        std::size_t slot_of(ItemSet set) const {
            const std::size_t mask = slots.size() - 1;
            std::size_t slot = set.hash() & mask;
            while (slots[slot] != kVacant && sets[slots[slot]] != set) slot = (slot + 1) & mask;
            return slot;
        }
        void make_room(std::size_t count);
        std::uint32_t add(ItemSet set);
    };

    std::vector<Step> promising_steps(const Layer& layer, const std::vector<double>& arrivals, double length,
                                      std::size_t width) const;
    bool bound_rows(Layer& layer, StopToken& stop) const;

    const TourCosts costs_;
    const TreeBound tree_;
    std::unique_ptr<double[]> all_rows_;
    std::vector<Layer> layers_;
};

}  // namespace stackroute::double_tour
