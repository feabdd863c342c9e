#include "heuristic/route.hpp"

#include <algorithm>

#include "heuristic/random.hpp"

namespace stackroute::heuristic {
namespace {

Visit visit_to(const Instance& instance, int node, int compartment = 0) {
    return {.node = node, .place = instance.nodes[node].place, .compartment = compartment};
}

}  // namespace

void Route::clear(const Instance& instance, int new_vehicle) {
    visits.resize(2);
    set_vehicle(instance, new_vehicle);
    refresh(instance);
}

void Route::set_vehicle(const Instance& instance, int new_vehicle) {
    vehicle = new_vehicle;
    const int start = instance.start_of(vehicle);
    visits.front() = visit_to(instance, start);
    visits.front().leave = instance.nodes[start].early;
    visits.back() = visit_to(instance, start + 1);
    visits.back().latest = instance.nodes[start + 1].late;
}

bool Route::assign(const Instance& instance, const Tour& tour) {
    visits.resize(tour.nodes.size() + 2);
    set_vehicle(instance, tour.vehicle);
    for (std::size_t index = 0; index < tour.nodes.size(); ++index) {
        visits[index + 1] = visit_to(instance, tour.nodes[index], tour.compartments[index]);
        visits[index + 1].moved = tour.moved[index];
    }
    return refresh(instance);
}

bool Route::insert(const Instance& instance, int request, const Insertion& where) {
    const int pickup = where.pickup_after + 1, delivery = where.delivery_after + 2;
    key -= key_of_leg(where.pickup_after);
    if (where.delivery_after != where.pickup_after) key -= key_of_leg(where.delivery_after);
    visits.resize(visits.size() + 2);
    const auto begin = visits.begin();
    std::copy_backward(begin + delivery - 1, visits.end() - 2, visits.end());
    std::copy_backward(begin + pickup, begin + delivery - 1, begin + delivery);
    visits[pickup] = visit_to(instance, pickup_of(request), where.compartment);
    visits[delivery] = visit_to(instance, delivery_of(request), where.compartment);
    const double before = distance;
    for (const int position : {pickup - 1, pickup, delivery - 1, delivery}) {
        distance -= visits[position].leg;
        measure_leg(instance, position);
        distance += visits[position].leg;
        key += key_of_leg(position);
    }
    if (!(before / 2 <= distance)) {
        // A huge leg has gone, and the digits of the others with it.
        distance = 0;
        for (int position = 0; position <= stops(); ++position) distance += visits[position].leg;
    }
    if (delivery == pickup + 1) key -= key_of_leg(pickup);
    return propagate(instance, pickup, delivery);
}

bool Route::refresh(const Instance& instance) {
    const int last = stops();
    double total = 0;
    std::uint64_t keys = 0;
    for (int position = 0; position <= last; ++position) {
        measure_leg(instance, position);
        total += visits[position].leg;
        keys += key_of_leg(position);
    }
    distance = total, key = keys;
    if (!propagate(instance, 1, last)) return false;
    return !instance.pickups_first || std::all_of(visits.begin() + 1, visits.begin() + 1 + requests(),
                                                  [](const Visit& visit) { return is_pickup(visit.node); });
}

Tour Route::tour(const Instance& instance) const {
    Tour tour{vehicle, {}, {}, {}, cost(instance)};
    for (auto* column : {&tour.nodes, &tour.compartments, &tour.moved}) column->reserve(stops());
    for (int position = 1; position <= stops(); ++position) {
        tour.nodes.push_back(visits[position].node);
        tour.compartments.push_back(visits[position].compartment);
        tour.moved.push_back(visits[position].moved);
    }
    return tour;
}

std::uint64_t Route::key_of_leg(int position) const {
    return Random(static_cast<std::uint64_t>(visits[position].node) << 32 | visits[position + 1].node).bits();
}

void Route::measure_leg(const Instance& instance, int position) {
    Visit& visit = visits[position];
    visit.leg = instance.distance(visit.place, visits[position + 1].place);
    if (instance.timed) visit.leg_time = instance.duration(visit.place, visits[position + 1].place);
}

// Only the visits from `first` to `last` are new or carry another load.
bool Route::propagate(const Instance& instance, int first, int last) {
    const Vehicle& limits = instance.vehicles[vehicle];
    const Node* nodes = instance.nodes.data();
    bool feasible = true;
    double load = visits[first - 1].load, weight = visits[first - 1].weight;
    for (int position = first; position <= last; ++position) {
        Visit& visit = visits[position];
        visit.load = load += nodes[visit.node].size;
        visit.weight = weight += nodes[visit.node].weight;
        feasible &= (load <= limits.capacity) & (weight <= limits.max_weight);
    }
    if (!instance.timed) return feasible;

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
