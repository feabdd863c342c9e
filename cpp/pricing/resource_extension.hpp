#pragma once

#include <vector>

#include "pricing/graph.hpp"
#include "resources/resource_set.hpp"

namespace stackroute::pricing {

// The resource extension function of one direction, for all the path resources of a vehicle.
//
// A label's segment covers its own node and all the nodes between that and its origin. It takes `width()`
// doubles, and none of the other functions may be called if that is 0.
class ResourceExtension {
public:
    ResourceExtension(const Network& network, Direction direction)
        : network_(network),
          resources_(network.vehicle),
          forward_(direction == forward),
          nodes_(network.nodes() * width()),
          rests_(nodes_.size()) {
        if (!width()) return;
        for (int node = 0; node < network.nodes(); ++node)
            resources_.at(network.record(node), &nodes_[node * width()]);
        for (int node = 0; node < network.start(); ++node) {
            const int next = next_required(node);
            double* rest = &rests_[node * width()];
            std::copy_n(at(next), width(), rest);
            if (next != goal()) append(rest, next, goal(), at(goal()), kShortest, rest);
        }
    }

    // The number of doubles in a segment.
    std::size_t width() const { return resources_.width(); }
    // The segment of a single node.
    const double* at(int node) const { return &nodes_[node * width()]; }
    // Whether the first segment allows every completion that the second does.
    bool dominates(const double* one, const double* other) const { return resources_.dominates(one, other); }

    // Extends a segment that ends at `from` to the node `to`, and returns false if no route can complete it.
    // `result` needs room for two segments, of which the second is scratch space.
    bool extend(const double* segment, int from, int to, double* result) const {
        if (!append(segment, from, to, at(to), kDirect, result)) return false;
        return to == goal() ||
               append(result, to, next_required(to), &rests_[to * width()], kShortest, result + width());
    }

    // Whether a segment that ends at `from` and the other direction's segment at `to` make a feasible route.
    bool joins(const double* segment, int from, int to, const double* other, double* scratch) const {
        return append(segment, from, to, other, kDirect, scratch);
    }

private:
    using Travel = DenseMatrix<double> TravelMatrices::*;
    static constexpr Travel kDirect = &TravelMatrices::direct, kShortest = &TravelMatrices::shortest;

    int goal() const { return forward_ ? network_.end() : network_.start(); }

    // The other stop of the node's request if that is still to come, and otherwise the goal.
    int next_required(int node) const {
        if (network_.problem.is_pickup(node) != forward_) return goal();
        return forward_ ? node + network_.requests : node - network_.requests;
    }

    bool append(const double* segment, int from, int to, const double* more, Travel travel,
                double* result) const {
        if (!forward_) std::swap(from, to), std::swap(segment, more);
        const resources::Leg leg{(network_.distances.*travel)(from, to),
                                 (network_.durations.*travel)(from, to)};
        resources_.join(segment, leg, more, result);
        return resources_.feasible(result);
    }

    const Network& network_;
    resources::PathResources resources_;
    bool forward_;
    // By node: its own segment, and that of the nodes which every route must still visit after it.
    std::vector<double> nodes_, rests_;
};

}  // namespace stackroute::pricing
