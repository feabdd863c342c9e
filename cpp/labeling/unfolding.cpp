#include <bit>

#include "labeling/pricer.hpp"

namespace stackroute::labeling {

std::shared_ptr<Graph> Pricer::unfold(const Graph& graph, std::size_t most_arcs, StopToken& stop) const {
    struct Vertex {
        int folded, hold;
        double earliest;
    };
    CompartmentRule rule(network_, forward, network_.dominance_symmetry);
    const Matrix<double>& any_costs = network_.shortest;
    const Course course(network_, any_costs, forward);
    std::vector<Vertex> vertices;
    Sites sites{.unfolded = true};
    WordTable numbers;
    const auto number = [&](int folded, int hold, double delay) {
        const Word key[] = {static_cast<Word>(folded) << 32 | static_cast<Word>(folded == sink ? 0 : hold),
                            std::bit_cast<Word>(delay)};
        const auto [vertex, is_new] = numbers.insert(key);
        if (is_new) {
            vertices.push_back({folded, hold, unlimited});
            sites.nodes.push_back(graph.nodes()[folded]);
            sites.delays.push_back(delay);
        }
        return vertex;
    };
    vertices[number(source, 0, 0)].earliest = course.first;
    number(sink, 0, 0);

    std::vector<Edge> edges;
    TimeQueue<Fronts::Arrival> queue(course.first, course.last);
    queue.push({course.first, 0, source});
    for (std::size_t round = 0; !queue.empty(); ++round) {
        const Fronts::Arrival arrival = queue.pop();
        const Vertex tail = vertices[arrival.vertex];
        if (arrival.time > tail.earliest) continue;
        if (edges.size() > most_arcs || (round % 64 == 0 && stop.stopped())) throw GivenUp{};
        course.drive(graph, tail.folded, arrival.time, 0, [&](const Arc& arc, double time, double) {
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
    return std::make_shared<Graph>(network_, sites, std::move(edges));
}

}  // namespace stackroute::labeling
