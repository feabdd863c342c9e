#include "double_tsp/pair_packer.hpp"

#include <algorithm>

namespace stackroute::double_tsp {
namespace {

constexpr std::size_t kMostRememberedStates = 500'000;

}  // namespace

PairPacker::PairPacker(const loading::PackingProblem& problem, StopToken& stop)
    : problem_(problem),
      compartments_(problem.vehicle().compartments),
      stop_(stop),
      later_(problem.requests),
      loading_(problem.requests) {
    const int n = problem.requests;
    for (int item = 0; item < n; ++item) {
        compatible_.push_back(
            ItemSet::where(n, [&](int other) { return !problem.incompatible(item, other); }));
    }
    for (const model::Compartment& own : compartments_) {
        const auto first_equal = std::ranges::find(compartments_, own.group, &model::Compartment::group);
        const ItemSet takes = ItemSet::where(n, [&](int item) { return problem.admits(own, item); });
        empty_states_.push_back({takes, 0, static_cast<int>(first_equal - compartments_.begin())});
    }
}

std::optional<std::vector<int>> PairPacker::load(const std::vector<int>& outer_tour,
                                                 const std::vector<int>& inner_tour) {
    const ItemSet all = ItemSet::first(static_cast<int>(outer_tour.size()));
    ItemSet later = all;
    for (int item : outer_tour) later_[item] = later = later.without(item);
    tour_ = inner_tour;
    states_ = empty_states_;
    refuted_.clear();
    deepest_ = 0;
    return place_from(0, all) ? std::optional(loading_) : std::nullopt;
}

bool PairPacker::place_from(int position, ItemSet left) {
    if (position == std::ssize(tour_)) return true;
    if (++nodes_ % 4096 == 0 && stop_.stopped()) throw loading::PackingStopped{};
    std::vector<CompartmentState> key = states_;
    for (CompartmentState& state : key) state.takes = state.takes & left;
    // If they may fit, the compartments take exactly the items that are left, so a key implies its position.
    if (!may_fit(key, left) || refuted_.contains(key)) return false;
    deepest_ = std::max(deepest_, position);
    const int item = tour_[position];
    for (int index = 0; index < std::ssize(states_); ++index) {
        const model::Compartment& compartment = compartments_[index];
        const CompartmentState before = states_[index];
        const double load = before.load + problem_.size[item];
        if (!before.takes.contains(item) || load > compartment.capacity) continue;
        const ItemSet takes = before.takes & compatible_[item];
        states_[index] = {model::is_stack(compartment.access) ? takes & later_[item] : takes, load,
                          before.first_equal};
        loading_[item] = index;
        if (walls_fit() && place_from(position + 1, left.without(item))) return true;
        states_[index] = before;
    }
    if (refuted_.size() * states_.size() < kMostRememberedStates) refuted_.insert(std::move(key));
    return false;
}

// The compartments that take the fewest items come first. Whatever the first few refuse must fit in the
// others.
bool PairPacker::may_fit(std::vector<CompartmentState>& states, ItemSet left) const {
    std::ranges::sort(states, {},
                      [](const CompartmentState& state) { return std::pair(state.takes.size(), state); });
    for (std::size_t index = 0; index < states.size(); ++index) {
        left = left - states[index].takes;
        if (left.empty()) return true;
        double needed = 0, capacity = 0;
        left.for_each([&](int item) { needed += problem_.size[item]; });
        for (std::size_t other = index + 1; other < states.size(); ++other) {
            needed += states[other].load;
            capacity += compartments_[states[other].first_equal].capacity;
        }
        if (needed > capacity * (1 + 1e-12)) return false;
    }
    return false;
}

bool PairPacker::walls_fit() const {
    double total = 0;
    for (const CompartmentState& state : states_)
        total += std::max(state.load, compartments_[state.first_equal].min_capacity);
    return total <= problem_.vehicle().capacity;
}

}  // namespace stackroute::double_tsp
