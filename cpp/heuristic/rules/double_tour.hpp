#pragma once

#include "heuristic/packer.hpp"
#include "heuristic/rules/merging.hpp"
#include "heuristic/rules/rule.hpp"
#include "heuristic/rules/stacking.hpp"

namespace stackroute::heuristic {

// The double TSP: all pickups first, into stacks, and no windows. An insertion confines the pickup to one
// stretch of the first tour and the delivery to one of the second, so the best takes linear time to find.
class DoubleTourRule {
public:
    static constexpr bool kSurvivesRemoval = true;
    static bool covers(const Instance& instance);

    explicit DoubleTourRule(const Instance& instance)
        : instance_(instance), packer_(instance), stacking_(instance), merging_(instance) {}

    void offer(const Route& route, int index, int request, Cheapest& sink);
    bool stow(Route& route) { return packer_.pack(route); }

    // While relaxed, `offer` lets every item change its stack and takes the stacks to be unbounded.
    // A route that it has changed is feasible only if `settle` then says so.
    bool relaxed = false;
    bool settle(Route& route, Random& random) { return stacking_.stack_anew(route, random); }
    void shuffle(Route& route, Random& random) { stacking_.shuffle(route, random); }
    // Makes one of the two tours the shortest that the stacks allow.
    bool resequence(Route& route, Random& random);

private:
    void price_gaps(const Route& route, int request, Cheapest& sink);
    void offer_at(int pickup_gap, int first, int last, Insertion where, Cheapest& sink) const;
    void offer_in_place(const Route& route, int index, int request, Cheapest& sink);
    void offer_relaxed(const Route& route, int index, Cheapest& sink);

    const Instance& instance_;
    Packer packer_;
    Stacking stacking_;
    Merging merging_;
    // What a stop adds in each gap. The pickup's gaps are 0 to `turn_`; the delivery's follow, shifted by
    // one.
    std::vector<double> detours_;
    double both_at_turn_ = 0, least_delivery_ = 0;
    int turn_ = 0;
};

}  // namespace stackroute::heuristic
