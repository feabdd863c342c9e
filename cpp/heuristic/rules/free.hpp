#pragma once

#include "heuristic/rules/rule.hpp"

namespace stackroute::heuristic {

// One compartment in which every item can be reached.
class FreeRule {
public:
    static constexpr bool kSurvivesRemoval = true, kOrderDecides = true;
    static bool covers(const Instance& instance) { return single_compartments(instance, Access::free); }

    explicit FreeRule(const Instance& instance) : instance_(instance), scanner_(instance) {}

    void offer(const Route& route, int index, int request, Cheapest& sink) {
        if (admits(route, request)) scanner_.scan(route, request, {.route = index}, OpenPassage{}, sink);
    }

    bool stow(Route& route) const {
        return std::all_of(route.visits.begin() + 1, route.visits.end() - 1,
                           [&](const Visit& visit) { return admits(route, request_of(visit.node)); });
    }

private:
    bool admits(const Route& route, int request) const {
        return instance_.admits(instance_.vehicles[route.vehicle].hold[0], request);
    }

    const Instance& instance_;
    Scanner scanner_;
};

}  // namespace stackroute::heuristic
