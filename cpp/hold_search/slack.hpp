#pragma once

#include <array>
#include <vector>

#include "hold_search/mask.hpp"

namespace stackroute::hold_search {

using NodeValues = std::array<double, kMaxNodes>;

// A set of stops that the tour must visit often enough to carry `shares` (one an item) in and out.
struct VisitTerm {
    Mask stops;
    double price;  // of one crossing of its border
    std::vector<int> shares;
};

// A cut that is met at a known moment: while all of `done` and none of `pending` have been visited,
// an arc into `stops` gains `price`, and an arc out of them loses it.
struct OrderTerm {
    Mask stops;
    double price;
    Mask done, pending;
};

// Splits what a tour costs above a lower bound among its arcs. After the stops S, the arc from v to w takes
//     arcs[v][w] + potential(S)[w] - potential(S)[v],
// which is never negative on a legal tour.
struct Slacks {
    int requests;
    std::vector<std::vector<double>> arcs;  // infinite where there is no arc
    std::vector<VisitTerm> visit_terms;
    std::vector<OrderTerm> order_terms;

    std::vector<double> along(const std::vector<int>& tour) const;
};

// Follows S from set to set, which is quick when they differ in few stops.
// Prices are multiples of a power of two, so adding and removing them leaves no error.
class Potential {
public:
    explicit Potential(const Slacks& slacks);
    const NodeValues& after(Mask visited);

private:
    void move_to(Mask visited);

    Mask visited_ = 0;
    // Ten rows of sums, all linear in the visited stops, with a column for each visit term.
    const std::size_t columns_;
    std::vector<std::int16_t> sums_;
    std::vector<std::vector<std::int16_t>> effects_;  // what each stop adds to them
    std::vector<Mask> watched_, wanted_;              // an order term is in force if S & watched == wanted
    // For the columns and then the order terms: the potential of `stops` holds `sign` times `price`.
    std::vector<Mask> stops_;
    std::vector<double> prices_;
    std::vector<std::int16_t> signs_, new_signs_;
    alignas(64) NodeValues values_{};
};

}  // namespace stackroute::hold_search
