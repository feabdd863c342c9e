#pragma once

#include <utility>
#include <vector>

#include "separation/most_violated.hpp"
#include "separation/support_graph.hpp"

namespace stackroute {

// An item and the nodes visited between its pickup and its delivery.
using PathNodes = std::pair<int, NodeSet>;

// The paths from a pickup to its delivery that an LP solution nearly follows, and the items that each one
// crosses. Two items cross when one is picked up while the other is on board, and delivered after it.
class RequestPaths {
public:
    explicit RequestPaths(SupportGraph& support);

    // Returns violated LIFO cuts (31)-(33): the paths of `stacks` items that cross each other, when one more
    // item crosses them all.
    std::vector<std::vector<PathNodes>> too_many_crossings(int stacks, SeparationLimits wanted) const;

    // Returns violated conflict capacity cuts (38)-(41): the paths of r items that cross each other, when the
    // items that cross them all exceed `capacities[r - 1]`.
    std::vector<std::vector<PathNodes>> too_much_crossing_load(const std::vector<double>& sizes,
                                                               const std::vector<double>& capacities,
                                                               SeparationLimits wanted) const;

private:
    // A path, with how nearly the solution follows it.
    struct Path {
        PathNodes nodes;
        double slack;                             // the flow into the path that does not come from its pickup
        NodeSet picked_inside, delivered_inside;  // items with exactly that end inside
    };

    // Keeps the path that a minimum cut gives, if some item crosses it.
    void add(int item, const MinCut& cut);

    // Returns the sets of at most `largest` paths that cross each other and that `infeasible` accepts.
    template <typename Infeasible>
    std::vector<std::vector<PathNodes>> cliques(int largest, SeparationLimits wanted,
                                                Infeasible infeasible) const;

    SupportGraph& support_;
    std::vector<std::vector<Path>> by_item_;
};

}  // namespace stackroute
