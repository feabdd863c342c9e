#include "separation/request_paths.hpp"

namespace stackroute {

RequestPaths::RequestPaths(SupportGraph& support) : support_(support), by_item_(support.graph.requests + 1) {
    const TourGraph& graph = support.graph;
    const int n = graph.requests;
    constexpr double kUseless = 0.99;
    for (int item = 1; item <= n && !support.stop.stopped(); ++item) {
        // The delivery is a sink, and what leaves it counts as coming from outside.
        const NodeSet sources = graph.before[item] | graph.after[item + n] | NodeSet{item + n};
        const NodeSet sinks = (graph.after[item] & graph.before[item + n]) | NodeSet{item + n};
        const auto tightest = support.min_cut(sources, sinks, {item}, kUseless);
        if (!tightest) continue;
        add(item, *tightest);
        // The sets with one stop more or fewer cross other items, and are far cheaper to try than another
        // maximum flow.
        const NodeSet& inside = tightest->sink_side;
        const NodeSet movable = graph.nodes - sources - sinks - NodeSet{item};
        for (int node : movable) {
            double attachment = 0;
            for (const auto& [tail, value] : support.predecessors(node)) {
                attachment += (tail == item || (tail != item + n && inside.contains(tail))) * value;
            }
            for (const auto& [head, value] : support.successors(node))
                attachment += inside.contains(head) * value;
            const bool leaves = inside.contains(node);
            const double slack = tightest->value + (leaves ? attachment - 1 : 1 - attachment);
            if (slack < kUseless)
                add(item, {slack, leaves ? inside - NodeSet{node} : inside | NodeSet{node}});
        }
        std::ranges::stable_sort(by_item_[item], {}, &Path::slack);
    }
}

void RequestPaths::add(int item, const MinCut& cut) {
    const int n = support_.graph.requests;
    Path path{{item, cut.sink_side - NodeSet{item + n}}, cut.value, {}, {}};
    const NodeSet& inside = path.nodes.second;
    for (int other = 1; other <= n; ++other) {
        if (inside.contains(other) == inside.contains(other + n)) continue;
        (inside.contains(other) ? path.picked_inside : path.delivered_inside).insert(other);
    }
    if (!(path.picked_inside | path.delivered_inside).empty()) by_item_[item].push_back(path);
}

// Each further item crosses all the paths chosen so far, so the chosen items cross each other.
template <typename Infeasible>
std::vector<std::vector<PathNodes>> RequestPaths::cliques(int largest, SeparationLimits wanted,
                                                          Infeasible infeasible) const {
    MostViolated<std::vector<PathNodes>> found(wanted);
    std::vector<const Path*> chosen;
    long budget = 200'000;  // many stacks make the search exponential, and a cut is optional
    const auto extend = [&](const auto& self, const NodeSet& candidates, const NodeSet& crossing,
                            double slack) -> void {
        for (int item : candidates) {
            for (const Path& path : by_item_[item]) {
                const double violation = 1 - slack - path.slack;
                if (violation <= found.threshold() || --budget < 0) break;
                const NodeSet crossing_all = crossing & (path.picked_inside | path.delivered_inside);
                if (crossing_all.empty()) continue;
                chosen.push_back(&path);
                if (infeasible(chosen, crossing_all)) {
                    std::vector<PathNodes> cut;
                    for (const Path* member : chosen) cut.push_back(member->nodes);
                    found.offer(violation, cut);
                } else if (std::ssize(chosen) < largest) {
                    // Taking the items in pickup order meets each clique once.
                    self(self, candidates & path.picked_inside, crossing_all, slack + path.slack);
                }
                chosen.pop_back();
            }
        }
    };
    NodeSet items;
    for (int item = 1; item <= support_.graph.requests; ++item) items.insert(item);
    if (largest > 0) extend(extend, items, items, 0);
    return found.cuts();
}

std::vector<std::vector<PathNodes>> RequestPaths::too_many_crossings(int stacks,
                                                                     SeparationLimits wanted) const {
    return cliques(stacks, wanted,
                   [&](const auto& chosen, const NodeSet&) { return std::ssize(chosen) == stacks; });
}

std::vector<std::vector<PathNodes>> RequestPaths::too_much_crossing_load(
    const std::vector<double>& sizes, const std::vector<double>& capacities, SeparationLimits wanted) const {
    const auto total = [&](const NodeSet& items) {
        double sum = 0;
        for (int item : items) sum += sizes[item - 1];
        return sum;
    };
    const bool all_on_board = support_.graph.pickups_first();
    return cliques(static_cast<int>(capacities.size()), wanted,
                   [&](const auto& chosen, const NodeSet& crossing) {
                       const double limit = capacities[chosen.size() - 1];
                       if (total(crossing) <= limit) return false;
                       // Otherwise only the items that cross one end of a path are surely aboard together.
                       return all_on_board || std::ranges::any_of(chosen, [&](const Path* path) {
                                  return std::max(total(crossing & path->picked_inside),
                                                  total(crossing & path->delivered_inside)) > limit;
                              });
                   });
}

}  // namespace stackroute
