#pragma once

#include <optional>
#include <span>
#include <vector>

#include "common/stop_token.hpp"
#include "separation/tour_graph.hpp"

namespace stackroute {

struct MinCut {
    double value;
    NodeSet sink_side;
};

// The arcs that an LP solution uses, with their values as capacities.
class Support {
public:
    struct Neighbour {
        int node;
        double value;
    };

    Support(const TourGraph& graph, std::span<const double> values, StopToken& stop);

    double value(int tail, int head) const { return matrix_[tail * graph.size() + head]; }
    double value(const ArcBlock& block) const;
    const std::vector<Neighbour>& successors(int node) const { return successors_[node]; }
    const std::vector<Neighbour>& predecessors(int node) const { return predecessors_[node]; }

    // The cheapest cut between `sources` and `sinks` once `removed` is taken out, if it is below `limit`.
    // Its sink side is the smallest possible. A node in both sets is a sink whose own arcs leave a source.
    std::optional<MinCut> min_cut(const NodeSet& sources, const NodeSet& sinks, const NodeSet& removed,
                                  double limit);

    const TourGraph& graph;
    StopToken& stop;

private:
    // Residual edges come in pairs: an even one follows its arc, and the next one opposes it.
    struct Incoming {
        int from;
        int edge;
    };

    std::vector<double> matrix_;
    std::vector<std::vector<Neighbour>> successors_, predecessors_;
    std::vector<int> first_incoming_;
    std::vector<Incoming> incoming_;
    std::vector<int> edge_head_;
    std::vector<double> capacity_, residual_;
};

}  // namespace stackroute
