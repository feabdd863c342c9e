#pragma once

#include "heuristic/rules/rule.hpp"

namespace stackroute::heuristic {

// One stack. A route is a well-nested sequence of brackets.
class LifoRule {
public:
    static constexpr bool kSurvivesRemoval = true, kOrderDecides = true;
    static bool covers(const Instance& instance) { return single_compartments(instance, Access::lifo); }

    explicit LifoRule(const Instance& instance) : instance_(instance), scanner_(instance) {}

    void offer(const Route& route, int index, int request, Cheapest& sink) {
        if (instance_.admits(instance_.vehicles[route.vehicle].hold[0], request)) {
            scanner_.scan(route, request, {.route = index}, Passage{}, sink);
        }
    }

    bool stow(Route& route) {
        const Compartment& compartment = instance_.vehicles[route.vehicle].hold[0];
        stack_.clear();
        for (int position = 1; position <= route.stops(); ++position) {
            const int node = route.visits[position].node, request = request_of(node);
            if (is_pickup(node)) {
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
    struct Passage {
        int above = 0;
        bool loads_after(int) { return above = 0, true; }
        bool passes(int, const Visit& visit) { return (above += is_pickup(visit.node) ? 1 : -1) >= 0; }
        bool unloads() const { return above == 0; }
    };

    const Instance& instance_;
    Scanner scanner_;
    std::vector<int> stack_;
};

}  // namespace stackroute::heuristic
