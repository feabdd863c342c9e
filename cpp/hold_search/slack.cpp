#include "hold_search/slack.hpp"

#include <algorithm>

namespace stackroute::hold_search {
namespace {

// Seen towards one end of the tour: the stops of the set that lie that way, and the load that must cross its
// border there, if the vehicle now is outside or inside. "Near" crossings go the way that one looks.
enum Sum { kStops, kNearIfOutside, kNearIfInside, kFarIfOutside, kFarIfInside, kSumsEachWay };
using Sums = std::array<int, 2 * kSumsEachWay>;

// What one item adds, when `ahead` of its two stops lie in the direction of view.
void add_item(int* sums, int share, int ahead, bool first_inside, bool second_inside) {
    const bool waiting = ahead == 2, aboard = ahead == 1;
    sums[kStops] += (waiting && first_inside) + (ahead > 0 && second_inside);
    const bool crosses = waiting && first_inside != second_inside;
    if (second_inside) {
        sums[kFarIfOutside] += share * (crosses || aboard);
        sums[kFarIfInside] += share * crosses;
    } else {
        sums[kNearIfOutside] += share * crosses;
        sums[kNearIfInside] += share * (crosses || aboard);
    }
}

Sums sums_of_item(const VisitTerm& cut, int item, int requests, int stops_done) {
    Sums sums{};
    const bool pickup = has(cut.stops, item), delivery = has(cut.stops, item + requests);
    add_item(&sums[0], cut.shares[item - 1], 2 - stops_done, pickup, delivery);
    add_item(&sums[kSumsEachWay], cut.shares[item - 1], stops_done, delivery, pickup);
    return sums;
}

std::int16_t trips(std::int16_t shares) {
    return static_cast<std::int16_t>(static_cast<std::int16_t>(shares + kShares - 1) >> kShareBits);
}

// The visits that the set still needs from inside it, this one included, less those from outside: 0 or 1.
std::int16_t extra_visit(const std::int16_t* sums, std::size_t stride) {
    const auto sum = [&](Sum which) { return sums[which * stride]; };
    const auto inside =
        std::max(trips(sum(kNearIfInside)), static_cast<std::int16_t>(1 + trips(sum(kFarIfInside))));
    const auto outside = trips(std::max(sum(kStops), std::max(sum(kNearIfOutside), sum(kFarIfOutside))));
    return static_cast<std::int16_t>(inside - outside);
}

}  // namespace

Potential::Potential(const Slacks& slacks)
    : slacks_(slacks),
      sums_(2 * kSumsEachWay * slacks.visit_terms.size()),
      effects_(2 * slacks.requests + 1, sums_),
      signs_(slacks.visit_terms.size()),
      new_signs_(signs_),
      in_force_(slacks.order_terms.size()) {
    const int n = slacks.requests;
    const std::size_t cuts = signs_.size();
    for (std::size_t cut = 0; cut < cuts; ++cut) {
        for (int item = 1; item <= n; ++item) {
            const auto with = [&](int done) { return sums_of_item(slacks.visit_terms[cut], item, n, done); };
            const Sums waiting = with(0), aboard = with(1), delivered = with(2);
            for (std::size_t sum = 0; sum < waiting.size(); ++sum) {
                const std::size_t place = sum * cuts + cut;
                sums_[place] = static_cast<std::int16_t>(sums_[place] + waiting[sum]);
                effects_[item][place] = static_cast<std::int16_t>(aboard[sum] - waiting[sum]);
                effects_[item + n][place] = static_cast<std::int16_t>(delivered[sum] - aboard[sum]);
            }
        }
    }
}

const std::array<double, kMaxNodes>& Potential::after(Mask visited) {
    std::int16_t* const sums = sums_.data();
    const std::size_t count = sums_.size();
    for_each(visited ^ visited_, [&](int stop) {
        const std::int16_t* const effect = effects_[stop].data();
        if (has(visited, stop)) {
            for (std::size_t i = 0; i < count; ++i) sums[i] = static_cast<std::int16_t>(sums[i] + effect[i]);
        } else {
            for (std::size_t i = 0; i < count; ++i) sums[i] = static_cast<std::int16_t>(sums[i] - effect[i]);
        }
    });
    visited_ = visited;
    weigh_visit_terms();
    for (std::size_t index = 0; index < in_force_.size(); ++index) {
        const OrderTerm& cut = slacks_.order_terms[index];
        const char in_force = (visited & (cut.done | cut.pending)) == cut.done;
        if (in_force == in_force_[index]) continue;
        in_force_[index] = in_force;
        shift(cut.stops, in_force ? cut.price : -cut.price);
    }
    return values_;
}

// A needless visit is charged half when the rest of the tour cannot avoid it, and half when the part behind
// could have. That makes an arc's slack the same from both ends.
void Potential::weigh_visit_terms() {
    const std::size_t cuts = signs_.size();
    const std::int16_t *ahead = sums_.data(), *behind = ahead + kSumsEachWay * cuts;
    std::int16_t* __restrict const signs = new_signs_.data();
    for (std::size_t cut = 0; cut < cuts; ++cut) signs[cut] = extra_visit(ahead + cut, cuts);
    for (std::size_t cut = 0; cut < cuts; ++cut)
        signs[cut] = static_cast<std::int16_t>(signs[cut] - extra_visit(behind + cut, cuts));
    for (std::size_t cut = 0; cut < cuts; ++cut) {
        if (const int change = signs[cut] - signs_[cut])
            shift(slacks_.visit_terms[cut].stops, change * slacks_.visit_terms[cut].price);
    }
    signs_.swap(new_signs_);
}

// Only differences matter, so the smaller side is moved.
void Potential::shift(Mask stops, double amount) {
    if (std::popcount(stops) > slacks_.requests + 1)
        stops = (first_stops(2 * slacks_.requests) << 1 | 3) & ~stops, amount = -amount;
    for_each(stops, [&](int node) { values_[node] += amount; });
}

std::vector<double> Slacks::along(const std::vector<int>& tour) const {
    Potential potential(*this);
    std::vector<double> parts;
    Mask visited = 0;
    for (std::size_t place = 1; place < tour.size(); ++place) {
        const int tail = tour[place - 1], head = tour[place];
        const double arc = arcs.at(tail).at(head);
        visited |= bit(tail) & first_stops(2 * requests);
        const auto& values = potential.after(visited);
        parts.push_back(arc + values[head] - values[tail]);
    }
    return parts;
}

}  // namespace stackroute::hold_search
