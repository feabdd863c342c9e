#pragma once

#include <concepts>

#include "heuristic/insertion_scan.hpp"

namespace stackroute::heuristic {

// A loading rule is all that the search knows of a vehicle's hold.
template <class Rule>
concept LoadingRule =
    requires(Rule rule, const Instance& instance, Route& route, int number, InsertionSink& sink) {
        Rule(instance);
        // Whether the rule covers every hold of the instance.
        { Rule::covers(instance) } -> std::same_as<bool>;
        // Gives the sink the positions where a request fits into the route with this index.
        rule.evaluate_insertions(route, number, number, sink);
        // Whether a refreshed route can be loaded. If so, it chooses the compartments.
        { rule.check_loading(route) } -> std::same_as<bool>;
        // Whether a route that could be loaded still can when a request leaves it.
        { Rule::kSurvivesRemoval } -> std::convertible_to<bool>;
    };

// A rule whose insertions depend on nothing but the order of a route's nodes, so that they can be cached.
template <class Rule>
concept Cacheable = Rule::kCacheable;

// A rule that also knows the schedule. Its `check_loading` completes a route's running cost, and must follow
// every change.
template <class Rule>
concept WorkingDay = Rule::kWorkingDay;

// A rule with the moves of the double TSP, which rules/double_tour.hpp describes.
template <class Rule>
concept DoubleTour = requires(Rule rule, Route& route, Random& random) {
    rule.relaxed = true;
    { rule.assign_stacks(route, random) } -> std::same_as<bool>;
    rule.shuffle(route, random);
    { rule.resequence(route, random) } -> std::same_as<bool>;
};

// Whether every vehicle has one compartment, whose access passes the test, and no goods are incompatible.
inline bool single_compartments(const Instance& instance, bool (*test)(model::Access)) {
    for (const auto& row : instance.incompatible_goods) {
        if (std::ranges::count(row, 1) > 0) return false;
    }
    return std::ranges::all_of(instance.vehicle_types, [&](const VehicleType& vehicle) {
        return vehicle.compartments.size() == 1 && test(vehicle.compartments[0].access);
    });
}

}  // namespace stackroute::heuristic
