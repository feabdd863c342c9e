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

template <class Rule>
Path joined(const Sweep<Rule>& ahead, int head, const Sweep<Rule>& behind, int tail) {
    Path path = ahead.trail(head);
    std::ranges::reverse(path);
    const Path rest = behind.trail(tail);
    path.insert(path.end(), rest.begin() + 1, rest.end());
    return path;
}

struct Join {
    double cost;
    int head = -1, tail = -1;
};

// For each node, ever cheaper pairs of a forward and a backward label there, ending with the cheapest.
template <class Rule>
std::vector<std::vector<Join>> joins_by_node(const Graph& graph, const Sweep<Rule>& ahead,
                                             const Sweep<Rule>& behind, const Memory& memory,
                                             double threshold, bool by_shape, StopToken& stop) {
    std::vector<std::vector<Join>> joins(graph.nodes()[sink] + 1, {{threshold}});
    std::size_t tries = 0;
    for (const Shelf& heads : ahead.shelves()) {
        const Shelf* tails = behind.shelf(heads.vertex);
        if (!tails) continue;
        std::vector<Join>& found = joins[graph.nodes()[heads.vertex]];
        heads.any_of(unlimited, [&](Shelf::Entry head) {
            double most = found.back().cost - head.cost();
            if (tails->cost(1) >= most) return true;
            if (++tries % 256 == 0 && stop.stopped()) throw GivenUp{};
            const Label& out = ahead.labels()[head.label()];
            tails->any_of(most, [&](Shelf::Entry tail) {
                if (by_shape && head.shape() != tail.shape()) return false;
                const Label& back = behind.labels()[tail.label()];
                if (out.time + back.time > 0) return false;
                const double cost = out.cost + back.cost + memory.junction(head.memory(), tail.memory());
                if (cost >= found.back().cost || !ahead.rule().joins(out.hold, behind.rule(), back.hold))
                    return false;
                found.push_back({cost, head.label(), tail.label()});
                most = cost - head.cost();
                return false;
            });
            return false;
        });
    }
    return joins;
}

// For each node, the cheapest route that is joined there and `can_drive`. They differ far more than the
// cheapest routes overall do, which saves the master many rounds.
template <class Rule, class CanDrive>
void take_joined(const std::vector<std::vector<Join>>& joins, const Sweep<Rule>& ahead,
                 const Sweep<Rule>& behind, CanDrive can_drive, Harvest& harvest) {
    constexpr std::size_t most_tries = 3;
    for (const std::vector<Join>& found : joins) {
        for (std::size_t tries = 1; tries <= most_tries && tries < found.size(); ++tries) {
            const Join& join = found[found.size() - tries];
            Path route = joined(ahead, join.head, behind, join.tail);
            if (harvest.contains(route)) break;
            if (!can_drive(route)) continue;
            harvest.emplace(std::move(route), join.cost);
            break;
        }
    }
}

}  // namespace stackroute::labeling
