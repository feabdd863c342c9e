#pragma once

#include <algorithm>
#include <vector>

#include "heuristic/random.hpp"
#include "heuristic/route.hpp"

namespace stackroute::heuristic {

// Keeps the cheapest insertion that it is offered, but overlooks each with the chance `blink`.
struct Cheapest {
    Insertion best;
    Random& random;
    double blink;

    double bound() const { return best.cost; }
    void take(const Insertion& insertion) {
        if (!random.chance(blink)) best = insertion;
    }
};

// Keeps every insertion below a cost, for a rule that has to try them out.
struct Shortlist {
    std::vector<Insertion>& found;
    double limit;
    std::size_t length;

    double bound() const { return limit; }
    void take(const Insertion& insertion) {
        found.push_back(insertion);
        if (found.size() >= 2 * length) finish();
    }
    void finish() {
        std::ranges::stable_sort(found, {}, &Insertion::cost);
        if (found.size() <= length) return;
        limit = found[length].cost;
        found.resize(length);
    }
};

// A passage tells the scan what one item may ride past in its compartment. This one stops at nothing.
struct OpenPassage {
    bool loads_after(int /*position*/) { return true; }
    bool passes(int /*position*/, const Visit&) { return true; }
    bool unloads() const { return true; }
};

// Offers `sink` the insertions of a request that keep windows, capacity and weight, each in constant time.
class Scanner {
public:
    explicit Scanner(const Instance& instance) : instance_(instance) {}

    template <class Passage, class Sink>
    void scan(const Route& route, int request, Insertion where, Passage passage, Sink& sink) {
        const Node& pickup = instance_.nodes[pickup_of(request)];
        const Node& delivery = instance_.nodes[delivery_of(request)];
        const Vehicle& vehicle = instance_.vehicles[route.vehicle];
        const double room = vehicle.capacity - pickup.size, payload = vehicle.max_weight - pickup.weight;
        const Matrix &distance = instance_.distance, &duration = instance_.duration;
        const Visit* visits = route.visits.data();
        const int last = route.stops();
        const int last_pickup = instance_.pickups_first ? last / 2 : last;
        const int first_delivery = instance_.pickups_first ? last / 2 : 0;
        const double ready = pickup.early + pickup.service;
        bool bounded = false;

        for (int i = 0; i <= last_pickup && visits[i].leave <= pickup.late; ++i) {
            const Visit &before = visits[i], &after = visits[i + 1];
            if (after.latest < ready) continue;
            const double approach = distance.into(pickup.place)[before.place] - before.leg;
            const double detour = approach + distance(pickup.place, after.place);
            if (detour - distance.shortcut() >= sink.bound()) continue;
            const double start =
                std::max(pickup.early, before.leave + duration.into(pickup.place)[before.place]);
            if (start > pickup.late || before.load > room || before.weight > payload) continue;
            if (!passage.loads_after(i)) continue;

            // `time` is the departure from `place`, which the delivery would follow.
            const auto offer = [&](int j, int place, double time, double cost) {
                const Visit& next = visits[j + 1];
                cost += distance.into(delivery.place)[place] + distance(delivery.place, next.place);
                if (cost >= sink.bound() || j < first_delivery) return;
                time = std::max(delivery.early, time + duration.into(delivery.place)[place]);
                if (time > delivery.late) return;
                if (time + delivery.service + duration(delivery.place, next.place) > next.latest) return;
                where.cost = cost, where.pickup_after = i, where.delivery_after = j;
                sink.take(where);
            };
            offer(i, pickup.place, start + pickup.service, approach);

            double arrival = start + pickup.service + duration(pickup.place, after.place);
            if (arrival > after.latest) continue;
            if (!bounded && last - i > kLongRoute) bounded = true, bound_deliveries(route, delivery, i + 1);
            for (int j = i + 1; j <= last; ++j) {
                const Visit& visit = visits[j];
                if (bounded && detour + cheapest_from_[j] >= sink.bound()) break;
                if (visit.load > room || visit.weight > payload || !passage.passes(j, visit)) break;
                const Node& node = instance_.nodes[visit.node];
                const double leave = std::max(arrival, node.early) + node.service;
                if (leave > delivery.late) break;
                if (passage.unloads()) offer(j, visit.place, leave, detour - visit.leg);
                arrival = leave + visit.leg_time;
            }
        }
    }

private:
    // On a shorter rest of the route, the bound costs more than it saves.
    static constexpr int kLongRoute = 16;

    // For each position, the least that the delivery adds there or later.
    void bound_deliveries(const Route& route, const Node& delivery, int first) {
        if (cheapest_from_.size() < route.visits.size()) cheapest_from_.resize(2 * route.visits.size());
        const Line into = instance_.distance.into(delivery.place);
        const double* from = instance_.distance.from(delivery.place);
        const double ready = delivery.early + delivery.service;
        double least = kInfinity;
        for (int j = route.stops(); j >= first; --j) {
            const Visit &visit = route.visits[j], &next = route.visits[j + 1];
            if (visit.leave <= delivery.late && ready <= next.latest) {
                least = std::min(least, into[visit.place] + from[next.place] - visit.leg);
            }
            cheapest_from_[j] = least;
        }
    }

    const Instance& instance_;
    std::vector<double> cheapest_from_;
};

}  // namespace stackroute::heuristic
