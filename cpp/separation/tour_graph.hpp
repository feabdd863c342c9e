#pragma once

#include <tuple>
#include <utility>
#include <vector>

#include "model/bit_set.hpp"

namespace stackroute {

// A set of graph nodes, or of items named by their pickup nodes.
using NodeSet = model::BitSet<256>;

// All the arcs from the first set to the second.
using ArcBlock = std::pair<NodeSet, NodeSet>;

// Arcs, their coefficients, and the lower bound on the sum.
using SparseRow = std::tuple<std::vector<int>, std::vector<int>, int>;

// The graph of separation/graph.py, in the papers' numbering. Node 0 is the start, 1..n the pickups, n+1..2n
// the deliveries, 2n+1 the end, and 2n+2, if there is one, the transfer node between the two tours of a
// double TSP.
struct TourGraph {
    // `after[a]` holds the nodes that follow `a` in every tour, and must be transitively closed.
    TourGraph(int requests, std::vector<int> tails, std::vector<int> heads, std::vector<NodeSet> after);

    // The number of nodes, and the kinds of node.
    int size() const { return static_cast<int>(after.size()); }
    int end() const { return 2 * requests + 1; }
    int transfer() const { return end() + 1; }
    bool has_transfer() const { return size() > transfer(); }
    bool is_pickup(int node) const { return 1 <= node && node <= requests; }
    bool is_delivery(int node) const { return requests < node && node <= 2 * requests; }
    // Whether every pickup precedes every delivery.
    bool pickups_first() const { return requests > 1 && after[1].contains(requests + 2); }

    // Returns the row "sum of the blocks >= lower", rewritten with the degree equations to have few nonzeros.
    SparseRow at_least(const std::vector<ArcBlock>& blocks, int lower) const;

    int requests;
    std::vector<int> tails, heads;
    std::vector<NodeSet> after, before;
    NodeSet nodes;
    std::vector<int> arc_between;  // row-major; -1 where there is no arc
    std::vector<std::vector<int>> arcs_out, arcs_in;
};

}  // namespace stackroute
