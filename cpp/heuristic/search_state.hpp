#pragma once

#include "heuristic/greedy_insertion.hpp"
#include "heuristic/moves.hpp"

namespace stackroute::heuristic {

// What the phases of one search share: the working solution, the operators on it, and the best solution.
template <LoadingRule Rule>
struct SearchState : Editor<Rule> {
    GreedyInsertion<Rule> recreate{*this};
    Moves<Rule> moves{*this};
    Solution best{this->instance};
    std::int64_t iterations = 0;

    using Editor<Rule>::Editor;

    // Commits the working solution, and keeps it if it is the best.
    void accept() {
        this->solution.commit();
        if (this->solution.better_than(best, this->instance)) best = this->solution;
    }

    // Draws the request around which to work. Half of the time it is an unassigned one, if there is any.
    int seed_request() {
        const auto& unassigned = this->solution.unassigned;
        if (!unassigned.empty() && this->random.chance(0.5)) {
            const int request = unassigned[this->random.below(unassigned.size())];
            if (!this->instance.is_optional(request) || this->random.chance(kOptionalSeedChance))
                return request;
        }
        return this->random.below(this->instance.requests);
    }

    // Removes up to about `most_removed` requests, and sorts the unassigned ones for their insertion.
    void ruin_around(int request, int most_removed, int most_vehicles) {
        const int requests = this->instance.requests;
        const int seed = this->instance.stop_of(request, this->random.below(2));
        const int index = this->solution.route_of[request];
        // A working day has few block moves, so some large ruins take their place.
        if (WorkingDay<Rule> && requests <= kMostForLargeRuins && this->random.chance(kLargeRuinChance))
            most_removed *= 2;
        if (this->instance.has_penalties) recreate.set_aside_optional(this->removal.neighbours(seed));
        const std::size_t waiting = this->solution.unassigned.size();
        // A route may not be worth its cost, although each of its requests is worth its detour.
        if ((WorkingDay<Rule> || this->instance.has_penalties) && index >= 0 &&
            this->random.chance(std::max(kWholeRouteChance, 0.5 / requests))) {
            remove_route(index);
        } else {
            this->remove(this->removal.choose(this->solution, seed, std::min(most_removed, requests)));
        }
        if (!this->solution.allowed() && this->random.chance(kStrandedChance)) this->remove_stranded();
        recreate.sort_unassigned(waiting);
        if (requests <= kMostPerturbed && this->random.chance(kPerturbChance)) moves.perturb(most_vehicles);
    }

    // Unassigns all requests of a route.
    void remove_route(int index) {
        std::vector<int> requests;
        for (const Visit& visit : this->solution.routes[index].visits) {
            if (visit.is_pickup()) requests.push_back(visit.request);
        }
        this->remove(requests);
    }

    // In a mixed fleet, at times tries another vehicle for a request's route. Returns whether it changed.
    bool sometimes_change_vehicle(int request) {
        return this->instance.vehicle_types.size() > 1 && this->random.chance(kVehicleChance) &&
               moves.change_vehicle(this->solution.route_of[request]);
    }

    // The sum of the values, which are by request, of the unassigned requests.
    double sum_over_unassigned(const std::vector<double>& values) const {
        double total = 0;
        for (const int request : this->solution.unassigned) total += values[request];
        return total;
    }

private:
    // Random positions are likely to be feasible only on short routes.
    static constexpr int kMostPerturbed = 10, kMostForLargeRuins = 100;
    static constexpr double kPerturbChance = WorkingDay<Rule> ? 0.25 : 0.1, kVehicleChance = 0.05,
                            kStrandedChance = 0.5;
    static constexpr double kOptionalSeedChance = 0.4, kLargeRuinChance = 0.2, kWholeRouteChance = 0.01;
};

}  // namespace stackroute::heuristic
