#include "separation/support_graph.hpp"

#include <algorithm>
#include <stdexcept>

namespace stackroute {
namespace {
constexpr double kZero = 1e-7;
}

SupportGraph::SupportGraph(const TourGraph& graph, std::span<const double> values, StopToken& stop)
    : graph(graph), stop(stop) {
    if (values.size() != graph.tails.size()) throw std::invalid_argument("one value an arc is needed");
    edge_head_.reserve(8 * graph.size());
    capacity_.reserve(8 * graph.size());
    for (int arc = 0; arc < std::ssize(values); ++arc) {
        if (values[arc] <= kZero) continue;
        edge_head_.insert(edge_head_.end(), {graph.heads[arc], graph.tails[arc]});
        capacity_.insert(capacity_.end(), {values[arc], 0.0});
    }
    const int edges = static_cast<int>(edge_head_.size());
    const auto head = [&](int arc) { return edge_head_[2 * arc]; };
    const auto tail = [&](int arc) { return edge_head_[2 * arc + 1]; };
    successors_.build(graph.size(), edges / 2, tail,
                      [&](int arc) { return Neighbour{head(arc), capacity_[2 * arc]}; });
    predecessors_.build(graph.size(), edges / 2, head,
                        [&](int arc) { return Neighbour{tail(arc), capacity_[2 * arc]}; });
    incoming_.build(
        graph.size(), edges, [&](int edge) { return edge_head_[edge]; },
        [&](int edge) { return Incoming{edge_head_[edge ^ 1], edge}; });
    residual_ = capacity_;
}

double SupportGraph::value(int tail, int head) const {
    for (const Neighbour& next : successors(tail)) {
        if (next.node == head) return next.value;
    }
    return 0;
}

double SupportGraph::value(const ArcBlock& block) const {
    double total = 0;
    const NodeSet heads = block.second & graph.nodes;
    for (int head : heads) {
        for (const auto& [tail, amount] : predecessors(head)) total += block.first.contains(tail) * amount;
    }
    return total;
}

// Shortest augmenting paths, searched backwards from the sinks.
std::optional<MinCut> SupportGraph::min_cut(const NodeSet& sources, const NodeSet& sinks,
                                            const NodeSet& removed, double limit) {
    std::copy(capacity_.begin(), capacity_.end(), residual_.begin());
    int queue[NodeSet::kCapacity], toward_sink[NodeSet::kCapacity];
    int sink_count = 0;
    for (int sink : sinks) {
        queue[sink_count++] = sink;
        toward_sink[sink] = -1;
    }
    for (double flow = 0; flow < limit;) {
        NodeSet seen = sinks | removed;
        int first_edge = -1;
        for (int next = 0, queued = sink_count; next < queued && first_edge < 0; ++next) {
            const int node = queue[next];
            for (const auto& [from, edge] : incoming_.of(node)) {
                if (residual_[edge] <= kZero) continue;
                if (edge & 1) {
                    if (sources.contains(node)) continue;
                } else if (sources.contains(from)) {
                    first_edge = edge;
                    break;
                }
                if (seen.contains(from)) continue;
                seen.insert(from);
                toward_sink[from] = edge;
                queue[queued++] = from;
            }
        }
        if (first_edge < 0) return MinCut{flow, seen - removed};
        double amount = limit;
        for (int edge = first_edge; edge >= 0; edge = toward_sink[edge_head_[edge]]) {
            amount = std::min(amount, residual_[edge]);
        }
        for (int edge = first_edge; edge >= 0; edge = toward_sink[edge_head_[edge]]) {
            residual_[edge] -= amount;
            residual_[edge ^ 1] += amount;
        }
        flow += amount;
    }
    return std::nullopt;
}

}  // namespace stackroute
