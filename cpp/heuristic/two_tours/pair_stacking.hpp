#pragma once

#include "heuristic/rules/stack_assignment.hpp"

namespace stackroute::heuristic {

// Estimates the overload of a complete TourPair: by how many items of the mean size it overfills the stacks.
// Only an overload of 0 is certain.
class PairStacking {
public:
    PairStacking(const Instance& instance, const Route& complete, Random& random)
        : route(complete), instance_(instance), random_(random), assignment_(instance) {
        for (int item = 0; item < instance.requests; ++item)
            mean_size_ += instance.size[item] / instance.requests;
    }

    // Tries to assign stacks `tries` times, and returns the least overload. If that is 0, `route` has these
    // tours and their stacks, and needs a refresh.
    template <class Pair>
    double stack(const Pair& pair, int tries) {
        for (int at = 1; at <= pair.size; ++at) {
            route.visits[at] = Visit::to(instance_, pair.orders[0][at]);
            route.visits.end()[-1 - at] = Visit::to(instance_, instance_.delivery_of(pair.orders[1][at]));
        }
        double least = kInfinity;
        for (; tries > 0; --tries) {
            if (assignment_.assign(route, random_)) return 0;
            least = std::min(least, assignment_.overload());
        }
        // Any overload is as hard to repair as one item's.
        return least > mean_size_ ? std::min<double>(pair.size, least / mean_size_) : 1;
    }

    // Returns the same from a cache, if these tours have had as many tries. It leaves `route` undefined.
    template <class Pair>
    double overload(const Pair& pair, int tries) {
        const std::uint64_t key = pair.hash();
        Verdict& known = verdicts_[(key >> 32) % kVerdicts];
        if (known.key != key) known = {.key = key};
        if (known.overload > 0 && known.tries < tries)
            known = {key, tries, std::min(known.overload, stack(pair, tries - known.tries))};
        return known.overload;
    }

    Route route;

private:
    static constexpr std::size_t kVerdicts = 1 << 12;

    struct Verdict {
        std::uint64_t key = 0;
        int tries = 0;
        double overload = kInfinity;
    };

    const Instance& instance_;
    Random& random_;
    StackAssignment assignment_;
    double mean_size_ = 0;
    std::vector<Verdict> verdicts_ = std::vector<Verdict>(kVerdicts);
};

}  // namespace stackroute::heuristic
