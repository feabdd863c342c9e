#pragma once

#include <vector>

#include "common/stop_token.hpp"
#include "dp/bin_packing.hpp"
#include "dp/completion_bounds.hpp"
#include "dp/reduced_costs.hpp"

namespace stackroute::dp {

using model::kInfinity;

// How much of the loading a state holds. loading_states.hpp has one type for each level.
enum class RelaxationLevel { item_set, path, layout };

// The settings of one pass. All costs are reduced costs.
struct BeamPassOptions {
    RelaxationLevel level;
    std::size_t width;   // the most states at one depth
    double upper_bound;  // tours that cost this much are of no interest
    double threshold;    // states whose bound reaches this are pruned, even where the beam is not full
    // The bounds left by an earlier pass, whose upper bound must be at least this one's. This pass runs in
    // the opposite direction, or forwards if the pointer is null.
    const CompletionBounds* completion_bounds;
    bool restricted;  // visit only the states that `completion_bounds` lists, and record no bounds
};

// What a pass found. Every tour below the upper bound costs at least min(pruned_bound, best_cost).
struct BeamPassResult {
    bool finished = false;            // if false, the pass was stopped and the other fields mean nothing
    double pruned_bound = kInfinity;  // a lower bound on the tours that were pruned
    double best_cost = kInfinity;     // the least cost of the other tours, if that is below the upper bound
    std::vector<int> tour;            // a tour of that cost; empty at the level `item_set`
    std::size_t states = 0;
    CompletionBounds bounds;
};

// Runs the dynamic program from one end of the tour to the other, keeping the best states at each depth.
BeamPassResult beam_pass(const StateReducedCosts& costs, BinPacking& packing, const BeamPassOptions& options,
                         StopToken& stop);

}  // namespace stackroute::dp
