#pragma once

#include <cmath>

#include "heuristic/effort.hpp"
#include "heuristic/penalty_manager.hpp"
#include "heuristic/route_pool.hpp"
#include "heuristic/search_state.hpp"

namespace stackroute::heuristic {

// Simulated annealing over ruin-and-recreate steps and block swaps. When no vehicle may be added, few steps
// lead from one complete solution to another, so a request may stay unassigned for a penalty.
template <LoadingRule Rule>
class Annealing {
public:
    Annealing(SearchState<Rule>& state, RoutePool& pool)
        : state_(state),
          instance_(state.instance),
          solution_(state.solution),
          random_(state.random),
          pool_(pool) {}

    // Makes the next run start with new penalties. Otherwise it goes on with those of the last.
    void restart() { penalties_.values.clear(); }

    // Anneals the working solution, while the temperature falls geometrically from `hot` to `cold`.
    void run(int most_vehicles, double hot, double cold, Effort effort) {
        if (penalties_.values.empty()) reset_penalties(most_vehicles);
        most_vehicles_ = most_vehicles;
        for (EffortMeter meter(effort, state_.stop); meter.tick(); ++state_.iterations) {
            if (fleet_is_full_ && complete()) most_vehicles_ = solution_.vehicles;
            const double temperature = hot > 0 ? hot * std::pow(cold / hot, meter.progress()) : 0;
            const bool keep = step(-temperature * std::log(random_.unit()));
            keep&& solution_.allowed() ? accept() : solution_.roll_back();
            if (fleet_is_full_) penalties_.update(solution_.unassigned, complete());
        }
    }

private:
    static constexpr double kBlockChance = 0.2, kRelaxChance = 0.9, kResequenceChance = 0.01;
    // The routes of solutions this close to the best go to the pool.
    static constexpr double kPoolGap = 0.03;

    bool complete() const { return solution_.unassigned.empty() || solution_.missing(instance_) == 0; }
    double penalised_cost() const { return solution_.cost + state_.sum_over_unassigned(penalties_.values); }

    void reset_penalties(int most_vehicles) {
        fleet_is_full_ = instance_.vehicles_first && most_vehicles <= solution_.vehicles;
        double distance = 0;
        for (const Route& route : solution_.routes)
            distance += route.empty() ? 0 : route.running_cost + route.extra_cost;
        penalties_.reset(fleet_is_full_ ? distance / std::max(1, instance_.stops + solution_.vehicles)
                                        : kInfinity);
    }

    void accept() {
        if (solution_.cost <= (1 + kPoolGap) * state_.best.cost) {
            for (const int index : solution_.touched())
                pool_.add(instance_, solution_.routes[index], penalised_cost());
        }
        state_.accept();
    }

    // Changes the solution, and says whether to keep the change, which may add up to `margin`.
    bool step(double margin) {
        const double threshold = penalised_cost() + margin;
        const int request = state_.seed_request();
        if (solution_.route_of[request] >= 0) {
            if (!instance_.pickups_first && state_.moves.swaps_blocks() && random_.chance(kBlockChance))
                return state_.moves.swap_random_block(request, margin);
            if (state_.sometimes_change_vehicle(request) && penalised_cost() <= threshold) return true;
        }
        if constexpr (DoubleTour<Rule>) {
            if (solution_.unassigned.empty()) return double_tour_step(request, threshold);
        }
        state_.ruin_around(request, most_removed_, most_vehicles_);
        return rebuild(threshold);
    }

    // A step for the double TSP: mostly a ruin and recreate with the stacks relaxed, which are then assigned
    // again.
    bool double_tour_step(int request, double threshold) {
        Rule& rule = state_.rule;
        const int index = solution_.route_of[request];
        const bool relaxed = random_.chance(kRelaxChance), resequenced = random_.chance(kResequenceChance);
        if (!relaxed || resequenced) rule.shuffle(solution_.routes[index], random_);
        if (resequenced) {
            const bool done = rule.resequence(solution_.begin_edit(index), random_);
            solution_.end_edit(index);
            return done;
        }
        const double cost = solution_.cost;
        state_.ruin_around(request, most_removed_, most_vehicles_);
        rule.relaxed = relaxed;
        const bool good = rebuild(threshold);
        rule.relaxed = false;
        if (!good || !relaxed) return good;
        // Most steps end where they began, and need no new assignment of stacks.
        const auto fits = [&](int touched) { return rule.assign_stacks(solution_.routes[touched], random_); };
        return std::abs(solution_.cost - cost) > 1e-12 * cost &&
               std::ranges::all_of(solution_.touched(), fits);
    }

    // Recreates, and returns whether the result is good enough to keep.
    bool rebuild(double threshold) {
        // One vehicle fewer is worth any distance.
        const bool may_save = fleet_is_full_ && most_vehicles_ > 1 && solution_.vehicles < most_vehicles_;
        const RecreateLimits limits{most_vehicles_, fleet_is_full_, may_save ? kInfinity : threshold,
                                    penalties_.values.data()};
        if (!state_.recreate(limits)) return false;
        // While requests are unassigned, a saved vehicle is no gain, although its fixed cost would say so.
        if (may_save && solution_.vehicles < most_vehicles_) return complete();
        return penalised_cost() <= threshold;
    }

    SearchState<Rule>& state_;
    const Instance& instance_;
    WorkingSolution& solution_;
    Random& random_;
    RoutePool& pool_;
    // Stacks tie the two tours together, so many requests must leave before either can change.
    const int most_removed_ =
        DoubleTour<Rule> ? std::clamp(instance_.requests * 2 / 5, 15, 30)
                         : 11 * 2 * instance_.requests / std::max(instance_.requests, instance_.stops);
    int most_vehicles_ = 0;
    bool fleet_is_full_ = false;  // vehicles come first, and none may be added
    PenaltyManager penalties_{instance_};
};

}  // namespace stackroute::heuristic
