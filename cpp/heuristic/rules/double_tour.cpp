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

DoubleTourRule::DoubleTourRule(const Instance& instance)
    : instance_(instance), packer_(instance), delivered_at_(instance.requests()) {}

// The gap between the tours has two entries: `turn` for a pickup there, `turn + 1` for a delivery.
void DoubleTourRule::price_gaps(const Route& route, int request, Cheapest& sink) {
    const int turn = route.requests();
    const Visit* visits = route.visits.data();
    detours_.resize(2 * turn + 2);
    for (const int half : {0, 1}) {
        const int place = instance_.nodes[pickup_of(request) + half].place;
        const Line into = instance_.distance.into(place);
        const double* from = instance_.distance.from(place);
        for (int gap = half * turn; gap <= (half + 1) * turn; ++gap) {
            detours_[gap + half] = into[visits[gap].place] + from[visits[gap + 1].place] - visits[gap].leg;
        }
    }
    for (double blinks = sink.blink * detours_.size(); sink.random.chance(blinks); blinks -= 1) {
        detours_[sink.random.below(detours_.size())] = kInfinity;
    }
}

DoubleTourRule::Gap DoubleTourRule::cheapest_gap(int first, int last) const {
    Gap best{kInfinity, first};
    for (int gap = first; gap <= last; ++gap) {
        if (detours_[gap] < best.cost) best = {detours_[gap], gap};
    }
    return best;
}

void DoubleTourRule::offer(const Route& route, int index, int request, Cheapest& sink) {
    const Vehicle& vehicle = instance_.vehicles[route.vehicle];
    const Node &pickup = instance_.nodes[pickup_of(request)],
               &delivery = instance_.nodes[delivery_of(request)];
    const int turn = route.requests(), count = static_cast<int>(vehicle.hold.size());
    const Visit* visits = route.visits.data();
    if (visits[turn].load + pickup.size > vehicle.capacity) return;
    if (visits[turn].weight + pickup.weight > vehicle.max_weight) return;

    stacks_.resize(count);
    for (auto& stack : stacks_) stack.clear();
    loads_.assign(count, pickup.size);
    for (int position = 1; position <= turn; ++position) {
        const Visit& visit = visits[position];
        stacks_[visit.compartment].push_back(position);
        loads_[visit.compartment] += instance_.nodes[visit.node].size;
        delivered_at_[request_of(visits[turn + position].node)] = turn + position;
    }
    price_gaps(route, request, sink);
    const Matrix& distance = instance_.distance;
    const double both_at_turn = distance(visits[turn].place, pickup.place) +
                                distance(pickup.place, delivery.place) +
                                distance(delivery.place, visits[turn + 1].place) - visits[turn].leg;

    for (int tried = 0, stack = sink.random.below(count); tried < count;
         ++tried, stack = (stack + 1) % count) {
        if (loads_[stack] > vehicle.hold[stack].capacity) continue;
        const auto offer = [&](Gap first, Gap second) {
            const double cost = first.cost + second.cost;
            if (cost < sink.bound()) sink.best = {cost, index, first.after, second.after - 1, stack};
        };
        int first_pickup = 0, last_delivery = 2 * turn + 1;
        for (const int position : stacks_[stack]) {
            const int delivered = delivered_at_[request_of(visits[position].node)];
            offer(cheapest_gap(first_pickup, position - 1), cheapest_gap(delivered + 1, last_delivery));
            first_pickup = position, last_delivery = delivered;
        }
        offer(cheapest_gap(first_pickup, turn - 1), cheapest_gap(turn + 1, last_delivery));
        offer({detours_[turn], turn}, cheapest_gap(turn + 2, last_delivery));
        if (!sink.random.chance(sink.blink)) offer({both_at_turn, turn}, {0, turn + 1});
    }
}

void DoubleTourRule::restack(Route& route, Random& random) {
    const auto& hold = instance_.vehicles[route.vehicle].hold;
    const int turn = route.requests(), count = static_cast<int>(hold.size());
    if (count < 2) return;
    const int one = random.below(count), other = (one + 1 + random.below(count - 1)) % count;
    auto& visits = route.visits;
    for (int position = turn + 1; position <= 2 * turn; ++position) {
        delivered_at_[request_of(visits[position].node)] = position;
    }
    const auto due = [&](int position) { return delivered_at_[request_of(visits[position].node)]; };

    // The items split into groups, each of which is delivered wholly before the groups under it. A group
    // can swap its two stacks on its own.
    stacks_.resize(count);
    auto &pickups = stacks_[0], &last_due_from = stacks_[1];
    pickups.clear();
    for (int position = 1; position <= turn; ++position) {
        if (visits[position].compartment == one || visits[position].compartment == other)
            pickups.push_back(position);
    }
    const int items = static_cast<int>(pickups.size());
    last_due_from.assign(items + 1, 0);
    for (int item = items - 1; item >= 0; --item)
        last_due_from[item] = std::max(last_due_from[item + 1], due(pickups[item]));
    double load = 0, total = 0, shift = 0;
    for (const int position : pickups) {
        const double size = instance_.nodes[visits[position].node].size;
        total += size, load += visits[position].compartment == one ? size : 0;
    }
    for (int item = 0, first = 0, earliest = 2 * turn + 1; item < items; ++item) {
        const Visit& visit = visits[pickups[item]];
        shift += (visit.compartment == one ? -1 : 1) * instance_.nodes[visit.node].size;
        earliest = std::min(earliest, due(pickups[item]));
        if (earliest < last_due_from[item + 1]) continue;
        if (load + shift <= hold[one].capacity && total - load - shift <= hold[other].capacity &&
            random.chance(0.5)) {
            for (int member = first; member <= item; ++member) {
                const int stack = one + other - visits[pickups[member]].compartment;
                visits[pickups[member]].compartment = visits[due(pickups[member])].compartment = stack;
            }
            load += shift;
        }
        first = item + 1, shift = 0;
    }
}

}  // namespace stackroute::heuristic
