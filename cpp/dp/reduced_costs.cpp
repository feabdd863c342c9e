#include "dp/reduced_costs.hpp"

#include <algorithm>

#include "common/vectorised.hpp"

namespace stackroute::dp {
namespace {

// The sums that a visit term keeps for each direction in time: the stops of its set that lie that way, and
// the load that must still cross the border of the set, if the vehicle now is outside or inside it. In that
// direction of time, "near" loads leave the set and "far" loads enter it.
enum Sum { kStops, kNearIfOutside, kNearIfInside, kFarIfOutside, kFarIfInside, kSumsEachWay };
using Sums = std::array<int, 2 * kSumsEachWay>;

// What one item adds, when `ahead` of its two stops lie in the direction of view.
void add_item(int* sums, int load, int ahead, bool first_inside, bool second_inside) {
    const bool waiting = ahead == 2, on_board = ahead == 1;
    sums[kStops] += (waiting && first_inside) + (ahead > 0 && second_inside);
    const bool crosses = waiting && first_inside != second_inside;
    if (second_inside) {
        sums[kFarIfOutside] += load * (crosses || on_board);
        sums[kFarIfInside] += load * crosses;
    } else {
        sums[kNearIfOutside] += load * crosses;
        sums[kNearIfInside] += load * (crosses || on_board);
    }
}

Sums sums_of_item(const VisitTerm& term, int item, int requests, int stops_done) {
    Sums sums{};
    const bool pickup = term.stops.contains(item), delivery = term.stops.contains(item + requests);
    add_item(&sums[0], term.scaled_loads[item], 2 - stops_done, pickup, delivery);
    add_item(&sums[kSumsEachWay], term.scaled_loads[item], stops_done, delivery, pickup);
    return sums;
}

using Small = std::int16_t;
using Bits = std::uint64_t;
constexpr std::size_t kLanes = 32;

std::size_t rounded_up(std::size_t count, std::size_t step) { return (count + step - 1) / step * step; }

// Returns how many full vehicles a scaled load needs.
STACKROUTE_INLINED Small trips(Small load) { return Small(Small(load + kLoadScale - 1) >> kLoadScaleBits); }

// Returns how many more visits the set needs if the vehicle is inside it, this visit included, than if it is
// outside: 0 or 1.
STACKROUTE_INLINED Small extra_visit(const Small* sums, std::size_t stride) {
    const Small near_inside = sums[kNearIfInside * stride], far_inside = sums[kFarIfInside * stride];
    const Small near_outside = sums[kNearIfOutside * stride], far_outside = sums[kFarIfOutside * stride];
    const Small stops = sums[kStops * stride], outside = std::max(near_outside, far_outside);
    return Small(std::max(trips(near_inside), Small(1 + trips(far_inside))) -
                 trips(std::max(stops, outside)));
}

constexpr auto kBits = [] {
    std::array<Bits, kMaxNodes> bits;
    for (int node = 0; node < kMaxNodes; ++node) bits[node] = Bits{1} << node;
    return bits;
}();

}  // namespace

Potential::Potential(const StateReducedCosts& costs)
    : columns_(rounded_up(costs.visit_terms.size(), kLanes)),
      sums_(2 * kSumsEachWay * columns_),
      effects_(2 * costs.requests, sums_) {
    const int n = costs.requests;
    for (const VisitTerm& term : costs.visit_terms) {
        for (int item = 0; item < n; ++item) {
            const auto with = [&](int stops_done) { return sums_of_item(term, item, n, stops_done); };
            const Sums waiting = with(0), on_board = with(1), delivered = with(2);
            for (std::size_t sum = 0; sum < waiting.size(); ++sum) {
                const std::size_t place = sum * columns_ + stops_.size();
                sums_[place] = Small(sums_[place] + waiting[sum]);
                effects_[item][place] = Small(on_board[sum] - waiting[sum]);
                effects_[item + n][place] = Small(delivered[sum] - on_board[sum]);
            }
        }
        stops_.push_back(term.stops);
        duals_.push_back(term.dual);
    }
    stops_.resize(columns_);
    duals_.resize(columns_);
    for (const OrderTerm& term : costs.order_terms) {
        stops_.push_back(term.stops);
        duals_.push_back(term.dual);
        watched_.push_back(term.visited | term.unvisited);
        required_.push_back(term.visited);
    }
    signs_.resize(rounded_up(stops_.size(), kMaxNodes));
    new_signs_ = signs_;
}

STACKROUTE_VECTORISED void Potential::move_to(StopSet visited) {
    const std::size_t columns = columns_, count = sums_.size(), orders = watched_.size();
    Small* __restrict const sums = sums_.data();
    const StopSet differing = visited ^ visited_;
    for (const int stop : differing) {
        const Small* const effect = effects_[stop].data();
        const Small sign = visited.contains(stop) ? 1 : -1;
        for (std::size_t i = 0; i < count; ++i) sums[i] = Small(sums[i] + sign * effect[i]);
    }
    visited_ = visited;

    // A needless visit is charged half when the rest of the tour cannot avoid it, and half when the part
    // behind could have. That makes an arc's reduced cost the same from both ends.
    Small* __restrict const signs = new_signs_.data();
    for (std::size_t i = 0; i < columns; ++i) signs[i] = extra_visit(sums + i, columns);
    for (std::size_t i = 0; i < columns; ++i)
        signs[i] = Small(signs[i] - extra_visit(sums + count / 2 + i, columns));
    for (std::size_t i = 0; i < orders; ++i) signs[columns + i] = (visited & watched_[i]) == required_[i];

    for (std::size_t first = 0; first < signs_.size(); first += kMaxNodes) {
        const Small *now = signs + first, *before = signs_.data() + first;
        Bits changed = 0;
        for (int i = 0; i < kMaxNodes; ++i) changed |= kBits[i] & -Bits{now[i] != before[i]};
        for (; changed; changed &= changed - 1) {
            const int i = std::countr_zero(changed);
            const auto amount = std::bit_cast<Bits>((now[i] - before[i]) * duals_[first + i]);
            const Bits stops = stops_[first + i].words[0];
            // Masking the bits is what lets the compiler vectorise this.
            for (int node = 0; node < kMaxNodes; ++node)
                values_[node] += std::bit_cast<double>(stops & kBits[node] ? amount : 0);
        }
    }
    signs_.swap(new_signs_);
}

const NodeValues& Potential::after(StopSet visited) {
    move_to(visited);
    return values_;
}

std::vector<double> StateReducedCosts::along(const std::vector<int>& tour) const {
    Potential potential(*this);
    std::vector<double> parts;
    StopSet visited;
    for (std::size_t place = 1; place < tour.size(); ++place) {
        const int tail = tour[place - 1], head = tour[place];
        const double arc = arcs.at(tail).at(head);
        if (tail < 2 * requests) visited.insert(tail);
        const auto& values = potential.after(visited);
        parts.push_back(arc + values[head] - values[tail]);
    }
    return parts;
}

}  // namespace stackroute::dp
