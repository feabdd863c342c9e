#pragma once

#include <span>

#include "heuristic/offer_cache.hpp"
#include "heuristic/rules/rule.hpp"
#include "heuristic/solution.hpp"

namespace stackroute::heuristic {

// Changes a draft in the ways that every operator needs. All its routes stay feasible.
template <LoadingRule Rule>
struct Editor {
    const Instance& instance;
    Random random;
    Rule rule;
    Draft draft;

    Editor(const Instance& problem, std::uint64_t seed)
        : instance(problem), random(seed), rule(problem), draft(problem), blanks_(problem.vehicles.size()) {
        for (int vehicle = 0; vehicle < std::ssize(blanks_); ++vehicle)
            blanks_[vehicle].clear(instance, vehicle);
    }

    // After any direct edit of a route's visits.
    bool feasible(Route& route) { return route.refresh(instance) && rule.stow(route); }

    // Makes requests absent, and with them as many more as their routes need to lose to be feasible again.
    void remove(std::span<const int> requests) {
        routes_.clear();
        for (const int request : requests) {
            const int index = std::exchange(draft.route_of[request], -1);
            if (std::ranges::count(routes_, index) == 0) routes_.push_back(index);
            draft.absent.push_back(request);
        }
        for (const int index : routes_) {
            Route& route = draft.begin_edit(index);
            drop_absent(route);
            if (!route.refresh(instance) || !(Rule::kSurvivesRemoval || rule.stow(route))) trim(route);
            draft.end_edit(index);
        }
    }

    // Takes in a tour as far as it is feasible. Its requests must be absent, and its vehicle spare.
    void add(const Tour& tour) {
        const int index = draft.vacancy();
        const bool fits = trial_.assign(instance, tour) && rule.stow(trial_);
        for (const int node : tour.nodes) draft.route_of[request_of(node)] = index;
        std::erase_if(draft.absent, [&](int request) { return draft.route_of[request] >= 0; });
        if (!fits) trim(trial_);
        draft.replace(index, trial_);
    }

    // The cheapest insertion into a route in use, if one costs less than `bound`.
    Insertion cheapest(int request, double bound, double blink) {
        Cheapest sink{{.cost = bound}, random, blink};
        if constexpr (OrderDecides<Rule>) {
            cache_.offer(rule, draft.routes, request, sink);
        } else {
            for (int index = 0; index < std::ssize(draft.routes); ++index) {
                if (!draft.routes[index].empty()) rule.offer(draft.routes[index], index, request, sink);
            }
        }
        return sink.best;
    }

    // A route for one request alone, at the cost of its distance.
    Insertion alone(int request, int vehicle) {
        Cheapest sink{{}, random, 0};
        rule.offer(blanks_[vehicle], 0, request, sink);
        sink.best.cost += blanks_[vehicle].distance;
        return sink.best;
    }

    // The index of an empty route of this vehicle.
    int open(int vehicle) {
        const int index = draft.vacancy();
        draft.begin_edit(index) = blanks_[vehicle];
        draft.end_edit(index);
        return index;
    }

    // The caller has taken the request off the list of the absent, to which it returns if, by rounding,
    // the route refuses what the scan allowed.
    bool insert(int request, const Insertion& where) {
        Route& route = draft.begin_edit(where.route);
        const bool fits = route.insert(instance, request, where) && (!where.restow || rule.stow(route));
        if (fits) {
            draft.route_of[request] = where.route;
        } else {
            draft.absent.push_back(request);
            drop_absent(route);
            if (!feasible(route)) trim(route);
        }
        draft.end_edit(where.route);
        return fits;
    }

private:
    void drop_absent(Route& route) {
        const auto end = route.visits.end() - 1;
        const auto absent = [&](const Visit& visit) { return draft.route_of[request_of(visit.node)] < 0; };
        route.visits.erase(std::remove_if(route.visits.begin() + 1, end, absent), end);
    }

    void trim(Route& route) {
        while (!route.empty()) {
            const int request = request_of(route.visits[random.between(1, route.stops())].node);
            draft.route_of[request] = -1;
            draft.absent.push_back(request);
            drop_absent(route);
            if (feasible(route)) return;
        }
    }

    std::vector<Route> blanks_;  // by vehicle
    std::vector<int> routes_;
    Route trial_;
    OfferCache cache_{OrderDecides<Rule> ? instance.requests() : 0};
};

}  // namespace stackroute::heuristic
