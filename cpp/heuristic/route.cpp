#include "heuristic/route.hpp"

#include <algorithm>

#include "heuristic/random.hpp"

namespace stackroute::heuristic {
namespace {

std::uint64_t key_of_leg(int tail, int head) {
    return Random(static_cast<std::uint64_t>(tail) << 32 | head).bits();
}

}  // namespace

int Route::position_of(int node) const {
    return static_cast<int>(std::ranges::find(visits, node, &Visit::node) - visits.begin());
}

std::uint64_t Route::key_with(const Instance& instance, int request, const Insertion& where) const {
    const auto change = [](int before, int node, int after) {
        return key_of_leg(before, node) + key_of_leg(node, after) - key_of_leg(before, after);
    };
    const int i = where.pickup_after, j = where.delivery_after;
    return key + change(visits[i].node, request, visits[i + 1].node) +
           change(i == j ? request : visits[j].node, instance.delivery_of(request), visits[j + 1].node);
}

void Route::clear(const Instance& instance, int new_vehicle) {
    visits.resize(2);
    set_vehicle(instance, new_vehicle);
    refresh(instance);
}

void Route::set_vehicle(const Instance& instance, int new_vehicle) {
    vehicle = new_vehicle;
    const int start = instance.vehicle_types[vehicle].start, end = instance.vehicle_types[vehicle].end;
    visits.front() = Visit::to(instance, start);
    visits.front().leave = instance.nodes[start].early;
    visits.back() = Visit::to(instance, end);
    visits.back().latest = instance.nodes[end].late;
}

bool Route::assign(const Instance& instance, const CompactRoute& source) {
    visits.resize(source.nodes.size() + 2);
    set_vehicle(instance, source.vehicle);
    for (std::size_t index = 0; index < source.nodes.size(); ++index) {
        visits[index + 1] = Visit::to(instance, source.nodes[index], source.compartments[index]);
        visits[index + 1].rehandled = source.rehandled[index];
    }
    return refresh(instance);
}

bool Route::insert(const Instance& instance, int request, const Insertion& where) {
    const int pickup = where.pickup_after + 1, delivery = where.delivery_after + 2;
    if (!instance.is_working_day) key = key_with(instance, request, where);
    visits.resize(visits.size() + 2);
    const auto begin = visits.begin();
    std::copy_backward(begin + delivery - 1, visits.end() - 2, visits.end());
    std::copy_backward(begin + pickup, begin + delivery - 1, begin + delivery);
    visits[pickup] = Visit::to(instance, request, where.compartment);
    visits[delivery] = Visit::to(instance, instance.delivery_of(request), where.compartment);
    if (instance.is_working_day) return refresh_day(instance);
    const double before = distance;
    for (const int position : {pickup - 1, pickup, delivery - 1, delivery}) {
        distance -= visits[position].leg;
        measure_leg(instance, position);
        distance += visits[position].leg;
    }
    if (!(before / 2 <= distance)) {
        // Subtracting a very large arc cost loses precision, so sum the distance again.
        distance = 0;
        for (int position = 0; position <= stops(); ++position) distance += visits[position].leg;
    }
    running_cost = distance;
    return propagate(instance, pickup, delivery);
}

bool Route::refresh(const Instance& instance) {
    if (instance.is_working_day) return refresh_day(instance);
    const int last = stops();
    double total = 0;
    std::uint64_t keys = 0;
    for (int position = 0; position <= last; ++position) {
        measure_leg(instance, position);
        total += visits[position].leg;
        keys += key_of_leg(visits[position].node, visits[position + 1].node);
    }
    running_cost = distance = total, key = keys;
    if (!propagate(instance, 1, last)) return false;
    return !instance.pickups_first || std::all_of(visits.begin() + 1, visits.begin() + 1 + requests(),
                                                  [](const Visit& visit) { return visit.is_pickup(); });
}

// Travel depends on the vehicle here, and so does the place of a visit that is no stop.
bool Route::refresh_day(const Instance& instance) {
    const Travel& travel = instance.travel[vehicle];
    const Node* nodes = instance.nodes.data();
    const int last = stops();
    double length = 0, driving = 0;
    std::uint64_t keys = 0;
    bool staged = true, arrived = false;
    loads = unloads = 0;
    for (int position = 0; position <= last; ++position) {
        Visit &visit = visits[position], &next = visits[position + 1];
        const Node& node = nodes[next.node];
        keys += key_of_leg(visit.node, next.node);
        staged &= nodes[visit.node].stage <= node.stage;
        if (!node.is_stop) {
            next.place = (node.sign > 0 ? visits.front() : visits.back()).place;
            loads += node.sign > 0, unloads += node.sign < 0;
            visit.leg = visit.leg_time = 0;
            if (node.sign > 0 || std::exchange(arrived, true)) continue;
        }
        length += visit.leg = travel.distance(visit.place, next.place);
        driving += visit.leg_time = travel.time(visit.place, next.place);
    }
    distance = length, key = keys;
    running_cost = travel.cost(length, std::min(driving, std::numeric_limits<double>::max()));
    return propagate(instance, 1, last) && staged;
}

CompactRoute Route::compact(const Instance& instance) const {
    CompactRoute result{vehicle, {}, {}, {}, cost(instance), extra_cost};
    for (auto* column : {&result.nodes, &result.compartments, &result.rehandled}) column->reserve(stops());
    for (int position = 1; position <= stops(); ++position) {
        result.nodes.push_back(visits[position].node);
        result.compartments.push_back(visits[position].compartment);
        result.rehandled.push_back(visits[position].rehandled);
    }
    return result;
}

void Route::measure_leg(const Instance& instance, int position) {
    Visit& visit = visits[position];
    visit.leg = instance.distance(visit.place, visits[position + 1].place);
    if (instance.has_deadlines || instance.has_resources)
        visit.leg_time = instance.duration(visit.place, visits[position + 1].place);
}

bool Route::summarise_resources(const Instance& instance) {
    const resources::AllResources& limited = instance.resources[vehicle];
    const int count = stops() + 2;
    width_ = limited.width();
    segments_.resize(2 * count * width_);
    const Visit* path = visits.data();
    const Node* nodes = instance.nodes.data();
    limited.prefixes_and_suffixes(
        count, [=](int position) -> const Node& { return nodes[path[position].node]; },
        [=](int position) { return resources::Leg{path[position].leg, path[position].leg_time}; },
        segments_.data(), segments_.data() + count * width_);
    return limited.feasible(suffix(0));
}

// Only the visits from `first` to `last` are new or carry another load.
bool Route::propagate(const Instance& instance, int first, int last) {
    const double capacity = instance.vehicle_types[vehicle].capacity;
    const Node* nodes = instance.nodes.data();
    const double* load_change = instance.load_change.data();
    bool feasible = !instance.has_resources || summarise_resources(instance) || empty();
    double load = visits[first - 1].load;
    for (int position = first; position <= last; ++position) {
        Visit& visit = visits[position];
        visit.load = load += load_change[visit.node];
        feasible &= load <= capacity;
    }
    if (!instance.has_deadlines) return feasible;

    double time = visits[first - 1].leave;
    for (int position = first, end = stops() + 1; position <= end; ++position) {
        const Node& node = nodes[visits[position].node];
        time = std::max(node.early, time + visits[position - 1].leg_time);
        feasible &= time <= node.late;
        time += node.service;
        if (std::exchange(visits[position].leave, time) == time && position > last) break;
    }
    time = visits[last + 1].latest;
    for (int position = last; position > 0; --position) {
        Visit& visit = visits[position];
        const Node& node = nodes[visit.node];
        time = std::min(node.late, time - (visit.leg_time + node.service));
        if (std::exchange(visit.latest, time) == time && position < first) break;
    }
    return feasible || empty();
}

}  // namespace stackroute::heuristic
