#include "heuristic/rules/double_tour.hpp"

namespace stackroute::heuristic {

bool DoubleTourRule::covers(const Instance& instance) {
    if (!instance.pickups_first || instance.has_deadlines || instance.goods_matter() || instance.extra_cost)
        return false;
    if (instance.has_penalties) return false;
    const auto is_plain_stack = [](const Compartment& stack) {
        return is_stack(stack.access) && stack.min_capacity == 0 && stack.accepts[0];
    };
    // Its moves reorder the tours freely, so no resource may depend on the path.
    return std::ranges::all_of(instance.vehicle_types, [&](const VehicleType& vehicle) {
        return resources::PathResources(vehicle).width() == 0 &&
               std::ranges::all_of(vehicle.compartments, is_plain_stack);
    });
}

void DoubleTourRule::evaluate_insertions(const Route& route, int index, int request, InsertionSink& sink) {
    // Every item is on board at the turn, so that is the only point where a limit on the load can bind.
    turn_ = route.requests();
    if (route.visits[turn_].load + instance_.size[request] > instance_.vehicle_types[route.vehicle].capacity)
        return;
    if (instance_.has_resources) {
        loaded_.assign_prefix(route, turn_);
        loaded_.append(request);
        if (!loaded_.feasible()) return;
    }
    compute_detours(route, request, sink);
    assignment_.read(route);
    relaxed ? evaluate_relaxed(route, index, sink) : evaluate_in_place(route, index, request, sink);
}

void DoubleTourRule::compute_detours(const Route& route, int request, InsertionSink& sink) {
    const Matrix& distance = instance_.distance;
    const Visit* visits = route.visits.data();
    const int places[] = {instance_.place[request], instance_.place[instance_.delivery_of(request)]};
    detours_.resize(2 * turn_ + 2);
    for (const int half : {0, 1}) {
        const Line into = distance.into(places[half]);
        const double* from = distance.from(places[half]);
        double least = kInfinity;
        for (int gap = half * turn_, last = gap + turn_; gap <= last; ++gap) {
            const double detour = into[visits[gap].place] + from[visits[gap + 1].place] - visits[gap].leg;
            detours_[gap + half] = detour;
            least = std::min(least, detour);
        }
        least_delivery_ = least;
    }
    both_at_turn_ = distance(visits[turn_].place, places[0]) + distance(places[0], places[1]) +
                    distance(places[1], visits[turn_ + 1].place) - visits[turn_].leg;
    for (double blinks = sink.blink * detours_.size(); sink.random.chance(blinks); blinks -= 1) {
        const int gap = sink.random.below(detours_.size());
        (gap == turn_ ? both_at_turn_ : detours_[gap]) = kInfinity;
    }
}

// Takes the cheapest insertion with this pickup whose delivery follows any of the positions from `first` to
// `last`.
void DoubleTourRule::evaluate_gaps(int pickup_gap, int first, int last, Insertion where,
                                   InsertionSink& sink) const {
    const auto take = [&](double cost, int gap) {
        if (cost < sink.bound()) sink.best = {cost, where.route, pickup_gap, gap, where.compartment};
    };
    if (first == pickup_gap && first <= last) take(both_at_turn_, first++);
    const double* delivery = &detours_[1];
    double least = kInfinity;
    for (int gap = first; gap <= last; ++gap) least = std::min(least, delivery[gap]);
    if (detours_[pickup_gap] + least < sink.bound()) {
        take(detours_[pickup_gap] + least,
             static_cast<int>(std::find(delivery + first, delivery + last, least) - delivery));
    }
}

// Finds the insertions that put the item between two neighbours of one stack.
void DoubleTourRule::evaluate_in_place(const Route& route, int index, int request, InsertionSink& sink) {
    const auto& hold = instance_.vehicle_types[route.vehicle].compartments;
    const int count = static_cast<int>(hold.size());
    for (int tried = 0, stack = sink.random.below(count); tried < count;
         ++tried, stack = (stack + 1) % count) {
        if (assignment_.load(route, stack) + instance_.size[request] > hold[stack].capacity) continue;
        const Insertion where{.route = index, .compartment = stack};
        int best = 0, last = 2 * turn_;
        for (int position = 1; position <= turn_; ++position) {
            if (route.visits[position].compartment == stack) {
                evaluate_gaps(best, assignment_.due(position), last, where, sink);
                best = position, last = assignment_.due(position) - 1;
            } else if (position < turn_ && detours_[position] < detours_[best]) {
                best = position;
            }
        }
        if (best < turn_) evaluate_gaps(best, turn_, last, where, sink);
        evaluate_gaps(turn_, turn_, last, where, sink);
    }
}

// Finds the insertions that leave no chain longer than there are stacks. If a chain of `below` items comes
// before the item, at most `stacks - below - 1` may follow it. stack_assignment.hpp defines a chain.
void DoubleTourRule::evaluate_relaxed(const Route& route, int index, InsertionSink& sink) {
    const int stacks = std::min<int>(instance_.vehicle_types[route.vehicle].compartments.size(), turn_ + 1);
    assignment_.find_chains(stacks);
    const auto evaluate_pickup_gap = [&](int gap) {
        for (int below = 0; below < stacks; ++below) {
            const int first = std::max(
                {turn_, assignment_.chain_after(gap, stacks - below), assignment_.chain_before(gap, below)});
            evaluate_gaps(gap, first, assignment_.chain_before(gap, below + 1) - 1, {.route = index}, sink);
        }
    };
    // The cheapest gap goes first, because its cost rules most of the others out.
    const int cheapest = static_cast<int>(std::min_element(&detours_[0], &detours_[turn_]) - &detours_[0]);
    evaluate_pickup_gap(cheapest);
    for (int gap = 0; gap < turn_; ++gap) {
        if (detours_[gap] + least_delivery_ < sink.bound() && gap != cheapest) evaluate_pickup_gap(gap);
    }
    if (std::min(detours_[turn_] + least_delivery_, both_at_turn_) < sink.bound()) evaluate_pickup_gap(turn_);
}

bool DoubleTourRule::resequence(Route& route, Random& random) {
    const int first = 1 + random.below(2) * route.requests();
    return merge_.merge(route, first, first + route.requests()) && route.refresh(instance_);
}

}  // namespace stackroute::heuristic
