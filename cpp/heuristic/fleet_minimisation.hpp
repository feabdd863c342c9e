#pragma once

#include <cmath>

#include "heuristic/effort.hpp"
#include "heuristic/search_state.hpp"

namespace stackroute::heuristic {

// SISR's fleet minimisation: removes a route, and finds room for the unassigned requests. A request's absence
// counter is the number of iterations for which it has been unassigned. A step is kept when it lowers the sum
// of the unassigned requests' counters, so that the hard requests go in first.
// A request whose counter is 0 is not wanted, and goes in only if that is worth its penalty.
template <LoadingRule Rule>
class FleetMinimisation {
public:
    explicit FleetMinimisation(SearchState<Rule>& state)
        : state_(state), solution_(state.solution), absences_(state.instance.requests) {
        want(kInfinity);
    }

    // Resets the counters, so that only the requests with a penalty of at least `least` are wanted.
    void want(double least) {
        const Instance& instance = state_.instance;
        for (int request = 0; request < instance.requests; ++request)
            absences_[request] =
                instance.is_on_board(request) ? kOnBoard : instance.penalty[request] >= least;
    }

    // Unassigns the requests of one of the shortest routes, and resets the counters.
    void drop_route() {
        const Route* shortest = nullptr;
        double least = kInfinity;
        for (const Route& route : solution_.routes) {
            const double length = route.stops() * (1 + state_.random.unit());
            if (!route.empty() && length < least && !state_.instance.is_on_board(route.visits[1].request))
                least = length, shortest = &route;
        }
        if (!shortest) return;
        want(kInfinity);
        for (int request = 0; request < state_.instance.requests && !state_.instance.vehicles_first;
             ++request) {
            if (solution_.route_of[request] >= 0) absences_[request] = std::max(absences_[request], 1.0);
        }
        state_.remove_route(static_cast<int>(shortest - solution_.routes.data()));
        state_.accept();
    }

    // Ruins and recreates until no wanted request is unassigned. Returns the fewest that were.
    int insert_unassigned(int most_vehicles, Effort effort) {
        int fewest = wanted();
        for (EffortMeter meter(effort, state_.stop); fewest > 0 && meter.tick(); ++state_.iterations) {
            step(most_vehicles) ? state_.accept() : solution_.roll_back();
            for (const int request : solution_.unassigned) absences_[request] += absences_[request] > 0;
            fewest = std::min(fewest, wanted());
        }
        return fewest;
    }

private:
    static constexpr int kMostRemoved = 10;
    static constexpr double kBlockChance = 0.1;
    // The first counter of goods on board, which no others should ever reach.
    static constexpr double kOnBoard = 1e9;

    int wanted() const {
        return static_cast<int>(
            std::ranges::count_if(solution_.unassigned, [&](int request) { return absences_[request] > 0; }));
    }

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
