#include "heuristic/rules/double_tour.hpp"

namespace stackroute::heuristic {

bool DoubleTourRule::covers(const Instance& instance) {
    const bool goods_matter = instance.clashes.size() > 1;
    if (!instance.pickups_first || instance.timed || goods_matter) return false;
    // At the turn every stack is at its peak, so the load there is the sum of the walls.
    return std::ranges::all_of(instance.vehicles, [](const Vehicle& vehicle) {
        return std::ranges::all_of(vehicle.hold, [](const Compartment& stack) {
            return stack.access == Access::lifo && stack.min_capacity == 0 && stack.accepts[0];
        });
    });
}

void DoubleTourRule::offer(const Route& route, int index, int request, Cheapest& sink) {
    const Vehicle& vehicle = instance_.vehicles[route.vehicle];
    const Node& pickup = instance_.nodes[pickup_of(request)];
    turn_ = route.requests();
    const Visit& fullest = route.visits[turn_];
    if (fullest.load + pickup.size > vehicle.capacity || fullest.weight + pickup.weight > vehicle.max_weight)
        return;
    price_gaps(route, request, sink);
    stacking_.read(route);
    relaxed ? offer_relaxed(route, index, sink) : offer_in_place(route, index, request, sink);
}

void DoubleTourRule::price_gaps(const Route& route, int request, Cheapest& sink) {
    const Matrix& distance = instance_.distance;
    const Visit* visits = route.visits.data();
    const int places[] = {instance_.nodes[pickup_of(request)].place,
                          instance_.nodes[delivery_of(request)].place};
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

// The delivery may follow any of the positions from `first` to `last`.
void DoubleTourRule::offer_at(int pickup_gap, int first, int last, Insertion where, Cheapest& sink) const {
    const auto offer = [&](double cost, int gap) {
        if (cost < sink.bound()) sink.best = {cost, where.route, pickup_gap, gap, where.compartment};
    };
    if (first == pickup_gap && first <= last) offer(both_at_turn_, first++);
    const double* delivery = &detours_[1];
    double least = kInfinity;
    for (int gap = first; gap <= last; ++gap) least = std::min(least, delivery[gap]);
    if (detours_[pickup_gap] + least < sink.bound()) {
        offer(detours_[pickup_gap] + least,
              static_cast<int>(std::find(delivery + first, delivery + last, least) - delivery));
    }
}

// The item goes between two neighbours of one stack.
void DoubleTourRule::offer_in_place(const Route& route, int index, int request, Cheapest& sink) {
    const auto& hold = instance_.vehicles[route.vehicle].hold;
    const int count = static_cast<int>(hold.size());
    for (int tried = 0, stack = sink.random.below(count); tried < count;
         ++tried, stack = (stack + 1) % count) {
        if (stacking_.load(route, stack) + instance_.size(request) > hold[stack].capacity) continue;
        const Insertion where{.route = index, .compartment = stack};
        int best = 0, last = 2 * turn_;
        for (int position = 1; position <= turn_; ++position) {
            if (route.visits[position].compartment == stack) {
                offer_at(best, stacking_.due(position), last, where, sink);
                best = position, last = stacking_.due(position) - 1;
            } else if (position < turn_ && detours_[position] < detours_[best]) {
                best = position;
            }
        }
        if (best < turn_) offer_at(best, turn_, last, where, sink);
        offer_at(turn_, turn_, last, where, sink);
    }
}

// With `below` stacks taken by a chain that ends before the item, the chain after it has the others but one.
void DoubleTourRule::offer_relaxed(const Route& route, int index, Cheapest& sink) {
    const int stacks = std::min<int>(instance_.vehicles[route.vehicle].hold.size(), turn_ + 1);
    stacking_.find_chains(stacks);
    const auto offer_gap = [&](int gap) {
        for (int below = 0; below < stacks; ++below) {
            const int first = std::max(
                {turn_, stacking_.chain_after(gap, stacks - below), stacking_.chain_before(gap, below)});
            offer_at(gap, first, stacking_.chain_before(gap, below + 1) - 1, {.route = index}, sink);
        }
    };
    // The cheapest gap goes first, because its cost rules most of the others out.
    const int cheapest = static_cast<int>(std::min_element(&detours_[0], &detours_[turn_]) - &detours_[0]);
    offer_gap(cheapest);
    for (int gap = 0; gap < turn_; ++gap) {
        if (detours_[gap] + least_delivery_ < sink.bound() && gap != cheapest) offer_gap(gap);
    }
    if (std::min(detours_[turn_] + least_delivery_, both_at_turn_) < sink.bound()) offer_gap(turn_);
}

bool DoubleTourRule::resequence(Route& route, Random& random) {
    const int first = 1 + random.below(2) * route.requests();
    return merging_.merge(route, first, first + route.requests()) && route.refresh(instance_);
}

}  // namespace stackroute::heuristic
