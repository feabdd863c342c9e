#pragma once

#include "heuristic/packer.hpp"
#include "heuristic/rules/rule.hpp"

namespace stackroute::heuristic {

// The double TSP: all pickups first, into stacks with fixed walls, and no windows. An item's height in its
// stack confines its pickup to one stretch of the first tour and its delivery to one of the second, and
// the two are then independent, so the best insertion takes linear time.
class DoubleTourRule {
public:
    static constexpr bool kSurvivesRemoval = true;
    static bool covers(const Instance& instance);

    explicit DoubleTourRule(const Instance& instance);

    void offer(const Route& route, int index, int request, Cheapest& sink);
    bool stow(Route& route) { return packer_.pack(route); }
    // Changes the stacks of some items but neither tour, which opens other insertions.
    void restack(Route& route, Random& random);

private:
    struct Gap {
        double cost;
        int after;
    };

    void price_gaps(const Route& route, int request, Cheapest& sink);
    Gap cheapest_gap(int first, int last) const;

    const Instance& instance_;
    Packer packer_;
    std::vector<int> delivered_at_;         // by request
    std::vector<std::vector<int>> stacks_;  // by compartment: the positions of its pickups
    std::vector<double> loads_, detours_;
};

}  // namespace stackroute::heuristic
