#pragma once

#include <concepts>
#include <type_traits>

#include "model/problem.hpp"

namespace stackroute::resources {

// The travel from the last node of one segment to the first node of the next.
struct Leg {
    double distance, duration;
};

// A quantity that limits a route. Its Segment summarises a run of consecutive nodes, so that a route made of
// a few known runs is judged in constant time. The heuristic joins a prefix, the changed stops and a suffix.
// A label holds the segment of its partial route. Leaving out a node or shortening a leg must never make a
// feasible route infeasible, since the labeling's look-ahead and subset dominance rely on that.
template <class R>
concept Resource = requires(const R resource, const model::Node& node, typename R::Segment segment, Leg leg) {
    requires std::is_trivially_copyable_v<typename R::Segment>;
    // The summary of a single node.
    { resource.at(node) } -> std::same_as<typename R::Segment>;
    // The summary of one run followed by another. It must be associative.
    { resource.join(segment, leg, segment) } -> std::same_as<typename R::Segment>;
    // False only if no legal route contains the run, and exact for a whole route.
    { resource.feasible(segment) } -> std::same_as<bool>;
    // Whether the first run is feasible wherever the second is, given that both have the same ends.
    { resource.dominates(segment, segment) } -> std::same_as<bool>;
};

}  // namespace stackroute::resources
