#include <algorithm>

#include "pricing/pricer.hpp"

namespace stackroute::pricing {
namespace {

// The edges that a route below `threshold` can use, each with the span of time in which it can.
std::vector<Edge> useful_edges(const Graph& graph, const DirectionData& data,
                               const CompletionBounds& from_source, const CompletionBounds& to_sink,
                               double threshold) {
    struct Span {
        double leaves = kInfinity, arrives = -kInfinity;
    };
    std::vector<Edge> edges;
    std::vector<Span> spans;
    for (int vertex = 0; vertex < graph.vertices(); ++vertex) {
        if (from_source.least(vertex) + to_sink.least(vertex) >= threshold) continue;
        const auto arcs = graph.arcs(forward, vertex);
        spans.assign(arcs.size(), {});
        for (const auto& point : from_source[vertex]) {
            const auto reach = [&](const Arc& arc, double time, double cost) {
                if (cost + to_sink.completion(arc.vertex, time) >= threshold) return;
                Span& span = spans[&arc - arcs.data()];
                const auto cheap_enough = [&](const CompletionBounds::Point& rest) {
                    return cost + rest.cost < threshold;
                };
                span.leaves = std::min(span.leaves, point.time);
                span.arrives =
                    std::max(span.arrives, -std::ranges::find_if(to_sink[arc.vertex], cheap_enough)->time);
            };
            data.for_each_arc(graph, vertex, point.time, point.cost, reach);
        }
        for (std::size_t index = 0; index < arcs.size(); ++index) {
            if (spans[index].leaves == kInfinity) continue;
            const float limit = std::min(arcs[index].limit, rounded_up(spans[index].arrives));
            edges.push_back({vertex, arcs[index].vertex, limit, rounded_up(-spans[index].leaves)});
        }
    }
    return edges;
}

}  // namespace

std::shared_ptr<Graph> Pricer::fix_arcs(const Graph& graph, const ReducedCosts& reduced_costs,
                                        LabelingLimits limits, StopToken& stop) {
    const DirectedPricing out = directed(reduced_costs, forward), back = directed(reduced_costs, backward);
    std::optional<CompletionBounds> to_sink = relaxed_bounds(graph, back.data, stop), from_source;
    if (!to_sink) return nullptr;
    try {
        from_source = exact_bounds(graph, out, to_sink, limits, stop);
        to_sink = exact_bounds(graph, back, from_source, limits, stop);
    } catch (const SearchAborted&) {
        if (stop.stopped()) throw;
    }
    if (!from_source) from_source = relaxed_bounds(graph, out.data, stop);
    if (!from_source) return nullptr;
    return std::make_shared<Graph>(network_, graph.vertex_data(),
                                   useful_edges(graph, out.data, *from_source, *to_sink, limits.threshold));
}

}  // namespace stackroute::pricing
