#pragma once

#include <algorithm>
#include <vector>

#include "pricing/graph.hpp"

namespace stackroute::pricing {

// Reduced costs, travel times and windows, as one direction sees them.
//
// Forward, a label's time is the start of service plus any rehandling. Backward, it is minus the latest such
// time from which the rest of the route can be driven.
struct DirectionData {
    // The reduced cost and the travel time of an arc.
    struct Leg {
        double cost, time;
    };
    // When a label may be at a node, and the earliest time at which it can leave.
    struct Window {
        double opens, closes, leaves;
    };

    DirectionData(const Network& network, const DenseMatrix<double>& costs, Direction way)
        : direction(way),
          nodes(network.nodes()),
          origin(way == forward ? source : sink),
          goal(way == forward ? sink : source) {
        const bool ahead = way == forward;
        legs.resize(nodes * nodes);
        for (std::size_t from = 0; from < nodes; ++from) {
            const double early = network.early[from], late = network.late[from];
            windows.push_back(ahead ? Window{early, late, early}
                                    : Window{-network.ready_late[from], -early, -late});
            for (std::size_t to = 0; to < nodes; ++to) {
                const std::size_t tail = ahead ? from : to, head = ahead ? to : from;
                legs[from * nodes + to] = {costs(tail, head), network.travel(tail, head)};
            }
        }
        first = windows[ahead ? network.start() : network.end()].opens;
        last = windows[ahead ? network.end() : network.start()].closes;
    }

    // Calls `reach(arc, time, cost)` for each arc that a label at `vertex` can take in time.
    template <class Reach>
    void for_each_arc(const Graph& graph, int vertex, double time, double cost, Reach reach) const {
        const int node = graph.nodes()[vertex];
        const double* delays = graph.unfolded() ? graph.vertex_data().delays.data() : nullptr;
        if (delays && direction == backward) {
            if ((time += delays[vertex]) > windows[node].closes) return;
            delays = nullptr;
        }
        for_each_arc(graph.arcs(direction, vertex), true, node, time, cost,
                     [&](const Arc& arc, double arrival, double total) {
                         if (!delays || (arrival += delays[arc.vertex]) <= arc.limit)
                             reach(arc, arrival, total);
                     });
    }

    // The same for any arcs from `node`. If they are `sorted`, it stops at the first that is too late.
    template <class Reach>
    void for_each_arc(std::span<const Arc> arcs, bool sorted, int node, double time, double cost,
                      Reach reach) const {
        const Leg* row = &legs[node * nodes];
        time = std::max(time, windows[node].leaves);
        for (const Arc& arc : arcs) {
            const Leg leg = row[arc.node];
            if (time > arc.limit - leg.time) {
                if (sorted) break;
                continue;
            }
            const Window& window = windows[arc.node];
            const double arrival = std::max(time + leg.time, window.opens);
            if (arrival <= window.closes && leg.cost < kInfinity) reach(arc, arrival, cost + leg.cost);
        }
    }

    Direction direction;
    std::size_t nodes;
    int origin, goal;
    double first = 0, last = 0;
    std::vector<Leg> legs;
    std::vector<Window> windows;
};

}  // namespace stackroute::pricing
