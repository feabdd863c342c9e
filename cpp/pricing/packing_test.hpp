#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "pricing/network.hpp"

namespace stackroute::pricing {

// A bounded search for an assignment of items to compartments, wherever the earlier items went.
class PackingTest {
public:
    explicit PackingTest(const Network& network) : network_(network) {}

    // False only if the items can never be on board at once.
    bool operator()(std::span<const Word> items) {
        items_.assign(items.begin(), items.end());
        std::ranges::sort(items_,
                          [&](int a, int b) { return network_.problem.size[a] > network_.problem.size[b]; });
        places_.resize(items_.size());
        tries_ = 0;
        double reserved = 0;
        for (const Compartment& compartment : network_.vehicle.compartments)
            reserved += compartment.min_capacity;
        return place(0, reserved);
    }

private:
    static constexpr int max_tries = 500;

    bool place(std::size_t next, double reserved) {
        if (next == items_.size() || ++tries_ > max_tries) return true;
        const int item = items_[next];
        int empty_group = -1;
        for (std::size_t index = 0; index < network_.vehicle.compartments.size(); ++index) {
            const Compartment& compartment = network_.vehicle.compartments[index];
            bool fits = network_.problem.admits(compartment, item), empty = true;
            double load = 0;
            for (std::size_t earlier = 0; fits && earlier < next; ++earlier) {
                if (places_[earlier] != index) continue;
                empty = false;
                load += network_.problem.size[items_[earlier]];
                fits = may_share(compartment, item, items_[earlier]);
            }
            const double loaded = load + network_.problem.size[item], least = compartment.min_capacity;
            const double walls = reserved + std::max(loaded, least) - std::max(load, least);
            if (!fits || loaded > compartment.capacity || walls > network_.vehicle.capacity) continue;
            if (empty && compartment.group == empty_group) continue;
            if (empty) empty_group = compartment.group;
            places_[next] = index;
            if (place(next + 1, walls)) return true;
        }
        return false;
    }

    bool may_share(const Compartment& compartment, int one, int other) const {
        if (network_.problem.incompatible(one, other)) return false;
        return !network_.is_strict_stack(compartment) || network_.nests(one, other) ||
               network_.nests(other, one);
    }

    const Network& network_;
    std::vector<int> items_;
    std::vector<std::size_t> places_;
    int tries_ = 0;
};

}  // namespace stackroute::pricing
