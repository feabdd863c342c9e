#include "hold_search/slack.hpp"

#include <algorithm>

#include "common/vectorised.hpp"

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

Sums sums_of_item(const VisitTerm& term, int item, int requests, int stops_done) {
    Sums sums{};
    const bool pickup = has(term.stops, item), delivery = has(term.stops, item + requests);
    add_item(&sums[0], term.shares[item - 1], 2 - stops_done, pickup, delivery);
    add_item(&sums[kSumsEachWay], term.shares[item - 1], stops_done, delivery, pickup);
    return sums;
}

using Small = std::int16_t;
constexpr std::size_t kLanes = 32;

std::size_t rounded_up(std::size_t count, std::size_t step) { return (count + step - 1) / step * step; }

STACKROUTE_INLINED Small trips(Small shares) { return Small(Small(shares + kShares - 1) >> kShareBits); }

// The visits that the set still needs from inside it, this one included, less those from outside: 0 or 1.
STACKROUTE_INLINED Small extra_visit(const Small* sums, std::size_t stride) {
    const Small near_inside = sums[kNearIfInside * stride], far_inside = sums[kFarIfInside * stride];
    const Small near_outside = sums[kNearIfOutside * stride], far_outside = sums[kFarIfOutside * stride];
    const Small stops = sums[kStops * stride], outside = std::max(near_outside, far_outside);
    return Small(std::max(trips(near_inside), Small(1 + trips(far_inside))) -
                 trips(std::max(stops, outside)));
}

constexpr auto kBits = [] {
    std::array<Mask, kMaxNodes> bits;
    for (int node = 0; node < kMaxNodes; ++node) bits[node] = bit(node);
    return bits;
}();

}  // namespace

Potential::Potential(const Slacks& slacks)
    : columns_(rounded_up(slacks.visit_terms.size(), kLanes)),
      sums_(2 * kSumsEachWay * columns_),
      effects_(2 * slacks.requests + 1, sums_) {
    const int n = slacks.requests;
    for (const VisitTerm& term : slacks.visit_terms) {
        for (int item = 1; item <= n; ++item) {
            const auto with = [&](int stops_done) { return sums_of_item(term, item, n, stops_done); };
            const Sums waiting = with(0), aboard = with(1), delivered = with(2);
            for (std::size_t sum = 0; sum < waiting.size(); ++sum) {
                const std::size_t place = sum * columns_ + stops_.size();
                sums_[place] = Small(sums_[place] + waiting[sum]);
                effects_[item][place] = Small(aboard[sum] - waiting[sum]);
                effects_[item + n][place] = Small(delivered[sum] - aboard[sum]);
            }
        }
        stops_.push_back(term.stops);
        prices_.push_back(term.price);
    }
    stops_.resize(columns_);
    prices_.resize(columns_);
    for (const OrderTerm& term : slacks.order_terms) {
        stops_.push_back(term.stops);
        prices_.push_back(term.price);
        watched_.push_back(term.done | term.pending);
        wanted_.push_back(term.done);
    }
    signs_.resize(rounded_up(stops_.size(), kMaxNodes));
    new_signs_ = signs_;
}

STACKROUTE_VECTORISED void Potential::move_to(Mask visited) {
    const std::size_t columns = columns_, count = sums_.size(), orders = watched_.size();
    Small* __restrict const sums = sums_.data();
    for (Mask differing = visited ^ visited_; differing; differing &= differing - 1) {
        const int stop = std::countr_zero(differing);
        const Small* const effect = effects_[stop].data();
        const Small sign = has(visited, stop) ? 1 : -1;
        for (std::size_t i = 0; i < count; ++i) sums[i] = Small(sums[i] + sign * effect[i]);
    }
    visited_ = visited;

    // A needless visit is charged half when the rest of the tour cannot avoid it, and half when the part
    // behind could have. That makes an arc's slack the same from both ends.
    Small* __restrict const signs = new_signs_.data();
    for (std::size_t i = 0; i < columns; ++i) signs[i] = extra_visit(sums + i, columns);
    for (std::size_t i = 0; i < columns; ++i)
        signs[i] = Small(signs[i] - extra_visit(sums + count / 2 + i, columns));
    for (std::size_t i = 0; i < orders; ++i) signs[columns + i] = (visited & watched_[i]) == wanted_[i];

    for (std::size_t first = 0; first < signs_.size(); first += kMaxNodes) {
        const Small *now = signs + first, *before = signs_.data() + first;
        Mask changed = 0;
        for (int i = 0; i < kMaxNodes; ++i) changed |= kBits[i] & -Mask{now[i] != before[i]};
        for (; changed; changed &= changed - 1) {
            const int i = std::countr_zero(changed);
            const auto amount = std::bit_cast<Mask>((now[i] - before[i]) * prices_[first + i]);
            const Mask stops = stops_[first + i];
            // Masking the bits is what lets the compiler vectorise this.
            for (int node = 0; node < kMaxNodes; ++node)
                values_[node] += std::bit_cast<double>(stops & kBits[node] ? amount : 0);
        }
    }
    signs_.swap(new_signs_);
}

const NodeValues& Potential::after(Mask visited) {
    move_to(visited);
    return values_;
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
