#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "pricing/network.hpp"

namespace stackroute::pricing {

// Whether some items can be on board at once, wherever the earlier ones went. In doubt the answer is yes.
class PackingTest {
public:
    explicit PackingTest(const Network& network) : network_(network) {}

    bool operator()(std::span<const Word> items) {
        items_.assign(items.begin(), items.end());
        std::ranges::sort(items_, [&](int a, int b) { return network_.size[a] > network_.size[b]; });
        places_.resize(items_.size());
        tries_ = 0;
        double reserved = 0;
        for (const Compartment& compartment : network_.compartments) reserved += compartment.min_capacity;
        return place(0, reserved);
    }

private:
    static constexpr int max_tries = 500;

    bool place(std::size_t next, double reserved) {
        if (next == items_.size() || ++tries_ > max_tries) return true;
        const int item = items_[next];
        int empty_kind = -1;
        for (std::size_t index = 0; index < network_.compartments.size(); ++index) {
            const Compartment& compartment = network_.compartments[index];
            bool fits = network_.accepts(index, item), empty = true;
            double load = 0;
            for (std::size_t earlier = 0; fits && earlier < next; ++earlier) {
                if (places_[earlier] != index) continue;
                empty = false;
                load += network_.size[items_[earlier]];
                fits = may_share(compartment, item, items_[earlier]);
            }
            const double loaded = load + network_.size[item], least = compartment.min_capacity;
            const double walls = reserved + std::max(loaded, least) - std::max(load, least);
            if (!fits || loaded > compartment.capacity || walls > network_.capacity) continue;
            if (empty && compartment.kind == empty_kind) continue;
            if (empty) empty_kind = compartment.kind;
            places_[next] = index;
            if (place(next + 1, walls)) return true;
        }
        return false;
    }

    bool may_share(const Compartment& compartment, int one, int other) const {
        if (network_.clashes(one, other)) return false;
        return compartment.access != Access::lifo || network_.nests(one, other) || network_.nests(other, one);
    }

    const Network& network_;
    std::vector<int> items_;
    std::vector<std::size_t> places_;
    int tries_ = 0;
};

}  // namespace stackroute::pricing
