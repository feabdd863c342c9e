#pragma once

#include "heuristic/annealing.hpp"
#include "heuristic/fleet_minimisation.hpp"
#include "heuristic/grasp.hpp"
#include "heuristic/local_search.hpp"
#include "heuristic/route_search.hpp"
#include "heuristic/two_tours/pair_annealing.hpp"

namespace stackroute::heuristic {

// The RouteSearch for one loading rule. The same code is compiled once for each rule.
template <LoadingRule Rule>
class RouteSearchFor final : public RouteSearch {
public:
    RouteSearchFor(const Instance& instance, std::uint64_t seed, StopToken& stop)
        : state_(instance, seed, stop) {}

    const Solution& current() const override { return state_.solution; }
    const Solution& best() const override { return state_.best; }
    std::int64_t iterations() const override { return state_.iterations; }

    void load(const std::vector<CompactRoute>& routes) override {
        WorkingSolution& solution = state_.solution;
        solution.clear();
        for (const CompactRoute& route : routes) {
            const auto served = [&](int node) {
                return solution.route_of[state_.instance.nodes[node].request] >= 0;
            };
            if (solution.has_spare(route.vehicle) && std::ranges::none_of(route.nodes, served))
                state_.add(route);
            solution.commit();
        }
        state_.best = solution;
        annealing_.restart();
        if (state_.instance.has_penalties) want(kInfinity);
    }

    void construct(int most_vehicles) override {
        state_.recreate.sort_unassigned();
        state_.recreate({most_vehicles, state_.instance.vehicles_first});
        state_.accept();
    }

    void build_routes(int candidates) override {
        heuristic::build_routes(state_, candidates);
        state_.accept();
    }

    void want(double least_penalty) override { fleet_minimisation_.want(least_penalty); }
    void drop_route() override { fleet_minimisation_.drop_route(); }

    int insert_unassigned(int most_vehicles, Effort effort) override {
        return fleet_minimisation_.insert_unassigned(most_vehicles, effort);
    }

    void anneal(int most_vehicles, double hot, double cold, Effort effort) override {
        annealing_.run(most_vehicles, hot, cold, effort);
    }

    bool anneals_pairs() const override { return DoubleTour<Rule> && can_anneal_pairs(state_.instance); }

    double anneal_pairs(Effort effort) override {
        WorkingSolution& solution = state_.solution;
        if (!anneals_pairs() || !solution.unassigned.empty()) return 0;
        const int index = solution.route_of[0];
        Route& route = solution.begin_edit(index);
        if (!pair_annealing_) pair_annealing_ = make_pair_annealing(state_.instance, route, state_.random);
        const PairAnnealingResult result = pair_annealing_->run(route, effort, state_.stop);
        solution.end_edit(index);
        state_.accept();
        state_.iterations += result.iterations;
        return result.fitting;
    }

    void descend() override {
        LocalSearch<Rule>(state_, state_.moves, state_.removal).run();
        state_.accept();
    }

private:
    SearchState<Rule> state_;
    FleetMinimisation<Rule> fleet_minimisation_{state_};
    Annealing<Rule> annealing_{state_, pool};
    std::unique_ptr<PairAnnealing> pair_annealing_;
};

}  // namespace stackroute::heuristic
