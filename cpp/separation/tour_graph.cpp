#include "separation/tour_graph.hpp"

#include <algorithm>
#include <stdexcept>

namespace stackroute {

TourGraph::TourGraph(int requests, std::vector<int> tails, std::vector<int> heads, std::vector<NodeSet> after)
    : requests(requests), tails(std::move(tails)), heads(std::move(heads)), after(std::move(after)) {
    if (size() > NodeSet::kCapacity || size() <= end()) throw std::invalid_argument("bad number of nodes");
    before.resize(size());
    arcs_out.resize(size());
    arcs_in.resize(size());
    arc_between.assign(size() * size(), -1);
    for (int node = 0; node < size(); ++node) {
        nodes.insert(node);
        for (int later : this->after[node]) before.at(later).insert(node);
    }
    for (int arc = 0; arc < std::ssize(this->tails); ++arc) {
        arcs_out.at(this->tails[arc]).push_back(arc);
        arcs_in.at(this->heads.at(arc)).push_back(arc);
        arc_between[this->tails[arc] * size() + this->heads[arc]] = arc;
    }
}

SparseRow TourGraph::at_least(const std::vector<ArcBlock>& blocks, int lower) const {
    std::vector<int> coefficient(tails.size());
    for (const auto& [from, to] : blocks) {
        const NodeSet valid_tails = from & nodes, valid_heads = to & nodes;
        for (int tail : valid_tails) {
            for (int head : valid_heads) {
                // The variables are binary, so no coefficient needs to exceed the bound.
                const int arc = arc_between[tail * size() + head];
                if (arc >= 0 && coefficient[arc] < lower) ++coefficient[arc];
            }
        }
    }
    // The arcs into or out of a node sum to 1, so a coefficient that most of them share moves to the bound.
    for (const auto* stars : {&arcs_in, &arcs_out}) {
        for (const std::vector<int>& star : *stars) {
            int zeros = 0, ones = 0, minus_ones = 0;
            for (int arc : star) {
                zeros += coefficient[arc] == 0;
                ones += coefficient[arc] == 1;
                minus_ones += coefficient[arc] == -1;
            }
            if (zeros >= std::max(ones, minus_ones)) continue;
            const int shared = ones > minus_ones ? 1 : -1;
            for (int arc : star) coefficient[arc] -= shared;
            lower -= shared;
        }
    }
    SparseRow row{{}, {}, lower};
    for (int arc = 0; arc < std::ssize(coefficient); ++arc) {
        if (!coefficient[arc]) continue;
        std::get<0>(row).push_back(arc);
        std::get<1>(row).push_back(coefficient[arc]);
    }
    return row;
}

}  // namespace stackroute
