#include "heuristic/packer.hpp"

#include <algorithm>

namespace stackroute::heuristic {
namespace {

constexpr int kStepsPerStop = 3, kSpareSteps = 100;

}  // namespace

Packer::Packer(const Instance& instance)
    : instance_(instance), due_(instance.requests), compartment_of_(instance.requests) {}

bool Packer::pack(Route& route) {
    const auto& hold = instance_.vehicle_types[route.vehicle].compartments;
    const int last = route.stops();
    contents_.resize(hold.size());
    for (std::size_t index = 0; index < hold.size(); ++index) {
        contents_[index].items.clear();
        contents_[index].load = 0, contents_[index].peak = hold[index].min_capacity;
    }
    // What stays on board comes out all at once.
    const int end = last + 1 - route.unloads;
    for (int position = 1; position <= last; ++position)
        due_[route.visits[position].request] = std::min(position, end);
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
        route.visits[position].rehandled = steps_[position].rehandled;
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
    if (step.rehandled == 0) return requests;
    for (int offset = step.rehandled; offset >= 0; --offset) {
        const int request = trail_[step.trail + offset];
        if (due_[request] != position) requests.push_back(request);
    }
    return requests;
}

// Takes the next untried choice at a position that works.
bool Packer::advance(const Route& route, int position) {
    const VehicleType& vehicle = instance_.vehicle_types[route.vehicle];
    const Visit& visit = route.visits[position];
    int& tried = steps_[position].tried;
    if (visit.is_pickup()) {
        const int count = static_cast<int>(contents_.size()), first = visit.compartment % count;
        while (tried < count) {
            const int compartment = (first + tried++) % count;
            if (!repeats_empty_compartment(vehicle, first, compartment) && load(route, position, compartment))
                return true;
        }
        return false;
    }
    const int request = visit.request;
    const auto& items = contents_[compartment_of_[request]].items;
    const int above = static_cast<int>(std::find(items.rbegin(), items.rend(), request) - items.rbegin());
    const bool preventive = rehandles_preventively(vehicle.compartments[compartment_of_[request]].access);
    const int choices = preventive && above > 0 ? static_cast<int>(items.size()) - above : 1;
    const int first = std::clamp(visit.rehandled - above, 0, choices - 1);
    while (tried < choices) {
        if (unload(route, position, above, above + (first + tried++) % choices)) return true;
    }
    return false;
}

bool Packer::repeats_empty_compartment(const VehicleType& vehicle, int first, int compartment) const {
    if (!contents_[compartment].items.empty()) return false;
    for (int other = first; other != compartment; other = (other + 1) % static_cast<int>(contents_.size())) {
        if (contents_[other].items.empty() &&
            vehicle.compartments[other].group == vehicle.compartments[compartment].group &&
            contents_[other].peak == contents_[compartment].peak) {
            return true;
        }
    }
    return false;
}

bool Packer::load(const Route& route, int position, int compartment) {
    const VehicleType& vehicle = instance_.vehicle_types[route.vehicle];
    const Compartment& rules = vehicle.compartments[compartment];
    const int request = route.visits[position].request;
    Contents& contents = contents_[compartment];
    const double load = contents.load + instance_.size[request];
    if (load > rules.capacity || !instance_.admits(rules, request)) return false;
    if (is_stack(rules.access) && !contents.items.empty() && due_[contents.items.back()] < due_[request])
        return false;
    if (is_queue(rules.access) && !contents.items.empty() && due_[contents.items.back()] > due_[request])
        return false;
    if (load > contents.peak) {
        double peaks = 0;
        for (const Contents& other : contents_) peaks += &other == &contents ? load : other.peak;
        if (peaks > vehicle.capacity) return false;
    }
    if (instance_.goods_matter() && std::ranges::any_of(contents.items, [&](int other) {
            return instance_.incompatible(request, other);
        })) {
        return false;
    }
    if (!leaves_in_time(route, position, 0)) return false;
    record(position, compartment, contents.items.size());
    contents.items.push_back(request);
    contents.load = load, contents.peak = std::max(contents.peak, load);
    compartment_of_[request] = compartment;
    return true;
}

// The item lies `depth` below the top, and the `moved` highest of the others come out with it.
bool Packer::unload(const Route& route, int position, std::size_t depth, std::size_t moved) {
    const VehicleType& vehicle = instance_.vehicle_types[route.vehicle];
    const int request = route.visits[position].request, compartment = compartment_of_[request];
    Contents& contents = contents_[compartment];
    auto& items = contents.items;
    const std::size_t kept = items.size() - 1 - moved;
    const bool rehandling = moved > 0 && rehandles(vehicle.compartments[compartment].access) &&
                            position + route.unloads <= route.stops();
    double size = 0;
    if (rehandling) {
        int last_due = 0;
        for (std::size_t index = kept; index < items.size(); ++index) {
            if (items[index] != request) size += instance_.size[items[index]];
            last_due = std::max(last_due, due_[items[index]]);
        }
        // An item that would go back to the bottom need not come out.
        if (moved > depth && due_[items[kept]] == last_due) return false;
    }
    if (!leaves_in_time(route, position, vehicle.rehandle_time * size)) return false;
    record(position, compartment, kept);
    items.erase(items.end() - 1 - depth);
    contents.load = items.empty() ? 0 : contents.load - instance_.size[request];
    if (rehandling) {
        steps_[position].rehandled = static_cast<int>(moved), steps_[position].rehandled_size = size;
        std::sort(items.begin() + kept, items.end(),
                  [&](int one, int other) { return due_[one] > due_[other]; });
    }
    return true;
}

bool Packer::leaves_in_time(const Route& route, int position, double extra_time) {
    if (!instance_.has_deadlines) return true;
    const Visit& visit = route.visits[position];
    const Node& node = instance_.nodes[visit.node];
    const double start =
        std::max(node.early, steps_[position - 1].leave + route.visits[position - 1].leg_time);
    steps_[position].leave = start + node.service + extra_time;
    return start <= node.late && steps_[position].leave + visit.leg_time <= route.visits[position + 1].latest;
}

// Saves a compartment's contents, of which the lowest `kept` items are about to stay as they are.
void Packer::record(int position, int compartment, std::size_t kept) {
    const Contents& contents = contents_[compartment];
    Step& step = steps_[position];
    step.compartment = compartment, step.rehandled = 0, step.kept = kept, step.trail = trail_.size();
    step.load = contents.load, step.peak = contents.peak, step.rehandled_size = 0;
    for (std::size_t index = kept; index < contents.items.size(); ++index)
        trail_.push_back(contents.items[index]);
}

void Packer::undo(int position) {
    const Step& step = steps_[position];
    Contents& contents = contents_[step.compartment];
    contents.items.resize(step.kept);
    for (std::size_t index = step.trail; index < trail_.size(); ++index)
        contents.items.push_back(trail_[index]);
    trail_.resize(step.trail);
    contents.load = step.load, contents.peak = step.peak;
}

}  // namespace stackroute::heuristic
