#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "pricing/network.hpp"
#include "pricing/packing_test.hpp"
#include "pricing/word_table.hpp"
#include "resources/resource_set.hpp"

namespace stackroute::pricing {

// A step to `vertex`, which lies at `node`. A label that gets there after `limit` is of no use.
struct Arc {
    int vertex, node;
    float limit;
};

// The least float that is not below `limit`.
inline float rounded_up(double limit) {
    const auto single = static_cast<float>(limit);
    return single >= limit ? single : std::nextafter(single, std::numeric_limits<float>::infinity());
}

constexpr int source = 0, sink = 1;

// The vertices of the hold graph, made as they are asked for. A vertex is a node and the cargo with which the
// vehicle leaves it. The cargo is the papers' set of open requests and, for one stack, their order too.
class ImplicitGraph {
public:
    explicit ImplicitGraph(const Network& network);

    // The number of vertices so far, the node of one, and the memory that the graph takes.
    int vertices() const { return static_cast<int>(vertices_.size()); }
    int node(int vertex) const { return vertices_[vertex].node; }
    std::size_t bytes() const;

    // A hash of the vertex's cargo. The bits of a subset's hash are a subset of its bits.
    Word signature(int vertex) const { return cargoes_[vertices_[vertex].cargo].signature; }
    // Whether the cargo of `vertex` is a subset of that of `other` and, for one stack, in the same order.
    bool lighter(int vertex, int other) const;

    // The arcs to the next stops that the vertex's cargo allows. They do not depend on its node. Valid until
    // the next call. No vehicle may have the cargo before `earliest`, which counts in the first call only.
    std::span<const Arc> moves(int vertex, double earliest = -kInfinity);

private:
    struct Vertex {
        int node, cargo;
    };
    struct Cargo {
        Word signature = 0;
        std::size_t first_move = 0;
        int moves = -1;
        bool possible = true;
    };

    int cargo_of(const std::vector<Word>& items);
    int without(std::vector<Word> items, std::size_t position);
    void look_ahead(int cargo, const std::vector<Word>& items);
    double latest(int node, int cargo) const;
    void add_move(int node, int cargo, double earliest);
    void list_moves(int cargo, double earliest);

    const Network& network_;
    PackingTest can_pack_;
    resources::CargoResources resources_;
    WordTable items_, vertex_numbers_;
    std::vector<Cargo> cargoes_;
    // Beside each item of each cargo: the latest time to deliver it first and still deliver the rest.
    std::vector<double> first_delivery_;
    std::vector<Vertex> vertices_;
    std::vector<Arc> moves_;
};

}  // namespace stackroute::pricing
