#pragma once

#include "heuristic/packer.hpp"
#include "heuristic/rules/loading_rule.hpp"
#include "heuristic/rules/stack_assignment.hpp"
#include "heuristic/rules/stack_merge.hpp"

namespace stackroute::heuristic {

// The LoadingRule for the double TSP: all pickups first, into stacks, and no windows. The *turn* is the
// position of the last pickup. A position in a stack confines the pickup to one range of the first tour and
// the delivery to one of the second, so the best insertion takes linear time to find.
class DoubleTourRule {
public:
    static constexpr bool kSurvivesRemoval = true;
    static bool covers(const Instance& instance);

    explicit DoubleTourRule(const Instance& instance)
        : instance_(instance), packer_(instance), assignment_(instance), merge_(instance) {}

    void evaluate_insertions(const Route& route, int index, int request, InsertionSink& sink);
    bool check_loading(Route& route) { return packer_.pack(route); }

    // While relaxed, `evaluate_insertions` lets every item change its stack and takes the stacks to be
    // unbounded. A route that it has changed is feasible only if `assign_stacks` then says so.
    bool relaxed = false;
    // Chooses every item's stack, and returns whether they all fit.
    bool assign_stacks(Route& route, Random& random) { return assignment_.assign(route, random); }
    // Moves some items to other stacks, which opens other insertions.
    void shuffle(Route& route, Random& random) { assignment_.shuffle(route, random); }
    // Makes one of the two tours the shortest that the stacks allow.
    bool resequence(Route& route, Random& random);

private:
    void compute_detours(const Route& route, int request, InsertionSink& sink);
    void evaluate_gaps(int pickup_gap, int first, int last, Insertion where, InsertionSink& sink) const;
    void evaluate_in_place(const Route& route, int index, int request, InsertionSink& sink);
    void evaluate_relaxed(const Route& route, int index, InsertionSink& sink);

    const Instance& instance_;
    Packer packer_;
    StackAssignment assignment_;
    StackMerge merge_;
    ResourceSegment loaded_{instance_};
    // What a stop adds in each gap. The pickup's gaps are 0 to `turn_`; the delivery's follow, shifted by
    // one.
    std::vector<double> detours_;
    double both_at_turn_ = 0, least_delivery_ = 0;
    int turn_ = 0;
};

}  // namespace stackroute::heuristic
