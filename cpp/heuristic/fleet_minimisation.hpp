#pragma once

#include <cmath>

#include "heuristic/effort.hpp"
#include "heuristic/search_state.hpp"

namespace stackroute::heuristic {

// SISR's fleet minimisation: removes a route, and finds room for the unassigned requests. A request's absence
// counter is the number of iterations for which it has been unassigned. A step is kept when it lowers the sum
// of the unassigned requests' counters, so that the hard requests go in first.
template <LoadingRule Rule>
class FleetMinimisation {
public:
    explicit FleetMinimisation(SearchState<Rule>& state)
        : state_(state), solution_(state.solution), absences_(state.instance.requests, 1) {}

    // Unassigns the requests of one of the shortest routes, and resets the counters.
    void drop_route() {
        const Route* shortest = nullptr;
        double least = kInfinity;
        for (const Route& route : solution_.routes) {
            const double length = route.stops() * (1 + state_.random.unit());
            if (!route.empty() && length < least) least = length, shortest = &route;
        }
        if (!shortest) return;
        std::vector<int> requests;
        for (const Visit& visit : shortest->visits) {
            if (visit.is_pickup()) requests.push_back(visit.request);
        }
        state_.remove(requests);
        solution_.commit();
        std::ranges::fill(absences_, 1);
    }

    // Ruins and recreates until no request is unassigned. Returns the fewest that were.
    int insert_unassigned(int most_vehicles, Effort effort) {
        std::size_t fewest = solution_.unassigned.size();
        for (EffortMeter meter(effort, state_.stop); !solution_.unassigned.empty() && meter.tick();
             ++state_.iterations) {
            step(most_vehicles) ? state_.accept() : solution_.roll_back();
            for (const int request : solution_.unassigned) ++absences_[request];
            fewest = std::min(fewest, solution_.unassigned.size());
        }
        return static_cast<int>(fewest);
    }

private:
    static constexpr int kMostRemoved = 10;
    static constexpr double kBlockChance = 0.1;

    bool step(int most_vehicles) {
        const double absence = state_.sum_over_unassigned(absences_), cost = solution_.cost;
        const int request = state_.seed_request();
        if (solution_.route_of[request] >= 0) {
            if (state_.random.chance(kBlockChance) && state_.moves.swap_random_block(request, kInfinity))
                solution_.commit();
            state_.sometimes_change_vehicle(request);
        }
        state_.ruin_around(request, kMostRemoved, most_vehicles);
        if (!state_.recreate({.vehicles = most_vehicles, .absences = absences_.data(), .absence = absence}))
            return false;
        if (state_.sum_over_unassigned(absences_) < absence) return true;
        // At equal counters it prefers short routes, which have more time to spare.
        return solution_.cost <= cost * (1 - std::log(state_.random.unit()) / state_.instance.requests);
    }

    SearchState<Rule>& state_;
    WorkingSolution& solution_;
    std::vector<double> absences_;  // by request
};

}  // namespace stackroute::heuristic
