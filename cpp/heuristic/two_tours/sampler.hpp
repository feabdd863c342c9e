#pragma once

#include <memory>

#include "heuristic/effort.hpp"
#include "heuristic/random.hpp"
#include "heuristic/route.hpp"

namespace stackroute::heuristic {

// Whether a TourSampler takes an instance that DoubleTourRule covers.
bool can_sample_tours(const Instance& instance);

struct Sampling {
    std::int64_t iterations = 0;
    // The share of the tours met that fit the stacks' capacities.
    double fitting = 0;
};

// Anneals pairs of tours with the stacks unbounded, which is several times faster and moves more freely.
// It remembers the valleys that it has met, and most annealings set out from one of them.
class TourSampler {
public:
    virtual ~TourSampler() = default;
    // Any pair that is shorter than `route`, which serves every request, and fits, replaces it.
    virtual Sampling run(Route& route, Effort effort, StopToken& stop) = 0;
};

// `route` serves every request, and sets the scale of the legs.
std::unique_ptr<TourSampler> make_tour_sampler(const Instance& instance, const Route& route, Random& random);

}  // namespace stackroute::heuristic
