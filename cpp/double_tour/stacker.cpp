#include "double_tour/stacker.hpp"

#include <algorithm>

namespace stackroute::double_tour {
namespace {

constexpr std::size_t kMostRememberedBays = 500'000;

ItemSet where(const std::vector<bool>& flags, bool value) {
    ItemSet set;
    for (int item = 0; item < std::ssize(flags); ++item) {
        if (flags[item] == value) set = set.toggled(item);
    }
    return set;
}

}  // namespace

Stacker::Stacker(const PackingProblem& problem, StopToken& stop)
    : problem_(problem), stop_(stop), later_(problem.items.size()), loading_(problem.items.size()) {
    for (const PackingItem& item : problem.items) tolerated_.push_back(where(item.incompatible, false));
    for (const PackingCompartment& own : problem.compartments) {
        const auto twin = std::ranges::find(problem.compartments, own);
        empty_bays_.push_back(
            {where(own.accepts, true), 0, static_cast<int>(twin - problem.compartments.begin())});
    }
}

std::optional<std::vector<int>> Stacker::load(const std::vector<int>& outer_tour,
                                              const std::vector<int>& inner_tour) {
    const ItemSet all = ItemSet::all(static_cast<int>(outer_tour.size()));
    ItemSet later = all;
    for (int item : outer_tour) later_[item] = later = later.toggled(item);
    tour_ = inner_tour;
    bays_ = empty_bays_;
    refuted_.clear();
    deepest_ = 0;
    return place_from(0, all) ? std::optional(loading_) : std::nullopt;
}

bool Stacker::place_from(int position, ItemSet left) {
    if (position == std::ssize(tour_)) return true;
    if (++nodes_ % 4096 == 0 && stop_.stopped()) throw PackingStopped{};
    std::vector<Bay> state = bays_;
    for (Bay& bay : state) bay.takes = bay.takes & left;
    // With room for them, the bays take exactly the items that are left, so a state implies its position.
    if (!has_room(state, left) || refuted_.contains(state)) return false;
    deepest_ = std::max(deepest_, position);
    const int item = tour_[position];
    for (int index = 0; index < std::ssize(bays_); ++index) {
        const PackingCompartment& compartment = problem_.compartments[index];
        const Bay before = bays_[index];
        const double load = before.load + problem_.items[item].size;
        if (!before.takes.contains(item) || load > compartment.capacity) continue;
        const ItemSet takes = before.takes & tolerated_[item];
        bays_[index] = {compartment.lifo ? takes & later_[item] : takes, load, before.kind};
        loading_[item] = index;
        if (walls_fit() && place_from(position + 1, left.toggled(item))) return true;
        bays_[index] = before;
    }
    if (refuted_.size() * bays_.size() < kMostRememberedBays) refuted_.insert(std::move(state));
    return false;
}

// Sorts the bays, choosiest first. Whatever the first few refuse must fit in the room of the others.
// It does not depend on the order of the items that are left.
bool Stacker::has_room(std::vector<Bay>& bays, ItemSet left) const {
    std::ranges::sort(bays, {}, [](const Bay& bay) { return std::pair(bay.takes.size(), bay); });
    for (std::size_t index = 0; index < bays.size(); ++index) {
        left = left.without(bays[index].takes);
        if (left == ItemSet{}) return true;
        double needed = 0, room = 0;
        left.for_each([&](int item) { needed += problem_.items[item].size; });
        for (std::size_t other = index + 1; other < bays.size(); ++other) {
            needed += bays[other].load;
            room += problem_.compartments[bays[other].kind].capacity;
        }
        if (needed > room * (1 + 1e-12)) return false;
    }
    return false;
}

bool Stacker::walls_fit() const {
    double total = 0;
    for (const Bay& bay : bays_) total += std::max(bay.load, problem_.compartments[bay.kind].min_capacity);
    return total <= problem_.capacity;
}

}  // namespace stackroute::double_tour
