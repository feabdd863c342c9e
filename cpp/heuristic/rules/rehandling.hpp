#pragma once

#include "heuristic/rules/compartments.hpp"

namespace stackroute::heuristic {

// The LoadingRule for every hold. The time for rehandling depends on the whole route, so each insertion is
// packed to see whether it fits.
class RehandlingRule {
public:
    // The delivery of a removed item may have been the only one with time to rehandle the others.
    static constexpr bool kSurvivesRemoval = false;
    static bool covers(const Instance&) { return true; }

    explicit RehandlingRule(const Instance& instance) : compartments_(instance), packer_(instance) {}

    void evaluate_insertions(const Route& route, int index, int request, InsertionSink& sink) {
        // An insertion that adds no rehandling nearly always packs, and bounds the search for the others.
        InsertionSink nested{sink.best, sink.random, sink.blink};
        compartments_.evaluate_in_place(route, index, request, nested);
        nested.best.repack = true;
        if (nested.bound() < sink.bound() && packer_.packs_with(route, request, nested.best)) {
            sink.keep(nested.best);
        }
        compartments_.evaluate_repacked(route, index, request, sink, kTries);
    }

    bool check_loading(Route& route) { return packer_.pack(route); }

private:
    static constexpr std::size_t kTries = 12;

    CompartmentRule compartments_;
    Packer packer_;
};

}  // namespace stackroute::heuristic
