#pragma once

#include <algorithm>
#include <vector>

#include "pricing/network.hpp"

namespace stackroute::pricing {

// The feasibility test of the 2-path cuts: a bounded search for an order in which one vehicle serves some
// nodes one right after the other.
class TwoPathTest {
public:
    TwoPathTest(const Network& network, std::vector<int> nodes)
        : network_(network), nodes_(std::move(nodes)) {
        for (const int node : nodes_) {
            const int item = node - network.requests;
            if (item >= 0 && std::ranges::count(nodes_, item) == 0) aboard_.push_back(item);
        }
    }

    // False only if there is no such order.
    bool possible() { return search(0, 0); }

private:
    static constexpr int max_tries = 20'000;

    bool search(std::size_t done, double time) {
        if (++tries_ > max_tries) return true;
        double size = 0;
        for (const int item : aboard_) size += network_.problem.size[item];
        if (size > network_.vehicle.capacity) return false;
        if (done == nodes_.size()) return true;
        for (std::size_t next = done; next < nodes_.size(); ++next) {
            std::swap(nodes_[done], nodes_[next]);
            if (serve(done, time)) return true;
            std::swap(nodes_[done], nodes_[next]);
        }
        return false;
    }

    bool serve(std::size_t position, double time) {
        const int node = nodes_[position], n = network_.requests;
        time = std::max(position ? time + network_.travel(nodes_[position - 1], node) : -kInfinity,
                        network_.early[node]);
        const auto too_late = [&](int other) {
            return time + network_.shortest(node, other) > network_.late[other];
        };
        if (std::any_of(nodes_.begin() + static_cast<std::ptrdiff_t>(position), nodes_.end(), too_late))
            return false;
        const std::vector<int> before = aboard_;
        if (node < n) {
            const auto hinders = [&](int item) {
                return !network_.together(item, node) || too_late(item + n);
            };
            if (std::ranges::any_of(aboard_, hinders)) return false;
            aboard_.push_back(node);
        } else if (std::erase(aboard_, node - n) == 0) {
            return false;
        }
        if (search(position + 1, time)) return true;
        aboard_ = before;
        return false;
    }

    const Network& network_;
    std::vector<int> nodes_, aboard_;
    int tries_ = 0;
};

}  // namespace stackroute::pricing
