#include <bit>

#include "pricing/pricer.hpp"

namespace stackroute::pricing {

std::shared_ptr<Graph> Pricer::unfold(const Graph& graph, std::size_t max_arcs, StopToken& stop) const {
    struct Vertex {
        int folded, hold;
        double earliest;
    };
    CompartmentRule rule(network_, forward, network_.dominance_symmetry);
    const DenseMatrix<double>& any_costs = network_.shortest;
    const DirectionData data(network_, any_costs, forward);
    std::vector<Vertex> vertices;
    VertexData vertex_data{.unfolded = true};
    WordTable numbers;
    const auto number = [&](int folded, int hold, double delay) {
        const Word key[] = {static_cast<Word>(folded) << 32 | static_cast<Word>(folded == sink ? 0 : hold),
                            std::bit_cast<Word>(delay)};
        const auto [vertex, is_new] = numbers.insert(key);
        if (is_new) {
            vertices.push_back({folded, hold, kInfinity});
            vertex_data.nodes.push_back(graph.nodes()[folded]);
            vertex_data.delays.push_back(delay);
        }
        return vertex;
    };
    vertices[number(source, 0, 0)].earliest = data.first;
    number(sink, 0, 0);

    std::vector<Edge> edges;
    TimeQueue<CompletionBounds::Arrival> queue(data.first, data.last);
    queue.push({data.first, 0, source});
    for (std::size_t round = 0; !queue.empty(); ++round) {
        const CompletionBounds::Arrival arrival = queue.pop();
        const Vertex tail = vertices[arrival.vertex];
        if (arrival.time > tail.earliest) continue;
        if (edges.size() > max_arcs || (round % 64 == 0 && stop.stopped())) throw SearchAborted{};
        data.for_each_arc(graph, tail.folded, arrival.time, 0, [&](const Arc& arc, double time, double) {
            for (const Step& step : rule.steps(tail.hold, arc.node)) {
                const double ready = time + step.delay;
                if (ready > arc.limit) continue;
                const int head = number(arc.vertex, step.hold, step.delay);
                edges.push_back({arrival.vertex, head, arc.limit, rounded_up(-arrival.time)});
                if (ready >= vertices[head].earliest) continue;
                vertices[head].earliest = ready;
                queue.push({ready, 0, head});
            }
        });
    }
    return std::make_shared<Graph>(network_, vertex_data, std::move(edges));
}

}  // namespace stackroute::pricing
