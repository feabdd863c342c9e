#include <algorithm>

#include "labeling/pricer.hpp"

namespace stackroute::labeling {
namespace {

// Calls `use(arc, time at the tail, cost to the head, cost of the whole route)` for the cheapest routes
// that leave `vertex` at each time.
template <class Use>
void for_routes_from(int vertex, const Graph& graph, const Course& course, const Fronts& from_source,
                     const Fronts& to_sink, double threshold, Use use) {
    if (from_source.least(vertex) + to_sink.least(vertex) >= threshold) return;
    for (const auto& point : from_source[vertex]) {
        const auto reach = [&](const Arc& arc, double time, double cost) {
            if (cost + to_sink.least(arc.vertex) >= threshold) return;
            const double whole = cost + to_sink.completion(arc.vertex, time);
            if (whole < threshold) use(arc, point.time, cost, whole);
        };
        course.drive(graph.arcs(forward, vertex), true, graph.nodes()[vertex], point.time, point.cost, reach);
    }
}

double threshold_for(std::size_t most_arcs, const Graph& graph, const Course& course,
                     const Fronts& from_source, const Fronts& to_sink, double threshold) {
    std::vector<double> values, best;
    const auto shorten = [&] {
        const auto last = values.begin() + static_cast<std::ptrdiff_t>(most_arcs);
        std::nth_element(values.begin(), last, values.end());
        threshold = *last;
        values.resize(most_arcs);
    };
    for (int vertex = 0; vertex < graph.vertices(); ++vertex) {
        const auto arcs = graph.arcs(forward, vertex);
        best.assign(arcs.size(), unlimited);
        for_routes_from(vertex, graph, course, from_source, to_sink, threshold,
                        [&](const Arc& arc, double, double, double whole) {
                            best[&arc - arcs.data()] = std::min(best[&arc - arcs.data()], whole);
                        });
        std::ranges::copy_if(best, std::back_inserter(values),
                             [](double value) { return value < unlimited; });
        if (values.size() > 2 * most_arcs) shorten();
    }
    if (values.size() > most_arcs) shorten();
    return threshold;
}

std::vector<Edge> useful_edges(const Graph& graph, const Course& course, const Fronts& from_source,
                               const Fronts& to_sink, double threshold) {
    struct Span {
        double leaves = unlimited, arrives = -unlimited;
    };
    std::vector<Edge> edges;
    std::vector<Span> spans;
    for (int vertex = 0; vertex < graph.vertices(); ++vertex) {
        const auto arcs = graph.arcs(forward, vertex);
        spans.assign(arcs.size(), {});
        for_routes_from(vertex, graph, course, from_source, to_sink, threshold,
                        [&](const Arc& arc, double time, double cost, double) {
                            Span& span = spans[&arc - arcs.data()];
                            const auto cheap_enough = [&](const Fronts::Point& rest) {
                                return cost + rest.cost < threshold;
                            };
                            span.leaves = std::min(span.leaves, time);
                            span.arrives = std::max(
                                span.arrives, -std::ranges::find_if(to_sink[arc.vertex], cheap_enough)->time);
                        });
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
                                      std::size_t most_arcs, StopToken& stop) {
    const Side out = side(prices, forward), back = side(prices, backward);
    std::optional<Fronts> to_sink = relaxed_fronts(graph, back.course, stop), from_source;
    if (!to_sink) return nullptr;
    try {
        if (limits.bytes) {
            from_source = exact_fronts(graph, out, *to_sink, limits, stop);
            to_sink = exact_fronts(graph, back, *from_source, limits, stop);
        }
    } catch (const GivenUp&) {
        if (stop.stopped()) throw;
    }
    if (!from_source) from_source = relaxed_fronts(graph, out.course, stop);
    if (!from_source) return nullptr;
    double threshold = limits.threshold;
    if (most_arcs < graph.size())
        threshold = threshold_for(most_arcs, graph, out.course, *from_source, *to_sink, threshold);
    return std::make_shared<Graph>(network_, graph.nodes(),
                                   useful_edges(graph, out.course, *from_source, *to_sink, threshold));
}

}  // namespace stackroute::labeling
