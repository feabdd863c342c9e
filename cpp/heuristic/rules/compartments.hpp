#pragma once

#include "heuristic/packer.hpp"
#include "heuristic/rules/loading_rule.hpp"

namespace stackroute::heuristic {

// The LoadingRule for any number of stacks and free compartments, with movable walls and incompatible goods.
class CompartmentRule {
public:
    static constexpr bool kSurvivesRemoval = true;
    static bool covers(const Instance& instance);

    explicit CompartmentRule(const Instance& instance)
        : instance_(instance), scanner_(instance), packer_(instance) {}

    void evaluate_insertions(const Route& route, int index, int request, InsertionSink& sink);
    bool check_loading(Route& route) { return packer_.pack(route); }

    // Finds the insertions that move no other item. A compartment that rehandles counts as a stack, so that
    // they add no rehandling either.
    void evaluate_in_place(const Route& route, int index, int request, InsertionSink& sink);
    // Tries to pack the `tries` cheapest insertions that the hold as a whole has room for.
    void evaluate_repacked(const Route& route, int index, int request, InsertionSink& sink,
                           std::size_t tries);

private:
    void measure_compartments(const Route& route);
    void mark_blocked(const Route& route, int request, int compartment, double limit);

    const Instance& instance_;
    InsertionScanner scanner_;
    Packer packer_;
    std::vector<double> loads_, sizes_;  // by compartment
    std::vector<char> in_use_;           // by compartment
    std::vector<char> blocked_;          // by position: the item cannot be aboard on departure
    std::vector<Insertion> shortlist_;
};

}  // namespace stackroute::heuristic
