#pragma once

#include <memory>

#include "heuristic/effort.hpp"
#include "heuristic/random.hpp"
#include "heuristic/route.hpp"

namespace stackroute::heuristic {

// Whether a PairAnnealing can solve the instance, which DoubleTourRule must cover.
bool can_anneal_pairs(const Instance& instance);

// What a run of a PairAnnealing did.
struct PairAnnealingResult {
    std::int64_t iterations = 0;
    // The share of the tours met that fit the stacks' capacities.
    double fitting = 0;
};

// Simulated annealing for the double TSP, on pairs of a pickup and a delivery tour. It relaxes the stacks'
// capacities, and so is several times faster than the general search and moves more freely. It keeps an elite
// pool, from which most annealings start.
class PairAnnealing {
public:
    virtual ~PairAnnealing() = default;
    // Replaces `route`, which serves every request, by the shortest pair found that fits, if that is shorter.
    virtual PairAnnealingResult run(Route& route, Effort effort, StopToken& stop) = 0;
};

// Returns a PairAnnealing. `route` serves every request, and sets the scale of the legs.
std::unique_ptr<PairAnnealing> make_pair_annealing(const Instance& instance, const Route& route,
                                                   Random& random);

}  // namespace stackroute::heuristic
