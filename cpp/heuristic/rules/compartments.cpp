#include "heuristic/rules/compartments.hpp"

#include <numeric>

namespace stackroute::heuristic {
namespace {

// Packing anew costs several scans, so it is tried only now and then while the item fits without.
constexpr double kRestowChance = 0.1;
constexpr std::size_t kRestowTries = 3;

struct Passage {
    const char* blocked;
    int compartment;
    bool stacked;
    int above = 0;

    bool loads_after(int position) { return above = 0, !blocked[position]; }
    bool passes(int position, const Visit& visit) {
        if (stacked && visit.compartment == compartment) above += is_pickup(visit.node) ? 1 : -1;
        return above >= 0 && !blocked[position];
    }
    bool unloads() const { return above == 0; }
};

}  // namespace

bool CompartmentRule::covers(const Instance& instance) {
    // Without windows the time that rehandling takes is of no account.
    return !instance.timed || std::ranges::all_of(instance.vehicles, [](const Vehicle& vehicle) {
        return vehicle.rehandle_time == 0 || std::ranges::all_of(vehicle.hold, [](const Compartment& part) {
                   return part.access == Access::free || part.access == Access::lifo;
               });
    });
}

void CompartmentRule::offer(const Route& route, int index, int request, Cheapest& sink) {
    offer_in_place(route, index, request, sink);
    if (instance_.vehicles[route.vehicle].hold.size() == 1 || route.empty()) return;
    if (sink.bound() == kInfinity || sink.random.chance(kRestowChance)) {
        offer_restowed(route, index, request, sink, kRestowTries);
    }
}

void CompartmentRule::offer_in_place(const Route& route, int index, int request, Cheapest& sink) {
    const Vehicle& vehicle = instance_.vehicles[route.vehicle];
    const int count = static_cast<int>(vehicle.hold.size());
    measure_walls(route);
    const double spare = vehicle.capacity - std::accumulate(walls_.begin(), walls_.end(), 0.0);
    int unused_kind = -1;
    // Ties go to the compartment scanned first, so that one is drawn.
    for (int turn = 0, first = sink.random.below(count); turn < count; ++turn) {
        const int compartment = (first + turn) % count;
        const Compartment& rules = vehicle.hold[compartment];
        if (!instance_.admits(rules, request)) continue;
        if (!in_use_[compartment] && std::exchange(unused_kind, rules.kind) == rules.kind) continue;
        mark_blocked(route, request, compartment, std::min(rules.capacity, walls_[compartment] + spare));
        const bool stacked = rules.access == Access::lifo ||
                             (rules.access != Access::free && instance_.timed && vehicle.rehandle_time > 0);
        scanner_.scan(route, request, {.route = index, .compartment = compartment},
                      Passage{blocked_.data(), compartment, stacked}, sink);
    }
}

void CompartmentRule::offer_restowed(const Route& route, int index, int request, Cheapest& sink,
                                     std::size_t tries) {
    const auto& hold = instance_.vehicles[route.vehicle].hold;
    if (std::ranges::none_of(hold, [&](const Compartment& part) { return instance_.admits(part, request); }))
        return;
    shortlist_.clear();
    Shortlist cheaper{shortlist_, sink.bound(), tries};
    const Insertion where{.route = index, .compartment = sink.random.below(hold.size()), .restow = true};
    scanner_.scan(route, request, where, OpenPassage{}, cheaper);
    cheaper.finish();
    for (const Insertion& insertion : shortlist_) {
        if (insertion.cost >= sink.bound()) return;
        if (packer_.packs_with(route, request, insertion)) sink.take(insertion);
    }
}

void CompartmentRule::measure_walls(const Route& route) {
    const auto& hold = instance_.vehicles[route.vehicle].hold;
    loads_.assign(hold.size(), 0);
    in_use_.assign(hold.size(), false);
    walls_.clear();
    for (const Compartment& compartment : hold) walls_.push_back(compartment.min_capacity);
    for (int position = 1; position <= route.stops(); ++position) {
        const Visit& visit = route.visits[position];
        const double load = loads_[visit.compartment] += instance_.nodes[visit.node].size;
        walls_[visit.compartment] = std::max(walls_[visit.compartment], load);
        in_use_[visit.compartment] = true;
    }
}

void CompartmentRule::mark_blocked(const Route& route, int request, int compartment, double limit) {
    const int last = route.stops();
    const bool clashes = instance_.clashes.size() > 1;
    blocked_.resize(last + 1);
    char* blocked = blocked_.data();
    double load = instance_.size(request);
    int foes = 0;
    blocked[0] = load > limit;
    for (int position = 1; position <= last; ++position) {
        const Visit& visit = route.visits[position];
        const bool inside = visit.compartment == compartment;
        load += inside * instance_.nodes[visit.node].size;
        if (clashes && inside && instance_.clash(request, request_of(visit.node))) {
            foes += is_pickup(visit.node) ? 1 : -1;
        }
        blocked[position] = (load > limit) | (foes > 0);
    }
}

}  // namespace stackroute::heuristic
