#include "separation/support.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace stackroute {
namespace {
constexpr double kZero = 1e-7;
}

Support::Support(const TourGraph& graph, std::span<const double> values, StopToken& stop)
    : graph(graph),
      stop(stop),
      matrix_(graph.size() * graph.size()),
      successors_(graph.size()),
      predecessors_(graph.size()),
      first_incoming_(graph.size() + 1) {
    if (values.size() != graph.tails.size()) throw std::invalid_argument("one value an arc is needed");
    for (int arc = 0; arc < std::ssize(values); ++arc) {
        if (values[arc] <= kZero) continue;
        const int tail = graph.tails[arc], head = graph.heads[arc];
        matrix_[tail * graph.size() + head] = values[arc];
        successors_[tail].push_back({head, values[arc]});
        predecessors_[head].push_back({tail, values[arc]});
        edge_head_.insert(edge_head_.end(), {head, tail});
        capacity_.insert(capacity_.end(), {values[arc], 0.0});
    }
    for (int head : edge_head_) ++first_incoming_[head];
    std::partial_sum(first_incoming_.begin(), first_incoming_.end(), first_incoming_.begin());
    incoming_.resize(edge_head_.size());
    for (int edge = 0; edge < std::ssize(edge_head_); ++edge) {
        incoming_[--first_incoming_[edge_head_[edge]]] = {edge_head_[edge ^ 1], edge};
    }
    residual_ = capacity_;
}

double Support::value(const ArcBlock& block) const {
    double total = 0;
    const NodeSet heads = block.second & graph.nodes;
    for (int head : heads) {
        for (const auto& [tail, amount] : predecessors_[head]) total += block.first.contains(tail) * amount;
    }
    return total;
}

// Shortest augmenting paths, searched backwards from the sinks.
std::optional<MinCut> Support::min_cut(const NodeSet& sources, const NodeSet& sinks, const NodeSet& removed,
                                       double limit) {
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
            for (int at = first_incoming_[node]; at < first_incoming_[node + 1]; ++at) {
                const auto [from, edge] = incoming_[at];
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
