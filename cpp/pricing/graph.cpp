#include "pricing/graph.hpp"

#include <algorithm>
#include <numeric>

#include "pricing/time_queue.hpp"

namespace stackroute::pricing {

Graph::Graph(const Network& network, const VertexData& vertex_data, std::vector<Edge> edges)
    : vertex_data_{.unfolded = vertex_data.unfolded} {
    std::vector<int> number(vertex_data.nodes.size(), -1);
    const auto renumber = [&](int& vertex) {
        if (number[vertex] < 0) {
            number[vertex] = vertices();
            vertex_data_.nodes.push_back(vertex_data.nodes[vertex]);
            if (vertex_data.unfolded) vertex_data_.delays.push_back(vertex_data.delays[vertex]);
        }
        vertex = number[vertex];
    };
    for (int vertex : {source, sink}) renumber(vertex);
    // Tails come in the order of time, so that vertices used together lie together in memory.
    for (Edge& edge : edges) renumber(edge.tail);
    for (Edge& edge : edges) renumber(edge.head);
    index(network, edges, forward);
    index(network, edges, backward);
}

void Graph::index(const Network& network, const std::vector<Edge>& edges, Direction direction) {
    const bool ahead = direction == forward;
    auto& offsets = offsets_[direction];
    auto& arcs = arcs_[direction];
    offsets.assign(nodes().size() + 2, 0);
    for (const Edge& edge : edges) ++offsets[(ahead ? edge.tail : edge.head) + 2];
    std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
    arcs.resize(edges.size());
    for (const Edge& edge : edges) {
        const int from = ahead ? edge.tail : edge.head, to = ahead ? edge.head : edge.tail;
        arcs[offsets[from + 1]++] = {to, nodes()[to], ahead ? edge.forward_limit : edge.backward_limit};
    }
    for (int vertex = 0; vertex < vertices(); ++vertex) {
        const int node = nodes()[vertex];
        const auto last_departure = [&](const Arc& arc) {
            return arc.limit - (ahead ? network.travel(node, arc.node) : network.travel(arc.node, node));
        };
        std::sort(arcs.begin() + offsets[vertex], arcs.begin() + offsets[vertex + 1],
                  [&](const Arc& a, const Arc& b) { return last_departure(a) > last_departure(b); });
    }
}

std::shared_ptr<Graph> explicit_graph(const Network& network, std::size_t max_arcs, StopToken& stop) {
    struct Arrival {
        double time, cost;
        int vertex;
    };
    std::vector<Edge> edges;
    VertexData vertex_data;
    {
        ImplicitGraph implicit(network);
        const double departure = network.early[network.start()];
        std::vector<double> earliest{departure, kInfinity};
        TimeQueue<Arrival> queue(departure, network.late[network.end()]);
        queue.push({departure, 0, source});
        for (std::size_t step = 0; !queue.empty(); ++step) {
            const Arrival arrival = queue.pop();
            if (arrival.vertex == sink || arrival.time > earliest[arrival.vertex]) continue;
            if (edges.size() > max_arcs || implicit.bytes() > 100 * max_arcs + 100'000) throw SearchAborted{};
            if (step % 64 == 0 && stop.stopped()) throw SearchAborted{};
            const auto moves = implicit.moves(arrival.vertex, arrival.time);
            earliest.resize(implicit.vertices(), kInfinity);
            const int node = implicit.node(arrival.vertex);
            for (const Arc& move : moves) {
                const double time =
                    std::max(arrival.time + network.travel(node, move.node), network.early[move.node]);
                if (time > move.limit || time > network.late[move.node]) continue;
                edges.push_back({arrival.vertex, move.vertex, move.limit, rounded_up(-arrival.time)});
                if (time >= earliest[move.vertex]) continue;
                earliest[move.vertex] = time;
                queue.push({time, 0, move.vertex});
            }
        }
        for (int vertex = 0; vertex < implicit.vertices(); ++vertex)
            vertex_data.nodes.push_back(implicit.node(vertex));
    }
    return std::make_shared<Graph>(network, vertex_data, std::move(edges));
}

}  // namespace stackroute::pricing
