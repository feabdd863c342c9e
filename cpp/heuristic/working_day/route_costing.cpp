#include "heuristic/working_day/route_costing.hpp"

#include <algorithm>

namespace stackroute::heuristic {
namespace {

// The most requests of a problem whose loadings the evaluator chooses.
constexpr int kSmallProblem = 6;
constexpr std::size_t kBeam = 200;

}  // namespace

RouteCosting::RouteCosting(const Instance& instance, std::size_t answers)
    : timetables(instance),
      instance_(instance),
      small_(instance.requests <= kSmallProblem),
      packer_(instance),
      evaluators_(instance.vehicle_types.size()),
      answers_(answers) {
    const bool conflicts = std::ranges::any_of(
        instance.incompatible_goods, [](const auto& row) { return std::ranges::count(row, 1) > 0; });
    for (const VehicleType& vehicle : instance.vehicle_types) {
        const auto& hold = vehicle.compartments;
        open_holds_.push_back(!conflicts && hold.size() == 1 && is_free(hold[0].access));
    }
}

bool RouteCosting::confirm(Route& route) {
    if (route.empty()) return true;
    const bool chooses = chooses_loading(route), packs = !chooses || !small_;
    if (packs && !can_load(route)) return false;
    if (!instance_.vehicle_types[route.vehicle].has_schedule) {
        answer_for(route.key) = {route.key, route.running_cost};
        return true;
    }
    // The cost of a packed loading depends on the compartments that the packer starts from.
    Answer uncached, &answer = chooses && packs ? uncached : answer_for(route.key);
    if (answer.key != route.key) answer = {route.key, route.running_cost + schedule_cost(route, packs)};
    if (answer.running_cost == kInfinity) return false;
    route.running_cost = answer.running_cost;
    return true;
}

double RouteCosting::running_cost_with(const Route& route, int request, const Insertion& where) {
    const std::uint64_t key = route.key_with(instance_, request, where);
    Answer& answer = answer_for(key);
    if (answer.key == key && (answer.running_cost == kInfinity || has_open_hold(route.vehicle)))
        return answer.running_cost;
    trial_ = route;
    if (!trial_.insert(instance_, request, where)) return (answer = {key, kInfinity}).running_cost;
    return confirm(trial_) ? trial_.running_cost : kInfinity;
}

double RouteCosting::running_cost_of_legal(Route& route) {
    if (confirm(route) || !instance_.vehicle_types[route.vehicle].has_schedule) return route.running_cost;
    return route.running_cost + schedule_cost(route, false);
}

std::vector<schedule::StopLoading> RouteCosting::loading(Route& route) {
    if (chooses_loading(route) && (small_ || !confirm(route))) return evaluate(route, false).loading;
    const bool packed = packer_.pack(route);
    std::vector<schedule::StopLoading> stops;
    for (int position = 1; position <= route.stops(); ++position) {
        stops.push_back({route.visits[position].compartment,
                         packed ? packer_.rehandled_at(position) : std::vector<int>{}});
    }
    return stops;
}

bool RouteCosting::chooses_loading(const Route& route) const {
    return instance_.vehicle_types[route.vehicle].schedule.chooses_loading;
}

double RouteCosting::schedule_cost(const Route& route, bool packed) {
    const model::ScheduleRules& rules = instance_.vehicle_types[route.vehicle].schedule;
    if (!rules.chooses_loading && rules.cost_per_duration == 0) {
        const Timetable& timetable = timetables.of_trial(route);
        if (timetable.has_schedule) return rules.cost_per_service * timetable.usage.handling;
    }
    const schedule::Evaluation found = evaluate(route, packed);
    return found.feasible ? found.cost : kInfinity;
}

bool RouteCosting::can_load(Route& route) {
    if (!has_open_hold(route.vehicle)) return packer_.pack(route);
    const Compartment& hold = instance_.vehicle_types[route.vehicle].compartments[0];
    return std::all_of(route.visits.begin() + 1, route.visits.end() - 1, [&](Visit& visit) {
        visit.compartment = 0;
        return !visit.is_pickup() || instance_.admits(hold, visit.request);
    });
}

// If the route has just been `packed`, the evaluator takes the packer's loading.
schedule::Evaluation RouteCosting::evaluate(const Route& route, bool packed) {
    const bool rehandles = packed && chooses_loading(route);
    const int last = route.stops();
    path_.resize(last + 2), approaches_.resize(last + 1);
    path_[0] = route.visits[0].node;
    for (int position = 1; position <= last + 1; ++position) {
        const Visit &before = route.visits[position - 1], &visit = route.visits[position];
        path_[position] = visit.node;
        approaches_[position - 1] = {before.leg_time, before.place != visit.place,
                                     rehandles && position <= last ? packer_.size_rehandled_at(position) : 0};
    }
    auto& evaluator = evaluators_[route.vehicle];
    if (!evaluator) evaluator.emplace(instance_, instance_.vehicle_types[route.vehicle]);
    return evaluator->evaluate(path_, approaches_, kBeam, never_, packed);
}

}  // namespace stackroute::heuristic
