#pragma once

#include <algorithm>
#include <span>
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
        const int found = plain_ ? find_pickups<true>(route, request, sink.bound())
                                 : find_pickups<false>(route, request, sink.bound());
        if (found > 0) scan_deliveries(route, request, found, where, passage, sink);
    }

private:
    struct Pickup {
        int after;
        double detour;
    };

    // On a shorter rest of the route, the bound costs more than it saves.
    static constexpr int kLongRoute = 16;

    // Lists the positions that the pickup can follow, and returns their number. Most of a search's time is
    // spent here, and which test fails is hard to predict, so the tests do not branch.
    template <bool kPlain>
    int find_pickups(const Route& route, int request, double bound) {
        const Node pickup = instance_.nodes[pickup_of(request)];
        const Vehicle& vehicle = instance_.vehicles[route.vehicle];
        const Line distance_into = instance_.distance.into(pickup.place);
        const Line duration_into = instance_.duration.into(pickup.place);
        const double* distance_from = instance_.distance.from(pickup.place);
        const double* duration_from = instance_.duration.from(pickup.place);
        const double room = vehicle.capacity - pickup.size, ready = pickup.early + pickup.service;
        // The delivery may follow at once, and be a shortcut.
        const double most = bound + instance_.distance.shortcut();
        const double least_stay = pickup.service - instance_.duration.shortcut();
        const Visit* visits = route.visits.data();
        const int last = instance_.pickups_first ? route.requests() : route.stops();
        if (pickups_.size() < route.visits.size()) pickups_.resize(2 * route.visits.size());
        Pickup* found = pickups_.data();
        int i = 0;
        while (i + 4 <= last && visits[i + 4].latest < ready) i += 4;
        double onward = distance_from[visits[i].place];
        for (; i <= last && visits[i].leave <= pickup.late; ++i) {
            const Visit &before = visits[i], &after = visits[i + 1];
            const double approach = kPlain ? onward : distance_into[before.place];
            onward = distance_from[after.place];
            const double detour = approach + onward - before.leg;
            const double start =
                std::max(pickup.early, before.leave + (kPlain ? approach : duration_into[before.place]));
            *found = {i, detour};
            found += (detour < most) & (start <= pickup.late) & (before.load <= room) &
                     (start + least_stay + (kPlain ? onward : duration_from[after.place]) <= after.latest);
        }
        return static_cast<int>(found - pickups_.data());
    }

    template <class Passage, class Sink>
    void scan_deliveries(const Route& route, int request, int found, Insertion where, Passage passage,
                         Sink& sink) {
        const Node pickup = instance_.nodes[pickup_of(request)],
                   delivery = instance_.nodes[delivery_of(request)];
        const Vehicle& vehicle = instance_.vehicles[route.vehicle];
        const double room = vehicle.capacity - pickup.size, payload = vehicle.max_weight - pickup.weight;
        const Matrix &distance = instance_.distance, &duration = instance_.duration;
        const Line distance_into = distance.into(delivery.place),
                   duration_into = duration.into(delivery.place);
        const double *distance_from = distance.from(delivery.place),
                     *duration_from = duration.from(delivery.place);
        const Visit* visits = route.visits.data();
        const int last = route.stops(), first_delivery = instance_.pickups_first ? route.requests() : 0;
        const bool bounded = found > 2 && last - pickups_[0].after > kLongRoute;
        if (bounded) bound_deliveries(route, delivery, pickups_[0].after + 1);
        // The cheapest goes first, because its cost rules most of the others out.
        const std::span pickups(pickups_.data(), found);
        std::swap(pickups[0], *std::ranges::min_element(pickups, {}, &Pickup::detour));

        for (const Pickup& candidate : pickups) {
            const int i = candidate.after;
            const double detour = candidate.detour;
            if (detour - distance.shortcut() >= sink.bound()) continue;
            const Visit &before = visits[i], &after = visits[i + 1];
            const double approach = distance.into(pickup.place)[before.place] - before.leg;
            if (before.weight > payload || !passage.loads_after(i)) continue;

            // `time` is the departure from `place`, which the delivery would follow.
            const auto offer = [&](int j, int place, double time, double cost, bool allowed) {
                const Visit& next = visits[j + 1];
                cost += distance_into[place] + distance_from[next.place];
                time = std::max(delivery.early, time + duration_into[place]);
                if (allowed & (cost < sink.bound()) & (j >= first_delivery) & (time <= delivery.late) &
                    (time + delivery.service + duration_from[next.place] <= next.latest)) {
                    where.cost = cost, where.pickup_after = i, where.delivery_after = j;
                    sink.take(where);
                }
            };
            const double loaded =
                std::max(pickup.early, before.leave + duration.into(pickup.place)[before.place]) +
                pickup.service;
            offer(i, pickup.place, loaded, approach, true);

            double arrival = loaded + duration(pickup.place, after.place);
            if (arrival > after.latest) continue;
            for (int j = i + 1; j <= last; ++j) {
                const Visit& visit = visits[j];
                if (bounded && detour + cheapest_from_[j] >= sink.bound()) break;
                if (visit.load > room || visit.weight > payload || !passage.passes(j, visit)) break;
                const Node& node = instance_.nodes[visit.node];
                const double leave = std::max(arrival, node.early) + node.service;
                if (leave > delivery.late) break;
                offer(j, visit.place, leave, detour - visit.leg, passage.unloads());
                arrival = leave + visit.leg_time;
            }
        }
    }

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
    // One symmetric matrix gives distance and duration, both ways.
    const bool plain_ =
        instance_.distance.symmetric() && instance_.distance.from(0) == instance_.duration.from(0);
    std::vector<Pickup> pickups_;
    std::vector<double> cheapest_from_;
};

}  // namespace stackroute::heuristic
