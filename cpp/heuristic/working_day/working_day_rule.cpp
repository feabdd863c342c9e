#include "heuristic/working_day/working_day_rule.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace stackroute::heuristic {
namespace {

constexpr std::size_t kAnswersPerRequest = 1 << 11, kMostAnswers = 1 << 16;
// The due position of what stays on board.
constexpr int kNever = std::numeric_limits<int>::max();

// What a scan of one route may spend: its confirmations, those that succeed, and those that move other items.
struct Allowance {
    int tries, successes, repackings;
};
constexpr Allowance kUsual{16, 4, 4}, kThorough{100, 100, 100};
constexpr int kMostThorough = 10;  // requests

}  // namespace

WorkingDayRule::WorkingDayRule(const Instance& instance)
    : instance_(instance),
      scan_(instance),
      costing_(instance, std::bit_ceil(std::min(kAnswersPerRequest * instance.requests, kMostAnswers))),
      due_(instance.requests) {}

void WorkingDayRule::evaluate_insertions(const Route& route, int index, int request, InsertionSink& sink) {
    const auto& hold = instance_.vehicle_types[route.vehicle].compartments;
    const auto admits = [&](const Compartment& part) { return instance_.admits(part, request); };
    if (std::ranges::none_of(hold, admits)) return;
    scan_.begin(route, costing_.timetables.of(route, index), request, sink.bound());
    const int partner = instance_.delivery_of(request), last_stop = route.stops() - route.unloads;
    const bool picks_up = instance_.nodes[request].is_stop, delivers = instance_.nodes[partner].is_stop;
    const bool open = costing_.has_open_hold(route.vehicle);
    const bool can_repack = hold.size() > 1 || rehandles(hold[0].access);
    Allowance left = instance_.requests <= kMostThorough || sink.shortlist ? kThorough : kUsual;
    for (bool first = true; left.tries > 0 && left.successes > 0; first = false) {
        const auto candidate = scan_.next(sink.bound());
        if (!candidate) return;
        if (first && !(open && picks_up)) note_deliveries(route);
        const int i = route.loads + (picks_up ? candidate->pickup_after : 0);
        const int j = delivers ? route.loads + candidate->delivery_after : kNever - 1;
        Insertion where{.route = index, .pickup_after = i, .delivery_after = j};
        if (!open) where.compartment = compartment_in_place(route, request, i, j, sink.random);
        if (where.compartment < 0) {
            if (!can_repack || left.repackings-- <= 0) continue;
            do {
                where.compartment = sink.random.below(hold.size());
            } while (!admits(hold[where.compartment]));
        }
        if (!picks_up) where.pickup_after = load_position(route, request, where.compartment, j);
        if (!delivers) {
            // The order of the unloads is of no account, and one order gives equal routes equal keys.
            const auto unloads = std::span(route.visits).subspan(last_stop + 1, route.unloads);
            where.delivery_after =
                last_stop + static_cast<int>(std::ranges::count_if(
                                unloads, [&](const Visit& visit) { return visit.node < partner; }));
        }
        where.cost = costing_.running_cost_with(route, request, where) - route.running_cost;
        --left.tries, left.successes -= where.cost < kInfinity;
        if (where.cost < sink.bound()) sink.take(where);
    }
}

void WorkingDayRule::note_deliveries(const Route& route) {
    for (int position = 1; position <= route.stops(); ++position)
        due_[route.visits[position].request] = position + route.unloads > route.stops() ? kNever : position;
}

// Returns a compartment in which the item can ride from after position i to after j with no other item moved,
// or -1. It disregards movable walls, and takes the loads at the start to be in whichever order suits.
int WorkingDayRule::compartment_in_place(const Route& route, int request, int i, int j, Random& random) {
    const VehicleType& vehicle = instance_.vehicle_types[route.vehicle];
    const auto& hold = vehicle.compartments;
    const int count = static_cast<int>(hold.size());
    const bool rehandling_costs = vehicle.rehandle_time > 0 || vehicle.schedule.rehandle_cost > 0;
    const bool is_load = !instance_.nodes[request].is_stop, stays = j == kNever - 1;
    rooms_.resize(count), blocked_.resize(count);
    int usable = 0;
    for (int index = 0; index < count; ++index) {
        rooms_[index] = hold[index].capacity - instance_.size[request];
        usable += !(blocked_[index] = !instance_.admits(hold[index], request));
    }
    const auto block = [&](int index) { usable -= !std::exchange(blocked_[index], true); };
    for (int position = 1, last = std::min(j, route.stops()); position <= last && usable > 0; ++position) {
        const Visit& visit = route.visits[position];
        const int index = visit.compartment % count, due = due_[visit.request];
        rooms_[index] -= instance_.load_change[visit.node];
        if (!visit.is_pickup() || due <= i) continue;
        if (position > i && rooms_[index] < 0) block(index);
        if (instance_.incompatible(request, visit.request)) block(index);
        const int stage = instance_.nodes[visit.node].stage, own = instance_.nodes[request].stage;
        if ((is_load && stage == own) || (stays && due == kNever)) continue;
        const bool loaded_before = is_load ? stage < own : position <= i,
                   crosses = loaded_before == (due <= j);
        const model::Access access = hold[index].access;
        if (crosses ? is_stack(access) || (rehandles(access) && rehandling_costs) : is_queue(access))
            block(index);
    }
    // What is on board when the item comes in.
    for (int index = 0; index < count; ++index)
        rooms_[index] = hold[index].capacity - instance_.size[request];
    for (const Visit& visit : std::span(route.visits).subspan(1, usable > 0 ? i : 0))
        rooms_[visit.compartment % count] -= instance_.load_change[visit.node];
    for (int turn = 0, first = random.below(count); turn < count; ++turn) {
        const int index = (first + turn) % count;
        if (!blocked_[index] && rooms_[index] >= 0) return index;
    }
    return -1;
}

// The position after which an item is loaded at the start, if it is delivered after position j. A queue is
// loaded in the order of delivery, and all other compartments in reverse.
int WorkingDayRule::load_position(const Route& route, int request, int compartment, int j) const {
    const auto& hold = instance_.vehicle_types[route.vehicle].compartments;
    const bool queued = is_queue(hold[compartment].access);
    const int stage = instance_.nodes[request].stage;
    for (int position = 1; position <= route.loads; ++position) {
        const Visit& visit = route.visits[position];
        const int other = instance_.nodes[visit.node].stage;
        const bool alike = queued == is_queue(hold[visit.compartment % hold.size()].access);
        if (other > stage || (other == stage && alike && (due_[visit.request] > j) == queued))
            return position - 1;
    }
    return route.loads;
}

}  // namespace stackroute::heuristic
