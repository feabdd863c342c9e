#pragma once

#include "heuristic/rules/compartments.hpp"

namespace stackroute::heuristic {

// Every hold. Rehandling takes time that depends on the whole route, so each insertion is packed to see.
class RehandlingRule {
public:
    // The item that leaves may have been the occasion to sort the others while there was time.
    static constexpr bool kSurvivesRemoval = false;
    static bool covers(const Instance&) { return true; }

    explicit RehandlingRule(const Instance& instance) : compartments_(instance), packer_(instance) {}

    void offer(const Route& route, int index, int request, Cheapest& sink) {
        // An insertion that adds no rehandling nearly always packs, and bounds the search for the others.
        Cheapest nested = sink;
        compartments_.offer_in_place(route, index, request, nested);
        nested.best.restow = true;
        if (nested.bound() < sink.bound() && packer_.packs_with(route, request, nested.best)) {
            sink.best = nested.best;
        }
        compartments_.offer_restowed(route, index, request, sink, kTries);
    }

    bool stow(Route& route) { return packer_.pack(route); }

private:
    static constexpr std::size_t kTries = 12;

    CompartmentRule compartments_;
    Packer packer_;
};

}  // namespace stackroute::heuristic
