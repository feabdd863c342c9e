#pragma once

#include <concepts>

#include "heuristic/scan.hpp"

namespace stackroute::heuristic {

// All that the search knows of a hold.
template <class Rule>
concept LoadingRule =
    requires(Rule rule, const Instance& instance, Route& route, int number, Cheapest& sink) {
        Rule(instance);
        // Whether the rule covers every hold of the instance.
        { Rule::covers(instance) } -> std::same_as<bool>;
        // Offers the places where a request fits into the route with this index.
        rule.offer(route, number, number, sink);
        // Whether a fresh route can be loaded; chooses its compartments if so.
        { rule.stow(route) } -> std::same_as<bool>;
        // Whether a route that could be loaded still can when a request leaves it.
        { Rule::kSurvivesRemoval } -> std::convertible_to<bool>;
    };

// A rule whose offers depend on nothing but the order of a route's nodes, so that they can be remembered.
template <class Rule>
concept OrderDecides = Rule::kOrderDecides;

// A rule with the moves of the double TSP, which rules/double_tour.hpp describes.
template <class Rule>
concept DoubleTour = requires(Rule rule, Route& route, Random& random) {
    rule.relaxed = true;
    { rule.settle(route, random) } -> std::same_as<bool>;
    rule.shuffle(route, random);
    { rule.resequence(route, random) } -> std::same_as<bool>;
};

// Whether every vehicle has one compartment, with this access, and no goods clash.
inline bool single_compartments(const Instance& instance, Access access) {
    for (const auto& row : instance.clashes) {
        if (std::ranges::count(row, 1) > 0) return false;
    }
    return std::ranges::all_of(instance.vehicles, [&](const Vehicle& vehicle) {
        return vehicle.hold.size() == 1 && vehicle.hold[0].access == access;
    });
}

}  // namespace stackroute::heuristic
