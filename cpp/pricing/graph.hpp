#pragma once

#include <memory>
#include <span>
#include <vector>

#include "common/stop_token.hpp"
#include "pricing/implicit_graph.hpp"

namespace stackroute::pricing {

// Labels run forward from the start, or backward from the end.
enum Direction { forward, backward };

// An arc with the latest time at which it is of use in each direction. Backward times are negated, so that in
// both directions earlier is better.
struct Edge {
    int tail, head;
    float forward_limit, backward_limit;
};

// The node of each vertex. In an unfolded graph a vertex also says where the items lie, so that every path
// can be loaded, and it has a delay for the rehandling that led there.
struct VertexData {
    std::vector<int> nodes{};
    std::vector<double> delays{};
    bool unfolded = false;
};

// The explicit hold graph, whose vertices implicit_graph.hpp defines. The arcs of a vertex are sorted so that
// a late label can stop early.
class Graph {
public:
    // Drops the vertices that no edge touches.
    Graph(const Network& network, const VertexData& vertex_data, std::vector<Edge> edges);

    // The numbers of vertices and of arcs, and what is known of each vertex.
    int vertices() const { return static_cast<int>(vertex_data_.nodes.size()); }
    std::size_t size() const { return arcs_[forward].size(); }
    const std::vector<int>& nodes() const { return vertex_data_.nodes; }
    const VertexData& vertex_data() const { return vertex_data_; }
    bool unfolded() const { return vertex_data_.unfolded; }

    // The arcs that leave a vertex in one direction.
    std::span<const Arc> arcs(Direction direction, int vertex) const {
        const Arc* first = arcs_[direction].data();
        return {first + offsets_[direction][vertex], first + offsets_[direction][vertex + 1]};
    }

private:
    void index(const Network& network, const std::vector<Edge>& edges, Direction direction);

    VertexData vertex_data_;
    std::vector<Arc> arcs_[2];
    std::vector<std::uint32_t> offsets_[2];
};

// The graph of every vertex and arc that a route can use. Throws SearchAborted past `max_arcs`.
std::shared_ptr<Graph> explicit_graph(const Network& network, std::size_t max_arcs, StopToken& stop);

}  // namespace stackroute::pricing
