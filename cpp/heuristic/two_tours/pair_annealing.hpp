#pragma once

#include <memory>

#include "heuristic/effort.hpp"
#include "heuristic/random.hpp"
#include "heuristic/route.hpp"

namespace stackroute::heuristic {

// Whether a PairAnnealing takes an instance that DoubleTourRule covers.
bool can_anneal_pairs(const Instance& instance);

// What a run of a PairAnnealing did.
struct PairAnnealingResult {
    std::int64_t iterations = 0;
    // The share of the tours met that fit the stacks' capacities.
    double fitting = 0;
};

// Anneals pairs of tours with the stacks unbounded, which is several times faster and moves more freely.
// It keeps an elite pool, from which most annealings start.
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
