#pragma once

#include <map>
#include <vector>

#include "pricing/labeling.hpp"

namespace stackroute::pricing {

// Routes and their reduced costs.
using PricedColumns = std::map<Path, double>;

// Adds a route. One that is there already, with another schedule, keeps the lower cost.
inline void add_column(PricedColumns& columns, Path route, double cost) {
    constexpr double rounding = 1e-9;
    double& known = columns.try_emplace(std::move(route), cost).first->second;
    if (cost < known - rounding) known = cost;
}

// Adds the cheapest routes that forward labels have completed, until there are `count` columns.
template <class Rule>
void take_finished(const Labeling<Rule>& ahead, std::size_t count, PricedColumns& columns) {
    std::vector<int> finished = ahead.finished();
    std::ranges::stable_sort(finished, {}, [&](int label) { return ahead.labels()[label].cost; });
    for (const int label : finished) {
        if (columns.size() >= count) break;
        const Path nodes = ahead.path_to_origin(label);
        add_column(columns, Path(nodes.rbegin(), nodes.rend()), ahead.labels()[label].cost);
    }
}

// The route of a forward label followed by a backward label at the same vertex.
template <class Rule>
Path joined(const Labeling<Rule>& ahead, int head, const Labeling<Rule>& behind, int tail) {
    Path path = ahead.path_to_origin(head);
    std::ranges::reverse(path);
    const Path rest = behind.path_to_origin(tail);
    path.insert(path.end(), rest.begin() + 1, rest.end());
    return path;
}

// A forward label (the head) and a backward label (the tail), with their route's reduced cost.
struct Join {
    double cost;
    int head = -1, tail = -1;
};

// For each node, ever cheaper pairs of a forward and a backward label there, ending with the cheapest.
template <class Rule>
std::vector<std::vector<Join>> joins_by_node(const Graph& graph, const Labeling<Rule>& ahead,
                                             const Labeling<Rule>& behind, const NgAndCutState& ng_and_cuts,
                                             double threshold, bool by_shape, StopToken& stop) {
    std::vector<std::vector<Join>> joins(graph.nodes()[sink] + 1, {{threshold}});
    std::size_t tries = 0;
    for (const LabelBucket& heads : ahead.buckets()) {
        const LabelBucket* tails = behind.bucket(heads.vertex);
        if (!tails) continue;
        std::vector<Join>& found = joins[graph.nodes()[heads.vertex]];
        heads.any_of(kInfinity, [&](LabelBucket::Entry head) {
            double most = found.back().cost - head.cost();
            if (tails->cost(1) >= most) return true;
            if (++tries % 256 == 0 && stop.stopped()) throw SearchAborted{};
            const Label& out = ahead.labels()[head.label()];
            tails->any_of(most, [&](LabelBucket::Entry tail) {
                if (by_shape && head.shape() != tail.shape()) return false;
                const Label& back = behind.labels()[tail.label()];
                if (out.time + back.time > 0) return false;
                double cost = out.cost + back.cost +
                              ng_and_cuts.concatenation_cost(head.ng_and_cuts(), tail.ng_and_cuts());
                if (cost >= found.back().cost || !ahead.rule().joins(out.hold, behind.rule(), back.hold))
                    return false;
                if (!ahead.resources_join(head.label(), behind, tail.label())) return false;
                if ((cost += ahead.schedules_join(out, behind, back)) >= found.back().cost) return false;
                found.push_back({cost, head.label(), tail.label()});
                most = cost - head.cost();
                return false;
            });
            return false;
        });
    }
    return joins;
}

// Adds for each node the cheapest route that is joined there and passes `can_drive`. These routes differ far
// more than the cheapest overall do, which saves the master many rounds.
template <class Rule, class CanDrive>
void take_joined(const std::vector<std::vector<Join>>& joins, const Labeling<Rule>& ahead,
                 const Labeling<Rule>& behind, CanDrive can_drive, PricedColumns& columns) {
    constexpr std::size_t max_tries = 3;
    for (const std::vector<Join>& found : joins) {
        for (std::size_t tries = 1; tries <= max_tries && tries < found.size(); ++tries) {
            const Join& join = found[found.size() - tries];
            Path route = joined(ahead, join.head, behind, join.tail);
            if (!columns.contains(route) && !can_drive(route)) continue;
            add_column(columns, std::move(route), join.cost);
            break;
        }
    }
}

}  // namespace stackroute::pricing
