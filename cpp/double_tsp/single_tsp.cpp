#include "double_tsp/single_tsp.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

namespace stackroute::double_tsp {
namespace {

using Edge = std::pair<int, int>;

// Held and Karp's branch-and-bound on an undirected cycle. Node 0 is the transfer node and node 1 the depot,
// and the edge between them is required. An item is one node if the costs are symmetric, and else an entrance
// and an exit that a required edge joins.
class OneTreeBranchAndBound {
public:
    OneTreeBranchAndBound(const TourCosts& costs, double cutoff, StopToken& stop)
        : costs_(costs),
          stop_(stop),
          width_(costs.is_symmetric() ? 1 : 2),
          size_(2 + width_ * costs.n),
          max_length_(just_below(cutoff, costs.integral)),
          lengths_(size_ * size_),
          keys_(size_ * size_, kInfinity),
          degrees_(size_) {
        const auto join = [&](int one, int other, double length, double key) {
            lengths_[one * size_ + other] = lengths_[other * size_ + one] = length;
            set_key({one, other}, key);
        };
        join(0, 1, 0, -kInfinity);
        for (int item = 0; item < costs.n; ++item) {
            const int entrance = 2 + width_ * item, exit = entrance + width_ - 1;
            const double out = costs.from(costs.transfer())[item];
            join(0, entrance, out, out);
            join(exit, 1, costs.to_depot[item], costs.to_depot[item]);
            if (exit != entrance) join(entrance, exit, 0, -kInfinity);
            for (int to = 0; to < costs.n; ++to) {
                if (to != item) join(exit, 2 + width_ * to, costs.from(item)[to], costs.from(item)[to]);
            }
        }
    }

    std::tuple<bool, std::vector<int>> run() {
        branch(std::vector<double>(size_), 10 * size_);
        return {complete_, best_};
    }

private:
    double key(int one, int other) const { return keys_[one * size_ + other]; }
    bool is_free(int one, int other) const { return std::isfinite(key(one, other)); }

    void set_key(Edge edge, double key) {
        keys_[edge.first * size_ + edge.second] = keys_[edge.second * size_ + edge.first] = key;
    }

    void branch(std::vector<double> multipliers, int steps) {
        const std::optional<Edge> edge = subgradient_ascent(multipliers, steps);
        if (!edge) return;
        std::vector<Edge> settled{*edge};
        set_key(*edge, kInfinity);
        branch(multipliers, kStepsPerBranch);
        set_key(*edge, -kInfinity);
        for (int node : {edge->first, edge->second}) {
            const double* row = &keys_[node * size_];
            if (std::count(row, row + size_, -kInfinity) < 2) continue;
            for (int other = 0; other < size_; ++other) {
                if (is_free(node, other)) set_key(settled.emplace_back(node, other), kInfinity);
            }
        }
        branch(multipliers, kStepsPerBranch);
        for (const Edge& own : settled) set_key(own, lengths_[own.first * size_ + own.second]);
    }

    // Improves the Lagrange multipliers. Returns an edge to branch on, or nothing if this node is pruned.
    std::optional<Edge> subgradient_ascent(std::vector<double>& best_multipliers, int steps) {
        std::vector<double> multipliers = best_multipliers, momentum(size_);
        std::vector<double> usage(size_ * size_);
        double best = -kInfinity, step_factor = 1.5;
        for (int step = 0; step < steps; ++step, step_factor *= 1 - 3.0 / steps) {
            complete_ = complete_ && !stop_.stopped();
            if (!complete_ || !build_one_tree(multipliers)) return std::nullopt;
            double length = 0, norm = 0, multiplier_size = 0;
            for (const auto& [one, other] : tree_) length += lengths_[one * size_ + other];
            double bound = length;
            for (int node = 0; node < size_; ++node) {
                const int excess = degrees_[node] - 2;
                bound += excess * multipliers[node], norm += excess * excess;
                multiplier_size += degrees_[node] * std::abs(multipliers[node]);
            }
            if (norm == 0 && length <= max_length_) keep_tour(length);
            if (norm == 0 || bound - 1e-15 * size_ * (length + multiplier_size) > max_length_)
                return std::nullopt;
            if (bound > best) best = bound, best_multipliers = multipliers;
            for (const auto& [one, other] : tree_)
                usage[std::min(one, other) * size_ + std::max(one, other)] += 1.0 / steps;
            // The target lies a little above the longest tour of interest, since only a bound above that
            // prunes.
            const double gap = std::min(1.005 * max_length_, 1.2 * std::max(best, length)) - bound;
            for (int node = 0; node < size_; ++node) {
                momentum[node] = 0.7 * momentum[node] + step_factor * gap / norm * (degrees_[node] - 2);
                multipliers[node] += momentum[node];
            }
        }
        return branching_edge(usage);
    }

    // Builds the minimum 1-tree: a spanning tree of the nodes but 0, and two edges at 0. Returns false if the
    // forbidden edges leave none.
    bool build_one_tree(const std::vector<double>& multipliers) {
        std::vector<int> outside(size_ - 2), neighbours(size_ - 2);
        std::vector<double> distances(size_ - 2, kInfinity);
        std::iota(outside.begin(), outside.end(), 2);
        const int first =
            std::ranges::min(outside, {}, [&](int node) { return key(0, node) + multipliers[node]; });
        if (key(0, first) == kInfinity) return false;
        tree_ = {{0, 1}, {0, first}};
        for (int newest = 1, count = size_ - 2; count > 0;) {
            int nearest = 0;
            double least = kInfinity;
            for (int index = 0; index < count; ++index) {
                const double penalised =
                    key(newest, outside[index]) + multipliers[newest] + multipliers[outside[index]];
                if (penalised < distances[index]) distances[index] = penalised, neighbours[index] = newest;
                if (distances[index] < least) least = distances[index], nearest = index;
            }
            if (least == kInfinity) return false;
            tree_.emplace_back(neighbours[nearest], newest = outside[nearest]);
            outside[nearest] = outside[--count];
            distances[nearest] = distances[count], neighbours[nearest] = neighbours[count];
        }
        std::ranges::fill(degrees_, 0);
        for (const auto& [one, other] : tree_) ++degrees_[one], ++degrees_[other];
        return true;
    }

    // Returns a long free edge that about half of the trees used. A tree that is no tour has a free edge,
    // since two required edges at a node forbid its others.
    Edge branching_edge(const std::vector<double>& usage) const {
        std::pair best{-1.0, -1.0};
        Edge chosen;
        for (int one = 0; one < size_; ++one) {
            for (int other = one + 1; other < size_; ++other) {
                const double share = usage[one * size_ + other],
                             fractionality = std::max(0.0, std::min(share, 1 - share));
                if (share == 0 || !is_free(one, other)) continue;
                // The transfer node and the depot often coincide, and then branching on their edges gains
                // nothing.
                const std::pair merit{one < 2 ? 0 : fractionality * fractionality * key(one, other),
                                      fractionality};
                if (merit > best) best = merit, chosen = {one, other};
            }
        }
        return chosen;
    }

    void keep_tour(double length) {
        std::vector<int> neighbour_sums(size_);
        for (const auto& [one, other] : tree_) neighbour_sums[one] += other, neighbour_sums[other] += one;
        best_.clear();
        for (int previous = 0, node = tree_[1].second; node != 1;) {
            if ((node - 2) % width_ == 0) best_.push_back((node - 2) / width_);
            previous = std::exchange(node, neighbour_sums[node] - previous);
        }
        max_length_ = just_below(length, costs_.integral);
    }

    static constexpr int kStepsPerBranch = 30;

    const TourCosts& costs_;
    StopToken& stop_;
    const int width_, size_;
    double max_length_;
    std::vector<double> lengths_;
    // An edge's length if it is free, infinity if it is forbidden, and minus infinity if it is required.
    std::vector<double> keys_;
    std::vector<Edge> tree_;
    std::vector<int> degrees_, best_;
    bool complete_ = true;
};

}  // namespace

std::tuple<bool, std::vector<int>> shortest_tour(const TourCosts& costs, double cutoff, StopToken& stop) {
    return OneTreeBranchAndBound(costs, cutoff, stop).run();
}

}  // namespace stackroute::double_tsp
