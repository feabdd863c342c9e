#include "heuristic/two_tours/tour_legs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace stackroute::heuristic {
namespace {

// The scale, in multiples of kUnit. The sum of six of the longest legs still fits an int.
constexpr int kMeanLegBits = 10;
constexpr double kLongestLeg = 1 << 20;

double leg_between(const Instance& instance, int node, int next) {
    return instance.distance(instance.place[node], instance.place[next]);
}

double turn(const Instance& instance, int picked, int delivered) {
    return leg_between(instance, picked, instance.delivery_of(delivered));
}

// Both tours begin at the vehicle's ends, and close at the turn, less a constant.
std::vector<double> legs_of(const Instance& instance, int vehicle, int tour) {
    const int items = instance.requests, size = items + 1;
    const VehicleType& type = instance.vehicle_types[vehicle];
    const auto node = [&](int item) {
        return item < items ? instance.node_of(item, tour) : tour == 0 ? type.start : type.end;
    };
    std::vector<double> legs(size * size), closing(items);
    for (int item = 0; item < size; ++item) {
        for (int next = 0; next < items; ++next) {
            legs[item * size + next] = tour == 0 ? leg_between(instance, node(item), node(next))
                                                 : leg_between(instance, node(next), node(item));
        }
    }
    for (int item = 0; item < items; ++item)
        closing[item] = tour == 0 ? turn(instance, item, 0) : turn(instance, 0, item);
    const double least = std::ranges::min(closing);
    for (int item = 0; item < items; ++item) legs[item * size + items] = closing[item] - least;
    return legs;
}

}  // namespace

bool TourLegs::separable(const Instance& instance) {
    for (int picked = 1; picked < instance.requests; ++picked) {
        for (int delivered = 1; delivered < instance.requests; ++delivered) {
            const double one = turn(instance, picked, delivered) + turn(instance, 0, 0);
            const double other = turn(instance, picked, 0) + turn(instance, 0, delivered);
            if (!(std::abs(one - other) <= 1e-9 * one)) return false;
        }
    }
    return true;
}

TourLegs::TourLegs(const Instance& instance, const Route& route) : items_(instance.requests) {
    const int size = items_ + 1;
    // The turn may hold a long haul between the regions. A power of two keeps whole distances whole.
    const double mean = std::max(0.0, route.distance - route.visits[items_].leg) / (2 * items_);
    const int shift = mean > 0 && mean < kInfinity ? kMeanLegBits - std::ilogb(mean) : 0;
    mean_ = kUnit * std::min(kLongestLeg, std::ldexp(mean, shift));
    for (const int tour : {0, 1}) {
        for (const double leg : legs_of(instance, route.vehicle, tour))
            from_[tour].push_back(kUnit *
                                  static_cast<int>(std::min(kLongestLeg, std::ldexp(leg, shift) + 0.5)));
        for (int entry = 0; entry < size * size; ++entry)
            into_[tour].push_back(from(tour, entry % size)[entry / size]);
        nearest_[tour].resize(items_ * items_);
        for (int item = 0; item < items_; ++item) {
            const auto first = nearest_[tour].begin() + item * items_;
            std::iota(first, first + items_, std::uint8_t{0});
            std::ranges::sort(first, first + items_, {}, [&](int other) {
                return other == item ? -1 : from(tour, item)[other] + into(tour, item)[other] + other;
            });
        }
    }
}

}  // namespace stackroute::heuristic
