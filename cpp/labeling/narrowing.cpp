#include <algorithm>

#include "labeling/pricer.hpp"

namespace stackroute::labeling {
namespace {

// Each keeps the span of time in which a route cheaper than `threshold` can use it.
std::vector<Edge> useful_edges(const Graph& graph, const Course& course, const Fronts& from_source,
                               const Fronts& to_sink, double threshold) {
    struct Span {
        double leaves = unlimited, arrives = -unlimited;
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
                const auto cheap_enough = [&](const Fronts::Point& rest) {
                    return cost + rest.cost < threshold;
                };
                span.leaves = std::min(span.leaves, point.time);
                span.arrives =
                    std::max(span.arrives, -std::ranges::find_if(to_sink[arc.vertex], cheap_enough)->time);
            };
            course.drive(graph, vertex, point.time, point.cost, reach);
        }
        for (std::size_t index = 0; index < arcs.size(); ++index) {
            if (spans[index].leaves == unlimited) continue;
            const float limit = std::min(arcs[index].limit, rounded_up(spans[index].arrives));
            edges.push_back({vertex, arcs[index].vertex, limit, rounded_up(-spans[index].leaves)});
        }
    }
    return edges;
}

}  // namespace

std::shared_ptr<Graph> Pricer::narrow(const Graph& graph, const Prices& prices, SweepLimits limits,
                                      StopToken& stop) {
    const Side out = side(prices, forward), back = side(prices, backward);
    std::optional<Fronts> to_sink = relaxed_fronts(graph, back.course, stop), from_source;
    if (!to_sink) return nullptr;
    try {
        from_source = exact_fronts(graph, out, *to_sink, limits, stop);
        to_sink = exact_fronts(graph, back, *from_source, limits, stop);
    } catch (const GivenUp&) {
        if (stop.stopped()) throw;
    }
    if (!from_source) from_source = relaxed_fronts(graph, out.course, stop);
    if (!from_source) return nullptr;
    return std::make_shared<Graph>(network_, graph.sites(),
                                   useful_edges(graph, out.course, *from_source, *to_sink, limits.threshold));
}

}  // namespace stackroute::labeling
