#pragma once

#include <map>
#include <vector>

#include "labeling/sweep.hpp"

namespace stackroute::labeling {

// Routes and their reduced costs.
using Harvest = std::map<Path, double>;

template <class Rule>
void take_finished(const Sweep<Rule>& ahead, std::size_t count, Harvest& harvest) {
    std::vector<int> finished = ahead.finished();
    std::ranges::stable_sort(finished, {}, [&](int label) { return ahead.labels()[label].cost; });
    for (const int label : finished) {
        if (harvest.size() >= count) break;
        const Path trail = ahead.trail(label);
        harvest.emplace(Path(trail.rbegin(), trail.rend()), ahead.labels()[label].cost);
    }
}

// For each node, the cheapest route that joins a forward and a backward label there. They differ far more
// than the cheapest routes overall do, which saves the master many rounds.
// `joins(forward label, backward label)` has the last word. With `by_shape`, unequal shapes need no asking.
template <class Rule, class Joins>
void take_joined(const Graph& graph, const Sweep<Rule>& ahead, const Sweep<Rule>& behind,
                 const Memory& memory, double threshold, bool by_shape, Joins joins, Harvest& harvest,
                 StopToken& stop) {
    struct Pair {
        double cost;
        int head = -1, tail = -1;
    };
    std::vector<Pair> best(graph.nodes()[sink] + 1, {threshold});
    std::size_t tries = 0;
    for (const Shelf& heads : ahead.shelves()) {
        const Shelf* tails = behind.shelf(heads.vertex);
        if (!tails) continue;
        Pair& pair = best[graph.nodes()[heads.vertex]];
        heads.any_of(unlimited, [&](Shelf::Entry head) {
            double most = pair.cost - head.cost();
            if (tails->cost(1) >= most) return true;
            if (++tries % 256 == 0 && stop.stopped()) throw GivenUp{};
            const double time = ahead.labels()[head.label()].time;
            tails->any_of(most, [&](Shelf::Entry tail) {
                if ((by_shape && head.shape() != tail.shape()) ||
                    time + behind.labels()[tail.label()].time > 0)
                    return false;
                const double cost = head.cost() + tail.cost() + memory.junction(head.memory(), tail.memory());
                if (cost >= pair.cost || !joins(head.label(), tail.label())) return false;
                pair = {cost, head.label(), tail.label()};
                most = cost - head.cost();
                return false;
            });
            return false;
        });
    }
    for (const Pair& pair : best) {
        if (pair.head >= 0) harvest.emplace(joined(ahead, pair.head, behind, pair.tail), pair.cost);
    }
}

template <class Rule>
Path joined(const Sweep<Rule>& ahead, int head, const Sweep<Rule>& behind, int tail) {
    Path path = ahead.trail(head);
    std::ranges::reverse(path);
    const Path rest = behind.trail(tail);
    path.insert(path.end(), rest.begin() + 1, rest.end());
    return path;
}

}  // namespace stackroute::labeling
