#pragma once

#include <span>

#include "heuristic/insertion_cache.hpp"
#include "heuristic/rules/loading_rule.hpp"
#include "heuristic/solution.hpp"
#include "heuristic/string_removal.hpp"

namespace stackroute::heuristic {

// The removals and insertions of which every operator is made. All routes of the solution stay feasible, and
// only a removal can leave one that a route rule forbids.
template <LoadingRule Rule>
struct Editor {
    const Instance& instance;
    StopToken& stop;
    Random random;
    Rule rule;
    RouteRules route_rules;
    WorkingSolution solution;
    StringRemoval removal{instance, random};

    Editor(const Instance& problem, std::uint64_t seed, StopToken& stop_token)
        : instance(problem),
          stop(stop_token),
          random(seed),
          rule(problem),
          route_rules(problem, stop_token),
          solution(problem, route_rules),
          empty_routes_(problem.vehicle_types.size()) {
        for (int vehicle = 0; vehicle < std::ssize(empty_routes_); ++vehicle)
            empty_routes_[vehicle].clear(instance, vehicle);
    }

    // Whether a route keeps every rule, after a direct edit of its visits.
    bool legal(Route& route) {
        return route.refresh(instance) && rule.check_loading(route) && route_rules.judge(route);
    }

    // Unassigns requests, and with them as many more as their routes need to lose to be feasible again.
    void remove(std::span<const int> requests) {
        routes_.clear();
        for (const int request : requests) {
            const int index = solution.route_of[request];
            if (std::ranges::count(routes_, index) == 0) routes_.push_back(index);
            unassign(request);
        }
        for (const int index : routes_) {
            Route& route = solution.begin_edit(index);
            drop_unassigned(route);
            if (!route.refresh(instance) || !(Rule::kSurvivesRemoval || rule.check_loading(route)))
                trim(route);
            solution.end_edit(index);
        }
    }

    // Takes one more request off each forbidden route if that makes it allowed, and at times as many as it
    // takes. Requests that must ride together can then leave their route together.
    void remove_stranded() {
        for (const int index : routes_) {
            if (!solution.routes[index].forbidden) continue;
            Route& route = solution.begin_edit(index);
            random.chance(kTrimChance) ? trim(route) : void(drop_one(route));
            solution.end_edit(index);
        }
    }

    // Adds as much of a route as is legal. Its requests must be unassigned, and its vehicle spare.
    void add(const CompactRoute& source) {
        const int index = solution.empty_route();
        const bool feasible = trial_.assign(instance, source) && rule.check_loading(trial_);
        if (source.extra_cost) route_rules.remember(trial_, *source.extra_cost);
        for (const int node : source.nodes) solution.route_of[instance.nodes[node].request] = index;
        std::erase_if(solution.unassigned, [&](int request) { return solution.route_of[request] >= 0; });
        if (!feasible || !route_rules.judge(trial_)) trim(trial_);
        solution.replace(index, trial_);
    }

    // The cheapest legal insertion into a route in use, if one adds less than `bound`. Each is overlooked
    // with the chance `blink`.
    Insertion cheapest(int request, double bound, double blink) {
        return route_rules.exist() ? cheapest_allowed(solution.routes, request, bound, blink)
                                   : cheapest_by_distance(request, bound, blink);
    }

    // The same without regard to route rules.
    Insertion cheapest_by_distance(int request, double bound, double blink) {
        InsertionSink sink{{.cost = bound}, random, blink};
        if constexpr (Cacheable<Rule>) {
            cache_.evaluate_insertions(rule, solution.routes, request, sink, near_routes(request));
        } else {
            for (int index = 0; index < std::ssize(solution.routes); ++index) {
                const Route& route = solution.routes[index];
                if (!route.empty()) rule.evaluate_insertions(route, index, request, sink);
            }
        }
        return sink.best;
    }

    // The cheapest legal insertion into one route, which need not be in the solution. It has the index 0.
    Insertion cheapest_in(const Route& route, int request, double bound = kInfinity) {
        return route_rules.exist() ? cheapest_allowed({&route, 1}, request, bound, 0)
                                   : cheapest_by_distance_in(route, request, bound);
    }

    // The same without regard to route rules.
    Insertion cheapest_by_distance_in(const Route& route, int request, double bound = kInfinity) {
        InsertionSink sink{{.cost = bound}, random};
        rule.evaluate_insertions(route, 0, request, sink);
        return sink.best;
    }

    // The cheapest legal insertion into a new route of this vehicle type.
    Insertion cheapest_alone(int vehicle, int request) {
        if (!WorkingDay<Rule> || route_rules.exist()) return cheapest_in(empty_routes_[vehicle], request);
        auto& known = alone_[vehicle];
        if (known.empty()) known.resize(instance.requests);
        if (!known[request]) known[request] = cheapest_in(empty_routes_[vehicle], request);
        return *known[request];
    }

    // A route of this vehicle type without stops.
    const Route& empty_route(int vehicle) const { return empty_routes_[vehicle]; }

    // Gives the solution an empty route of this vehicle type, and returns its index.
    int open(int vehicle) {
        const int index = solution.empty_route();
        solution.begin_edit(index) = empty_routes_[vehicle];
        solution.end_edit(index);
        return index;
    }

    // Inserts a request into any route, and returns whether it is still feasible. Only rounding can make it
    // not.
    bool insert_into(Route& route, int request, const Insertion& where) {
        return route.insert(instance, request, where) &&
               (!(where.repack || WorkingDay<Rule>) || rule.check_loading(route));
    }

    // Inserts a request that the caller has taken off the list of the unassigned. On failure it goes back.
    bool insert(int request, const Insertion& where) {
        Route& route = solution.begin_edit(where.route);
        const bool fits = insert_into(route, request, where);
        if (fits) {
            solution.route_of[request] = where.route;
        } else {
            unassign(request);
            drop_unassigned(route);
            if (!legal(route)) trim(route);
        }
        solution.end_edit(where.route);
        return fits;
    }

private:
    // A route's shortlist has the length kShortestList / u, for u uniform in (0, 1]. It is mostly short,
    // since the rules are slow, and at times long enough for a rule that allows few positions.
    static constexpr double kShortestList = 3, kLongestList = 1000;
    static constexpr double kTrimChance = 0.25;
    static constexpr int kManyRoutes = 10;
    static constexpr std::size_t kNearStops = 12;
    static constexpr double kAllRoutesChance = 0.1;

    // Flags the routes that stop near a request's stops. Scans are dear on a working day, so there it mostly
    // does, if there are many routes. Otherwise it returns null.
    const char* near_routes(int request) {
        if (!WorkingDay<Rule> || solution.vehicles < kManyRoutes || random.chance(kAllRoutesChance))
            return nullptr;
        // The first flag is for the requests that are on no route.
        near_.assign(solution.routes.size() + 1, 0);
        for (const int side : {0, 1}) {
            const auto& nearest = removal.neighbours(instance.stop_of(request, side));
            for (const int node : std::span(nearest).first(std::min(kNearStops, nearest.size())))
                near_[solution.route_of[node < instance.requests ? node : node - instance.requests] + 1] = 1;
        }
        return near_.data() + 1;
    }

    // Shortlists the shortest insertions into each route, and asks the route rules about them in order.
    Insertion cheapest_allowed(std::span<const Route> routes, int request, double bound, double blink) {
        const auto length = static_cast<std::size_t>(std::min(kLongestList, kShortestList / random.unit()));
        candidates_.clear();
        for (int index = 0; index < std::ssize(routes); ++index) {
            const Route& route = routes[index];
            if (route.empty() && routes.data() == solution.routes.data()) continue;
            // An insertion can save at most the extra cost that the route has now.
            shortlist_.clear();
            InsertionSink sink{{.cost = bound + route.extra_cost}, random, 0, &shortlist_, length};
            rule.evaluate_insertions(route, index, request, sink);
            sink.sort_shortlist();
            candidates_.insert(candidates_.end(), shortlist_.begin(), shortlist_.end());
        }
        std::ranges::stable_sort(candidates_, {}, &Insertion::cost);
        Insertion best{.cost = bound};
        std::size_t allowed = 0;
        for (Insertion candidate : candidates_) {
            const Route& route = routes[candidate.route];
            if (candidate.cost - route.extra_cost >= best.cost || random.chance(blink)) continue;
            const double extra_cost = route_rules.extra_cost_with(route, request, candidate);
            candidate.cost += extra_cost - route.extra_cost;
            if (candidate.cost < best.cost) best = candidate;
            if (extra_cost < kInfinity && ++allowed == 2 * length) break;
        }
        return best;
    }

    void unassign(int request) {
        solution.route_of[request] = -1;
        solution.unassigned.push_back(request);
    }

    void drop_unassigned(Route& route) {
        const auto end = route.visits.end() - 1;
        const auto unassigned = [&](const Visit& visit) { return solution.route_of[visit.request] < 0; };
        route.visits.erase(std::remove_if(route.visits.begin() + 1, end, unassigned), end);
    }

    // Unassigns one request without which the route is legal, if there is one.
    bool drop_one(Route& route) {
        for (int turn = 0, first = random.below(route.stops()); turn < route.stops(); ++turn) {
            const Visit& dropped = route.visits[1 + (first + turn) % route.stops()];
            if (!dropped.is_pickup()) continue;
            shortened_ = route;
            std::erase_if(shortened_.visits,
                          [&](const Visit& visit) { return visit.request == dropped.request; });
            if (!legal(shortened_)) continue;
            unassign(dropped.request);
            std::swap(route, shortened_);
            return true;
        }
        return false;
    }

    // Unassigns random requests of a route until it is legal.
    void trim(Route& route) {
        if (route_rules.exist() && drop_one(route)) return;
        while (!route.empty()) {
            unassign(route.visits[random.between(1, route.stops())].request);
            drop_unassigned(route);
            if (legal(route)) return;
        }
    }

    std::vector<Route> empty_routes_;  // by vehicle type
    std::vector<int> routes_;          // those of the last removal
    std::vector<Insertion> shortlist_, candidates_;
    // By vehicle type and request: the answers of `cheapest_alone`.
    std::vector<std::vector<std::optional<Insertion>>> alone_{instance.vehicle_types.size()};
    std::vector<char> near_;
    Route trial_, shortened_;
    InsertionCache cache_{Cacheable<Rule> ? instance.requests : 0};
};

}  // namespace stackroute::heuristic
