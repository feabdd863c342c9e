#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "heuristic/random.hpp"
#include "heuristic/resource_segment.hpp"

namespace stackroute::heuristic {

// Receives the insertions that a loading rule finds below `bound()`. It keeps the cheapest, but overlooks
// each with the chance `blink`, as in SISR. Given a shortlist, it keeps the `length` cheapest there instead.
struct InsertionSink {
    Insertion best;
    Random& random;
    double blink = 0;
    std::vector<Insertion>* shortlist = nullptr;
    std::size_t length = 0;

    // Only insertions that cost less are of interest.
    double bound() const { return best.cost; }
    // Keeps an insertion unless it blinks.
    void take(const Insertion& insertion) {
        if (shortlist || !random.chance(blink)) keep(insertion);
    }
    // Keeps an insertion.
    void keep(const Insertion& insertion) {
        shortlist ? add_to_shortlist(insertion) : void(best = insertion);
    }
    // Sorts the shortlist by cost, and cuts it to its length.
    void sort_shortlist();

private:
    void add_to_shortlist(const Insertion& insertion);
};

// A loading filter tells the scan where one item may be loaded, which visits it may then ride past, and
// whether it can be unloaded after the last of them. This one allows everything.
struct NoLoadingFilter {
    bool loads_after(int /*position*/) { return true; }
    bool passes(int /*position*/, const Visit&) { return true; }
    bool unloads() const { return true; }
};

// Finds the insertions of a request that keep the windows, the capacity and the other resources, each in
// constant time.
class InsertionScanner {
public:
    explicit InsertionScanner(const Instance& instance) : instance_(instance) {}

    // Gives `sink` those that the filter allows, as copies of `where` with their cost and positions.
    template <class LoadingFilter>
    void scan(const Route& route, int request, Insertion where, LoadingFilter filter, InsertionSink& sink) {
        const int found = plain_ ? find_pickups<true>(route, request, sink.bound())
                                 : find_pickups<false>(route, request, sink.bound());
        if (found > 0) scan_deliveries(route, request, found, where, filter, sink);
    }

private:
    // A copy of a node's data, which the compiler can keep in registers.
    struct Stop {
        int place;
        double early, late, service;
    };
    struct Pickup {
        int after;
        double detour;
    };

    // With fewer stops after the pickup, `bound_deliveries` costs more time than it saves.
    static constexpr int kLongRoute = 16;

    Stop stop_at(int node) const {
        const Node& data = instance_.nodes[node];
        return {instance_.place[node], data.early, data.late, data.service};
    }

    // Lists the positions that the pickup can follow, and returns their number. Most of a search's time is
    // spent here, and which test fails is hard to predict, so the tests do not branch.
    template <bool kPlain>
    int find_pickups(const Route& route, int request, double bound) {
        const Stop pickup = stop_at(request);
        const VehicleType& vehicle = instance_.vehicle_types[route.vehicle];
        const Line distance_into = instance_.distance.into(pickup.place);
        const Line duration_into = instance_.duration.into(pickup.place);
        const double* distance_from = instance_.distance.from(pickup.place);
        const double* duration_from = instance_.duration.from(pickup.place);
        const double room = vehicle.capacity - instance_.size[request], ready = pickup.early + pickup.service;
        // Without the triangle inequality, a delivery right after the pickup may shorten the detour.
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

    template <class LoadingFilter>
    void scan_deliveries(const Route& route, int request, int found, Insertion where, LoadingFilter filter,
                         InsertionSink& sink) {
        const Stop pickup = stop_at(request), delivery = stop_at(instance_.delivery_of(request));
        const VehicleType& vehicle = instance_.vehicle_types[route.vehicle];
        const double room = vehicle.capacity - instance_.size[request];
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
            if (!filter.loads_after(i)) continue;
            carried_to_ = -1;

            // Tries the delivery after position j, where the vehicle leaves `place` at `time`. Returns false
            // if no later position can work.
            const auto deliver_after = [&](int j, int place, double time, double cost, bool allowed) {
                const Visit& next = visits[j + 1];
                cost += distance_into[place] + distance_from[next.place];
                time = std::max(delivery.early, time + duration_into[place]);
                if (allowed & (cost < sink.bound()) & (j >= first_delivery) & (time <= delivery.late) &
                    (time + delivery.service + duration_from[next.place] <= next.latest)) {
                    if (instance_.has_resources && !keeps_resources(route, request, i, j))
                        return carried_.feasible();
                    where.cost = cost, where.pickup_after = i, where.delivery_after = j;
                    sink.take(where);
                }
                return true;
            };
            const double loaded =
                std::max(pickup.early, before.leave + duration.into(pickup.place)[before.place]) +
                pickup.service;
            if (!deliver_after(i, pickup.place, loaded, approach, true)) continue;

            double arrival = loaded + duration(pickup.place, after.place);
            if (arrival > after.latest) continue;
            for (int j = i + 1; j <= last; ++j) {
                const Visit& visit = visits[j];
                if (bounded && detour + cheapest_from_[j] >= sink.bound()) break;
                if (visit.load > room || !filter.passes(j, visit)) break;
                const Node& node = instance_.nodes[visit.node];
                const double leave = std::max(arrival, node.early) + node.service;
                if (leave > delivery.late) break;
                if (!deliver_after(j, visit.place, leave, detour - visit.leg, filter.unloads())) break;
                arrival = leave + visit.leg_time;
            }
        }
    }

    // Whether the other resources allow the pickup after position i and the delivery after j. Few insertions
    // get this far, so the segment that carries the item is extended only on demand.
    bool keeps_resources(const Route& route, int request, int i, int j);

    // Notes for each position the least distance that the delivery adds there or later.
    void bound_deliveries(const Route& route, const Stop& delivery, int first) {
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
    // Whether one symmetric matrix gives both distance and duration.
    const bool plain_ =
        instance_.distance.symmetric() && instance_.distance.from(0) == instance_.duration.from(0);
    std::vector<Pickup> pickups_;
    std::vector<double> cheapest_from_;
    // The route from its start to position `carried_to_` with the new pickup, and a whole changed route.
    ResourceSegment carried_{instance_}, whole_{instance_};
    int carried_to_ = -1;
};

}  // namespace stackroute::heuristic
