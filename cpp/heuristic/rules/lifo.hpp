#pragma once

#include "heuristic/rules/loading_rule.hpp"

namespace stackroute::heuristic {

// The LoadingRule for one stack. A route is a well-nested sequence of brackets.
class LifoRule {
public:
    static constexpr bool kSurvivesRemoval = true, kCacheable = true;
    static bool covers(const Instance& instance) { return single_compartments(instance, model::is_stack); }

    explicit LifoRule(const Instance& instance) : instance_(instance), scanner_(instance) {}

    void evaluate_insertions(const Route& route, int index, int request, InsertionSink& sink) {
        if (instance_.admits(instance_.vehicle_types[route.vehicle].compartments[0], request)) {
            scanner_.scan(route, request, {.route = index}, LoadingFilter{}, sink);
        }
    }

    bool check_loading(Route& route) {
        const Compartment& compartment = instance_.vehicle_types[route.vehicle].compartments[0];
        stack_.clear();
        for (int position = 1; position <= route.stops(); ++position) {
            const int request = route.visits[position].request;
            if (route.visits[position].is_pickup()) {
                if (!instance_.admits(compartment, request)) return false;
                stack_.push_back(request);
            } else {
                if (stack_.back() != request) return false;
                stack_.pop_back();
            }
        }
        return true;
    }

private:
    // The item can come out when all that was loaded after it has been delivered.
    struct LoadingFilter {
        int above = 0;
        bool loads_after(int) { return above = 0, true; }
        bool passes(int, const Visit& visit) { return (above += visit.sign) >= 0; }
        bool unloads() const { return above == 0; }
    };

    const Instance& instance_;
    InsertionScanner scanner_;
    std::vector<int> stack_;
};

}  // namespace stackroute::heuristic
