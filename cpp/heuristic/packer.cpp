#include "heuristic/packer.hpp"

#include <algorithm>

namespace stackroute::heuristic {
namespace {

constexpr int kStepsPerStop = 3, kSpareSteps = 100;

}  // namespace

Packer::Packer(const Instance& instance)
    : instance_(instance), due_(instance.requests()), stowed_in_(instance.requests()) {}

bool Packer::pack(Route& route) {
    const auto& hold = instance_.vehicles[route.vehicle].hold;
    const int last = route.stops();
    piles_.resize(hold.size());
    for (std::size_t index = 0; index < hold.size(); ++index) {
        piles_[index].items.clear();
        piles_[index].load = 0, piles_[index].wall = hold[index].min_capacity;
    }
    for (int position = 1; position <= last; ++position)
        due_[request_of(route.visits[position].node)] = position;
    trail_.clear();
    steps_.resize(last + 2);
    steps_[0].leave = route.visits[0].leave;
    steps_[1].tried = 0;

    int steps_left = kStepsPerStop * last + kSpareSteps;
    for (int position = 1; position <= last;) {
        if (advance(route, position)) {
            if (--steps_left < 0) return false;
            steps_[++position].tried = 0;
        } else {
            if (--position == 0) return false;
            undo(position);
        }
    }
    for (int position = 1; position <= last; ++position) {
        route.visits[position].compartment = steps_[position].compartment;
        route.visits[position].moved = steps_[position].moved;
    }
    return true;
}

bool Packer::packs_with(const Route& route, int request, const Insertion& where) {
    trial_ = route;
    return trial_.insert(instance_, request, where) && pack(trial_);
}

std::vector<int> Packer::rehandled_at(int position) const {
    const Step& step = steps_[position];
    std::vector<int> requests;
    if (step.moved == 0) return requests;
    for (int offset = step.moved; offset >= 0; --offset) {
        const int request = trail_[step.trail + offset];
        if (due_[request] != position) requests.push_back(request);
    }
    return requests;
}

// Takes the next untried choice at a position that works.
bool Packer::advance(const Route& route, int position) {
    const Vehicle& vehicle = instance_.vehicles[route.vehicle];
    const Visit& visit = route.visits[position];
    int& tried = steps_[position].tried;
    if (is_pickup(visit.node)) {
        const int count = static_cast<int>(piles_.size()), first = visit.compartment % count;
        while (tried < count) {
            const int compartment = (first + tried++) % count;
            if (!repeats_empty_pile(vehicle, first, compartment) && load(route, position, compartment))
                return true;
        }
        return false;
    }
    const int request = request_of(visit.node);
    const auto& items = piles_[stowed_in_[request]].items;
    const int above = static_cast<int>(std::find(items.rbegin(), items.rend(), request) - items.rbegin());
    const bool preventive = vehicle.hold[stowed_in_[request]].access == Access::preventive;
    const int choices = preventive && above > 0 ? static_cast<int>(items.size()) - above : 1;
    const int first = std::clamp(visit.moved - above, 0, choices - 1);
    while (tried < choices) {
        if (unload(route, position, above, above + (first + tried++) % choices)) return true;
    }
    return false;
}

bool Packer::repeats_empty_pile(const Vehicle& vehicle, int first, int compartment) const {
    if (!piles_[compartment].items.empty()) return false;
    for (int other = first; other != compartment; other = (other + 1) % static_cast<int>(piles_.size())) {
        if (piles_[other].items.empty() && vehicle.hold[other].kind == vehicle.hold[compartment].kind &&
            piles_[other].wall == piles_[compartment].wall) {
            return true;
        }
    }
    return false;
}

bool Packer::load(const Route& route, int position, int compartment) {
    const Vehicle& vehicle = instance_.vehicles[route.vehicle];
    const Compartment& rules = vehicle.hold[compartment];
    const int request = request_of(route.visits[position].node);
    Pile& pile = piles_[compartment];
    const double load = pile.load + instance_.size(request);
    if (load > rules.capacity || !instance_.admits(rules, request)) return false;
    if (rules.access == Access::lifo && !pile.items.empty() && due_[pile.items.back()] < due_[request])
        return false;
    if (load > pile.wall) {
        double walls = 0;
        for (const Pile& other : piles_) walls += &other == &pile ? load : other.wall;
        if (walls > vehicle.capacity) return false;
    }
    if (instance_.clashes.size() > 1 &&
        std::ranges::any_of(pile.items, [&](int other) { return instance_.clash(request, other); })) {
        return false;
    }
    if (!leaves_in_time(route, position, 0)) return false;
    record(position, compartment, pile.items.size());
    pile.items.push_back(request);
    pile.load = load, pile.wall = std::max(pile.wall, load);
    stowed_in_[request] = compartment;
    return true;
}

// The item lies `depth` below the top, and the `moved` highest of the others come out with it.
bool Packer::unload(const Route& route, int position, std::size_t depth, std::size_t moved) {
    const Vehicle& vehicle = instance_.vehicles[route.vehicle];
    const int request = request_of(route.visits[position].node), compartment = stowed_in_[request];
    Pile& pile = piles_[compartment];
    auto& items = pile.items;
    const std::size_t kept = items.size() - 1 - moved;
    const bool rehandles = moved > 0 && vehicle.hold[compartment].access != Access::free;
    double size = 0;
    if (rehandles) {
        int last_due = 0;
        for (std::size_t index = kept; index < items.size(); ++index) {
            if (items[index] != request) size += instance_.size(items[index]);
            last_due = std::max(last_due, due_[items[index]]);
        }
        // An item that would go back to the bottom need not come out.
        if (moved > depth && due_[items[kept]] == last_due) return false;
    }
    if (!leaves_in_time(route, position, vehicle.rehandle_time * size)) return false;
    record(position, compartment, kept);
    items.erase(items.end() - 1 - depth);
    pile.load = items.empty() ? 0 : pile.load - instance_.size(request);
    if (rehandles) {
        steps_[position].moved = static_cast<int>(moved);
        std::sort(items.begin() + kept, items.end(),
                  [&](int one, int other) { return due_[one] > due_[other]; });
    }
    return true;
}

bool Packer::leaves_in_time(const Route& route, int position, double extra_time) {
    if (!instance_.timed) return true;
    const Visit& visit = route.visits[position];
    const Node& node = instance_.nodes[visit.node];
    const double start =
        std::max(node.early, steps_[position - 1].leave + route.visits[position - 1].leg_time);
    steps_[position].leave = start + node.service + extra_time;
    return start <= node.late && steps_[position].leave + visit.leg_time <= route.visits[position + 1].latest;
}

// Saves a pile, of which the lowest `kept` items are about to stay as they are.
void Packer::record(int position, int compartment, std::size_t kept) {
    const Pile& pile = piles_[compartment];
    Step& step = steps_[position];
    step.compartment = compartment, step.moved = 0, step.kept = kept, step.trail = trail_.size();
    step.load = pile.load, step.wall = pile.wall;
    for (std::size_t index = kept; index < pile.items.size(); ++index) trail_.push_back(pile.items[index]);
}

void Packer::undo(int position) {
    const Step& step = steps_[position];
    Pile& pile = piles_[step.compartment];
    pile.items.resize(step.kept);
    for (std::size_t index = step.trail; index < trail_.size(); ++index) pile.items.push_back(trail_[index]);
    trail_.resize(step.trail);
    pile.load = step.load, pile.wall = step.wall;
}

}  // namespace stackroute::heuristic
