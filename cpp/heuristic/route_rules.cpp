#include "heuristic/route_rules.hpp"

#include <algorithm>
#include <bit>

namespace stackroute::heuristic {
namespace {

constexpr std::size_t kAnswersPerRequest = 1 << 12, kMostAnswers = 1 << 19;

std::vector<int> path_of(const Route& route) {
    std::vector<int> path(route.visits.size());
    std::ranges::transform(route.visits, path.begin(), &Visit::node);
    return path;
}

}  // namespace

RouteRules::RouteRules(const Instance& instance, StopToken& stop) : instance_(instance), stop_(stop) {
    if (instance.extra_cost)
        answers_.resize(std::bit_ceil(std::min(kAnswersPerRequest * instance.requests, kMostAnswers)));
}

template <class MakePath>
double RouteRules::look_up(std::uint64_t key, MakePath make_path) {
    Answer& answer = answers_[key & (answers_.size() - 1)];
    if (answer.key != key) {
        if (stop_.stopped()) return kInfinity;
        answer = {key, instance_.extra_cost(make_path()).value_or(kInfinity)};
    }
    return answer.extra_cost;
}

bool RouteRules::judge_by_rules(Route& route) {
    const double extra_cost = route.empty() ? 0 : look_up(route.key, [&] { return path_of(route); });
    route.forbidden = extra_cost == kInfinity;
    route.extra_cost = route.forbidden ? 0 : extra_cost;
    return !route.forbidden;
}

double RouteRules::extra_cost_with(const Route& route, int request, const Insertion& where) {
    return look_up(route.key_with(instance_, request, where), [&] {
        std::vector<int> path = path_of(route);
        path.insert(path.begin() + where.delivery_after + 1, instance_.delivery_of(request));
        path.insert(path.begin() + where.pickup_after + 1, request);
        return path;
    });
}

void RouteRules::remember(const Route& route, double extra_cost) {
    if (exist()) answers_[route.key & (answers_.size() - 1)] = {route.key, extra_cost};
}

}  // namespace stackroute::heuristic
