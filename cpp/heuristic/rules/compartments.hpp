#pragma once

#include "heuristic/packer.hpp"
#include "heuristic/rules/rule.hpp"

namespace stackroute::heuristic {

// Any number of stacks and free compartments, with movable walls and goods that clash.
class CompartmentRule {
public:
    static constexpr bool kSurvivesRemoval = true;
    static bool covers(const Instance& instance);

    explicit CompartmentRule(const Instance& instance)
        : instance_(instance), scanner_(instance), packer_(instance) {}

    void offer(const Route& route, int index, int request, Cheapest& sink);
    bool stow(Route& route) { return packer_.pack(route); }

    // The insertions that move no other item. A compartment that rehandles counts as a stack, so that
    // they add no rehandling either.
    void offer_in_place(const Route& route, int index, int request, Cheapest& sink);
    // Tries to pack the `tries` cheapest insertions that the hold as a whole has room for.
    void offer_restowed(const Route& route, int index, int request, Cheapest& sink, std::size_t tries);

private:
    void measure_walls(const Route& route);
    void mark_blocked(const Route& route, int request, int compartment, double limit);

    const Instance& instance_;
    Scanner scanner_;
    Packer packer_;
    std::vector<double> loads_, walls_;  // by compartment
    std::vector<char> in_use_;           // by compartment
    std::vector<char> blocked_;          // by position: the item cannot be aboard on departure
    std::vector<Insertion> shortlist_;
};

}  // namespace stackroute::heuristic
