#pragma once

#include <utility>
#include <vector>

#include "separation/most_violated.hpp"
#include "separation/support.hpp"

namespace stackroute {

// An item and the nodes visited between its pickup and its delivery.
using SpanNodes = std::pair<int, NodeSet>;

// The spans that an LP solution nearly follows, and the items that each one crosses.
class Spans {
public:
    explicit Spans(Support& support);

    // Spans of `stacks` mutually crossing items, with one more item that crosses them all.
    std::vector<std::vector<SpanNodes>> too_many_crossings(int stacks, Wanted wanted) const;

    // Spans of r mutually crossing items, such that the items crossing them all exceed `room[r - 1]`.
    std::vector<std::vector<SpanNodes>> too_much_crossing_load(const std::vector<double>& sizes,
                                                               const std::vector<double>& room,
                                                               Wanted wanted) const;

private:
    struct Span {
        SpanNodes nodes;
        double slack;                             // the flow into the span that does not come from its pickup
        NodeSet picked_inside, delivered_inside;  // items with exactly that end inside
    };

    void add(int item, const MinCut& cut);

    template <typename Infeasible>
    std::vector<std::vector<SpanNodes>> cliques(int largest, Wanted wanted, Infeasible infeasible) const;

    Support& support_;
    std::vector<std::vector<Span>> by_item_;
};

}  // namespace stackroute
