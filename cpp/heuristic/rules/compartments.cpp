#include "heuristic/rules/compartments.hpp"

#include <numeric>

namespace stackroute::heuristic {
namespace {

// Packing anew costs several scans, so it is tried only now and then while the item fits without.
constexpr double kRepackChance = 0.1;
constexpr std::size_t kRepackTries = 3;

// The item rides only where its compartment has room for it, and in a stack it must be on top to come out.
struct LoadingFilter {
    const char* blocked;
    int compartment;
    bool stacked;
    int above = 0;

    bool loads_after(int position) { return above = 0, !blocked[position]; }
    bool passes(int position, const Visit& visit) {
        if (stacked && visit.compartment == compartment) above += visit.sign;
        return above >= 0 && !blocked[position];
    }
    bool unloads() const { return above == 0; }
};

}  // namespace

bool CompartmentRule::covers(const Instance& instance) {
    // Without windows the time that rehandling takes is of no account.
    return !instance.has_deadlines ||
           std::ranges::all_of(instance.vehicle_types, [](const VehicleType& vehicle) {
               return vehicle.rehandle_time == 0 ||
                      std::ranges::all_of(vehicle.compartments, [](const Compartment& part) {
                          return is_free(part.access) || is_stack(part.access);
                      });
           });
}

void CompartmentRule::evaluate_insertions(const Route& route, int index, int request, InsertionSink& sink) {
    evaluate_in_place(route, index, request, sink);
    if (instance_.vehicle_types[route.vehicle].compartments.size() == 1 || route.empty()) return;
    if (sink.bound() == kInfinity || sink.random.chance(kRepackChance)) {
        evaluate_repacked(route, index, request, sink, kRepackTries);
    }
}

void CompartmentRule::evaluate_in_place(const Route& route, int index, int request, InsertionSink& sink) {
    const VehicleType& vehicle = instance_.vehicle_types[route.vehicle];
    const int count = static_cast<int>(vehicle.compartments.size());
    measure_compartments(route);
    const double spare = vehicle.capacity - std::accumulate(sizes_.begin(), sizes_.end(), 0.0);
    int unused_group = -1;
    // Ties go to the compartment scanned first, so the scan starts at a random one.
    for (int turn = 0, first = sink.random.below(count); turn < count; ++turn) {
        const int compartment = (first + turn) % count;
        const Compartment& rules = vehicle.compartments[compartment];
        if (!instance_.admits(rules, request)) continue;
        if (!in_use_[compartment] && std::exchange(unused_group, rules.group) == rules.group) continue;
        mark_blocked(route, request, compartment, std::min(rules.capacity, sizes_[compartment] + spare));
        const bool stacked = is_stack(rules.access) || (rehandles(rules.access) && instance_.has_deadlines &&
                                                        vehicle.rehandle_time > 0);
        scanner_.scan(route, request, {.route = index, .compartment = compartment},
                      LoadingFilter{blocked_.data(), compartment, stacked}, sink);
    }
}

void CompartmentRule::evaluate_repacked(const Route& route, int index, int request, InsertionSink& sink,
                                        std::size_t tries) {
    const auto& hold = instance_.vehicle_types[route.vehicle].compartments;
    if (std::ranges::none_of(hold, [&](const Compartment& part) { return instance_.admits(part, request); }))
        return;
    shortlist_.clear();
    InsertionSink cheaper{sink.best, sink.random, 0, &shortlist_, tries};
    const Insertion where{.route = index, .compartment = sink.random.below(hold.size()), .repack = true};
    scanner_.scan(route, request, where, NoLoadingFilter{}, cheaper);
    cheaper.sort_shortlist();
    for (const Insertion& insertion : shortlist_) {
        if (insertion.cost >= sink.bound()) return;
        if (packer_.packs_with(route, request, insertion)) sink.take(insertion);
    }
}

void CompartmentRule::measure_compartments(const Route& route) {
    const auto& hold = instance_.vehicle_types[route.vehicle].compartments;
    loads_.assign(hold.size(), 0);
    in_use_.assign(hold.size(), false);
    sizes_.clear();
    for (const Compartment& compartment : hold) sizes_.push_back(compartment.min_capacity);
    const double* load_change = instance_.load_change.data();
    double *loads = loads_.data(), *sizes = sizes_.data();
    char* in_use = in_use_.data();
    for (const Visit& visit : std::span(route.visits).subspan(1, route.stops())) {
        const int compartment = visit.compartment;
        sizes[compartment] = std::max(sizes[compartment], loads[compartment] += load_change[visit.node]);
        in_use[compartment] = true;
    }
}

// Marks the positions after which the compartment has no room for the item, or holds incompatible goods.
void CompartmentRule::mark_blocked(const Route& route, int request, int compartment, double limit) {
    const int last = route.stops();
    blocked_.resize(last + 1);
    char* blocked = blocked_.data();
    const Visit* visits = route.visits.data();
    const double* load_change = instance_.load_change.data();
    double load = instance_.size[request];
    blocked[0] = load > limit;
    for (int position = 1; position <= last; ++position) {
        // Which visits use the compartment is hard to predict, so a table takes the place of a branch.
        static constexpr double kCounts[] = {0, 1};
        load += kCounts[visits[position].compartment == compartment] * load_change[visits[position].node];
        blocked[position] = load > limit;
    }
    if (!instance_.goods_matter()) return;
    const std::uint8_t* incompatible = instance_.incompatible_goods[instance_.goods[request]].data();
    const int* goods = instance_.goods.data();
    for (int position = 1, conflicts = 0; position <= last; ++position) {
        const Visit& visit = visits[position];
        conflicts += visit.sign * ((visit.compartment == compartment) & incompatible[goods[visit.request]]);
        blocked[position] |= conflicts > 0;
    }
}

}  // namespace stackroute::heuristic
