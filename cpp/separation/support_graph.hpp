#pragma once

#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include "common/stop_token.hpp"
#include "separation/tour_graph.hpp"

namespace stackroute {

// A minimum cut: its capacity, and the nodes on the side of the sinks.
struct MinCut {
    double value;
    NodeSet sink_side;
};

// The support graph of an LP solution: the arcs that it uses, with their values as capacities.
class SupportGraph {
public:
    // The other end of an arc, and its value.
    struct Neighbour {
        int node;
        double value;
    };

    SupportGraph(const TourGraph& graph, std::span<const double> values, StopToken& stop);

    // Returns the value of an arc, or the total of a block of arcs.
    double value(int tail, int head) const;
    double value(const ArcBlock& block) const;
    // Return the arcs out of a node, and those into it.
    std::span<const Neighbour> successors(int node) const { return successors_.of(node); }
    std::span<const Neighbour> predecessors(int node) const { return predecessors_.of(node); }

    // Returns the minimum cut between `sources` and `sinks` once `removed` is taken out, if it is below
    // `limit`. Its sink side is the smallest possible. A node in both sets is split: the arcs into it end at
    // a sink, and those out of it start at a source.
    std::optional<MinCut> min_cut(const NodeSet& sources, const NodeSet& sinks, const NodeSet& removed,
                                  double limit);

    const TourGraph& graph;
    StopToken& stop;

private:
    // A residual edge into a node. They come in pairs: an even one follows its arc, and the next opposes it.
    struct Incoming {
        int from;
        int edge;
    };

    // Adjacency lists in a single allocation, since a support graph is built anew for every LP solution.
    template <typename Entry>
    struct Lists {
        // Returns the list of a node.
        std::span<const Entry> of(int node) const {
            return {entries.data() + first[node], entries.data() + first[node + 1]};
        }

        // Puts `make(i)` into the list of the node `owner(i)`, for each i below `count`.
        template <typename Owner, typename Make>
        void build(int nodes, int count, Owner owner, Make make) {
            first.assign(nodes + 1, 0);
            for (int index = 0; index < count; ++index) ++first[owner(index)];
            std::partial_sum(first.begin(), first.end(), first.begin());
            entries.resize(count);
            for (int index = 0; index < count; ++index) entries[--first[owner(index)]] = make(index);
        }

        std::vector<int> first;
        std::vector<Entry> entries;
    };

    Lists<Neighbour> successors_, predecessors_;
    Lists<Incoming> incoming_;
    std::vector<int> edge_head_;
    std::vector<double> capacity_, residual_;
};

}  // namespace stackroute
