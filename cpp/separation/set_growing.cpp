#include "separation/set_growing.hpp"

#include <cmath>
#include <functional>

namespace stackroute {
namespace {

// A set of stops that grows one node at a time and knows its outflow.
class GrowingSet {
public:
    GrowingSet(const SupportGraph& support, int seed) : support_(support) {
        std::fill_n(attachment_.begin(), support.graph.size(), 0.0);
        add(seed);
    }

    void add(int node) {
        outflow = outflow_with(node);
        members.insert(node);
        for (const auto& neighbours : {support_.successors(node), support_.predecessors(node)}) {
            for (const auto& [other, value] : neighbours) {
                attachment_[other] += value;
                frontier.insert(other);
            }
        }
        frontier = frontier - members - NodeSet{0, support_.graph.end()};
    }

    double outflow_with(int node) const { return outflow + 1 - attachment_[node]; }

    // Adds the neighbour with the highest score; false when there is none.
    template <typename Score>
    bool add_best(Score score) {
        int best = -1;
        double best_score = 0;
        for (int node : frontier) {
            const double value = score(node);
            if (best < 0 || value > best_score) best = node, best_score = value;
        }
        if (best >= 0) add(best);
        return best >= 0;
    }

    bool add_closest() {
        return add_best([&](int node) { return attachment_[node]; });
    }

    NodeSet members, frontier;
    double outflow = 0;

private:
    const SupportGraph& support_;
    std::array<double, NodeSet::kCapacity> attachment_;  // the flow between each node and the set, both ways
};

// The load that must be carried into a set, and out of it.
struct CrossingLoad {
    double inward = 0, outward = 0;
};

}  // namespace

std::vector<NodeSet> overloaded_sets(SupportGraph& support, const std::vector<double>& loads, double capacity,
                                     std::array<double, 3> weights, SeparationLimits wanted) {
    const TourGraph& graph = support.graph;
    const int n = graph.requests;
    MostViolated<NodeSet> found(wanted);
    const auto adding = [&](CrossingLoad crossing, const NodeSet& members, int node) {
        if (graph.is_pickup(node)) {
            const double load = loads[node - 1] / capacity;
            members.contains(node + n) ? crossing.inward -= load : crossing.outward += load;
        } else if (graph.is_delivery(node)) {
            const double load = loads[node - n - 1] / capacity;
            members.contains(node - n) ? crossing.outward -= load : crossing.inward += load;
        }
        return crossing;
    };
    // Truncation is much cheaper than std::ceil without SSE4; the margin absorbs the running sums' error.
    const auto trips = [](double load) {
        return static_cast<double>(static_cast<long long>(load + 1 - 1e-7));
    };
    for (int seed = 1; seed <= 2 * n && !support.stop.stopped(); ++seed) {
        GrowingSet set(support, seed);
        CrossingLoad crossing = adding({}, {}, seed);
        NodeSet best_set;
        double best_violation = 0;
        for (double violation = 0; violation > -2;) {
            const NodeSet previous = set.members;
            const bool grew = set.add_best([&](int node) {
                const auto [inward, outward] = adding(crossing, previous, node);
                const double most = std::max(inward, outward), outflow = set.outflow_with(node);
                if (trips(most) - outflow > best_violation + 1e-9) {
                    best_violation = trips(most) - outflow;
                    best_set = previous | NodeSet{node};
                }
                return weights[0] * (most - outflow) + weights[1] * (trips(most) - outflow) +
                       weights[2] * (std::min(inward, outward) - outflow);
            });
            if (!grew) break;
            crossing = adding(crossing, previous, *(set.members - previous).begin());
            violation = std::max(crossing.inward, crossing.outward) - set.outflow;
        }
        found.offer(best_violation, best_set);
    }
    return found.cuts();
}

std::vector<NodeSet> misordered_sets(SupportGraph& support, bool successors, SeparationLimits wanted) {
    const TourGraph& graph = support.graph;
    const std::vector<NodeSet>& related = successors ? graph.after : graph.before;
    MostViolated<NodeSet> found(wanted);
    for (int seed = 1; seed <= 2 * graph.requests && !support.stop.stopped(); ++seed) {
        GrowingSet set(support, seed);
        NodeSet excluded = related[seed], best_set;
        double best_violation = 0;
        for (NodeSet previous = set.members; set.outflow < 2.5 && set.add_closest(); previous = set.members) {
            excluded |= related[*(set.members - previous).begin()];
            const NodeSet inside = set.members - excluded, outside = graph.nodes - set.members - excluded;
            double crossing = 0;
            for (int node : inside) {
                for (const auto& [other, value] :
                     successors ? support.predecessors(node) : support.successors(node)) {
                    crossing += outside.contains(other) * value;
                }
            }
            if (1 - crossing > best_violation + 1e-9) best_violation = 1 - crossing, best_set = set.members;
        }
        found.offer(best_violation, best_set);
    }
    return found.cuts();
}

std::vector<std::vector<NodeSet>> precedence_cycles(SupportGraph& support, SeparationLimits wanted) {
    constexpr int kLongestCycle = 4;
    const int n = support.graph.requests;
    // For requests i and j, the tightest set seen with i and n+j, and without n+i and j.
    std::vector<double> slack((n + 1) * (n + 1), 1.0);
    std::vector<NodeSet> holder(slack.size());
    for (int seed = 1; seed <= 2 * n && !support.stop.stopped(); ++seed) {
        for (GrowingSet set(support, seed); set.outflow < 2.5 && set.add_closest();) {
            if (set.outflow > 2 - wanted.violation) continue;
            NodeSet picked, delivered;
            for (int item = 1; item <= n; ++item) {
                const bool has_pickup = set.members.contains(item);
                if (has_pickup != set.members.contains(item + n))
                    (has_pickup ? picked : delivered).insert(item);
            }
            for (int i : picked) {
                for (int j : delivered) {
                    const int pair = i * (n + 1) + j;
                    if (set.outflow - 1 < slack[pair] - 1e-9)
                        slack[pair] = set.outflow - 1, holder[pair] = set.members;
                }
            }
        }
    }
    MostViolated<std::vector<NodeSet>> found(wanted);
    std::vector<NodeSet> cycle;
    const std::function<void(int, int, NodeSet, double)> extend = [&](int first, int last, NodeSet used,
                                                                      double total) {
        for (int next = first; next <= n; ++next) {
            const int pair = last * (n + 1) + next;
            const double violation = 1 - total - slack[pair];
            if (slack[pair] >= 1 || violation <= found.threshold() || !(holder[pair] & used).empty())
                continue;
            cycle.push_back(holder[pair]);
            if (next == first) {
                found.offer(violation, cycle);
            } else if (std::ssize(cycle) < kLongestCycle) {
                extend(first, next, used | holder[pair], total + slack[pair]);
            }
            cycle.pop_back();
        }
    };
    for (int first = 1; first <= n && !support.stop.stopped(); ++first) extend(first, first, {}, 0);
    return found.cuts();
}

}  // namespace stackroute
