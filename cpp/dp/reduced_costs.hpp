#pragma once

#include <array>
#include <vector>

#include "dp/stop_set.hpp"

namespace stackroute::dp {

using NodeValues = std::array<double, kMaxNodes>;

// The dual of a subtour or capacity cut: the tour must visit `stops` often enough to carry the items'
// `scaled_loads` in and out, and any further visit costs `dual` for each crossing of the set's border.
struct VisitTerm {
    StopSet stops;
    double dual;
    std::vector<int> scaled_loads;
};

// The dual of a cut on the order of the stops, such as (24), (25) or (30). While all of `visited` and none of
// `unvisited` have been visited, an arc into `stops` costs `dual` more, and an arc out of them `dual` less.
struct OrderTerm {
    StopSet stops;
    double dual;
    StopSet visited, unvisited;
};

// Reduced costs that depend on the visited stops. Along a tour they sum to its cost above the root bound.
// After the stops S, the arc from v to w costs
//     arcs[v][w] + potential(S)[w] - potential(S)[v],
// which is never negative on a legal tour.
struct StateReducedCosts {
    int requests;
    std::vector<std::vector<double>> arcs;  // infinite where there is no arc
    std::vector<VisitTerm> visit_terms;
    std::vector<OrderTerm> order_terms;

    // Returns the reduced cost of each arc of a tour.
    std::vector<double> along(const std::vector<int>& tour) const;
};

// The node potentials of StateReducedCosts. They are updated from one set of stops to the next, which is
// quick when the sets differ little. Duals are multiples of a power of two, so the updates leave no rounding
// error.
class Potential {
public:
    explicit Potential(const StateReducedCosts& costs);
    // Returns the potential of each node once these stops are visited. It is valid until the next call.
    const NodeValues& after(StopSet visited);

private:
    // The work of `after`, compiled for each width of vector.
    void move_to(StopSet visited);

    StopSet visited_;
    // Ten rows of sums, all linear in the visited stops, with a column for each visit term.
    const std::size_t columns_;
    std::vector<std::int16_t> sums_;
    std::vector<std::vector<std::int16_t>> effects_;  // what each stop adds to them
    std::vector<StopSet> watched_, required_;         // an order term is in force if S & watched == required
    // For the columns and then the order terms: the potential of `stops` holds `sign` times `dual`.
    std::vector<StopSet> stops_;
    std::vector<double> duals_;
    std::vector<std::int16_t> signs_, new_signs_;
    alignas(64) NodeValues values_{};
};

}  // namespace stackroute::dp
