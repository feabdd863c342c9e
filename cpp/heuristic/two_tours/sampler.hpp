#pragma once

#include "heuristic/effort.hpp"
#include "heuristic/random.hpp"
#include "heuristic/route.hpp"

namespace stackroute::heuristic {

// Whether `sample_tours` takes an instance that DoubleTourRule covers.
bool can_sample_tours(const Instance& instance);

struct Sampling {
    std::int64_t iterations = 0;
    // The share of the tours met that fit the stacks' capacities.
    double fitting = 0;
};

// Anneals many pairs of tours from scratch with the stacks unbounded, which is several times faster and
// moves more freely. Any that is shorter than `route`, which serves every request, and fits, replaces it.
Sampling sample_tours(const Instance& instance, Route& route, Random& random, Effort effort, StopToken& stop);

}  // namespace stackroute::heuristic
