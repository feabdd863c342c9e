#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

#include "heuristic/rules/loading_rule.hpp"

namespace stackroute::heuristic {

// Remembers the cheapest insertion of a request into a route. A step leaves most routes alone, and ruins the
// others much as earlier steps did, so most scans would repeat one.
class InsertionCache {
public:
    explicit InsertionCache(int requests)
        : entries_(std::bit_ceil(std::min(std::size_t{4} * requests * requests, kMostEntries))) {}

    // Does what `rule.evaluate_insertions` would for each route in use. The cached routes go first, to bound
    // the scans of the others. If `near` flags some routes, the rest are scanned only if those have no room.
    template <class Rule>
    void evaluate_insertions(Rule& rule, const std::vector<Route>& routes, int request, InsertionSink& sink,
                             const char* near) {
        unknown_.resize(routes.size());
        int* unknown = unknown_.data();
        const Entry* entries = entries_.data();
        const std::size_t mask = entries_.size() - 1;
        int count = 0, index = -1;
        for (const Route& route : routes) {
            const Entry& entry = entries[(route.key + request) & mask];
            const bool known = entry.key == route.key + request, below = entry.cost < sink.bound();
            const bool exact = entry.pickup_after != kNowhere;
            unknown[count] = ++index;
            count += (!known || (below && !exact)) && !route.empty();
            if (below && known && exact) {
                const Insertion where{entry.cost, index, entry.pickup_after, entry.delivery_after,
                                      entry.compartment};
                take(rule, route, request, where, sink);
            }
        }
        if (near) {
            const auto is_near = [&](int other) { return near[other] != 0; };
            const int* far = std::partition(unknown, unknown + count, is_near);
            for (; unknown < far; ++unknown, --count) scan(rule, routes[*unknown], *unknown, request, sink);
            if (sink.best.route >= 0) return;
        }
        for (const int other : std::span(unknown, count)) scan(rule, routes[other], other, request, sink);
    }

private:
    static constexpr std::size_t kMostEntries = 1 << 15;
    static constexpr std::uint16_t kNowhere = 0xffff;
    static constexpr double kWidening = 0.3;

    // The best insertion into one route. Without positions, its cost is a lower bound.
    struct Entry {
        std::uint64_t key = 0;
        double cost = -kInfinity;
        std::uint16_t pickup_after = kNowhere, delivery_after = kNowhere;
        int compartment = 0;
    };

    Entry& entry_of(const Route& route, int request) {
        return entries_[(route.key + request) & (entries_.size() - 1)];
    }

    template <class Rule>
    void scan(Rule& rule, const Route& route, int index, int request, InsertionSink& sink) {
        if (route.stops() >= kNowhere) return rule.evaluate_insertions(route, index, request, sink);
        Entry& entry = entry_of(route, request);
        const bool again = entry.key == route.key + request;
        if (again && entry.cost >= sink.bound()) return;
        // A scan that is needed twice is likely to be needed again with other bounds, so it gets no bound.
        // On a working day that would confirm too many dear insertions, so the bound is only widened.
        const double wider = WorkingDay<Rule> ? sink.bound() + kWidening * std::abs(sink.bound()) : kInfinity;
        InsertionSink exact{{.cost = again ? wider : sink.bound()}, sink.random, 0};
        rule.evaluate_insertions(route, index, request, exact);
        const Insertion& best = exact.best;
        entry = {route.key + request, best.cost};
        if (best.route < 0) return;
        entry.pickup_after = static_cast<std::uint16_t>(best.pickup_after);
        entry.delivery_after = static_cast<std::uint16_t>(best.delivery_after);
        entry.compartment = best.compartment;
        if (best.cost < sink.bound()) take(rule, route, request, best, sink);
    }

    // Takes a cached insertion. To blink at the sink's rate, it scans at twice that rate and overlooks half.
    template <class Rule>
    static void take(Rule& rule, const Route& route, int request, const Insertion& where,
                     InsertionSink& sink) {
        InsertionSink blinking{sink.best, sink.random, 0.5};
        const bool blinks = sink.random.chance(2 * sink.blink);
        if (blinks) rule.evaluate_insertions(route, where.route, request, blinking);
        sink.best = blinks ? blinking.best : where;
    }

    std::vector<Entry> entries_;
    std::vector<int> unknown_;
};

}  // namespace stackroute::heuristic
