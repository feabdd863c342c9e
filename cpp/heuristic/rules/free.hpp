#pragma once

#include "heuristic/rules/loading_rule.hpp"

namespace stackroute::heuristic {

// The LoadingRule for one compartment in which every item can be reached.
class FreeRule {
public:
    static constexpr bool kSurvivesRemoval = true, kCacheable = true;
    static bool covers(const Instance& instance) { return single_compartments(instance, model::is_free); }

    explicit FreeRule(const Instance& instance) : instance_(instance), scanner_(instance) {}

    void evaluate_insertions(const Route& route, int index, int request, InsertionSink& sink) {
        if (admits(route, request)) scanner_.scan(route, request, {.route = index}, NoLoadingFilter{}, sink);
    }

    bool check_loading(Route& route) const {
        return std::all_of(route.visits.begin() + 1, route.visits.end() - 1,
                           [&](const Visit& visit) { return admits(route, visit.request); });
    }

private:
    bool admits(const Route& route, int request) const {
        return instance_.admits(instance_.vehicle_types[route.vehicle].compartments[0], request);
    }

    const Instance& instance_;
    InsertionScanner scanner_;
};

}  // namespace stackroute::heuristic
