#include "separation/order_chains.hpp"

namespace stackroute {
namespace {

// A tour that uses no arc of `block` visits one given node before another. `slack` is the block's value.
struct OrderProof {
    double slack = -1;
    ArcBlock block;
};

class OrderProofs {
public:
    OrderProofs(Support& support, double limit)
        : support_(support), graph_(support.graph), limit_(limit), proofs_(graph_.size() * graph_.size()) {}

    const OrderProof& before(int a, int b) {
        OrderProof& proof = proofs_[a * graph_.size() + b];
        if (proof.slack < 0) proof = find(a, b);
        return proof;
    }

private:
    OrderProof find(int a, int b) {
        if (graph_.after[a].contains(b)) return {0, {}};
        OrderProof best{1, {}};
        if (graph_.after[b].contains(a)) return best;
        const NodeSet up_to_b = graph_.before[b] | NodeSet{b}, from_a = graph_.after[a] | NodeSet{a};
        const auto bar = [&](int from, int to, const NodeSet& removed) {
            const auto cut = support_.min_cut({from}, {to}, removed, std::min(limit_, best.slack - 1e-6));
            if (cut) best = {cut->value, {graph_.nodes - cut->sink_side - removed, cut->sink_side}};
        };
        const int junction = graph_.size() > graph_.end() + 1 ? graph_.end() + 1 : -1;
        const int first = junction >= 0 && graph_.is_delivery(b) ? junction : 0;
        const int last = junction >= 0 && graph_.is_pickup(a) ? junction : graph_.end();
        bar(first, b, graph_.before[first] | graph_.after[b] | from_a);
        bar(a, last, graph_.after[last] | graph_.before[a] | up_to_b);
        bar(b, a, graph_.before[b] | graph_.after[a]);
        return best;
    }

    Support& support_;
    const TourGraph& graph_;
    const double limit_;
    std::vector<OrderProof> proofs_;
};

}  // namespace

std::vector<std::vector<ArcBlock>> crossing_chains(Support& support, int stacks, Wanted wanted) {
    const int n = support.graph.requests;
    OrderProofs proofs(support, 1 - wanted.violation);
    MostViolated<std::vector<ArcBlock>> found(wanted);
    std::vector<double> link((n + 1) * (n + 1), 1.0);
    for (int i = 1; i <= n && !support.stop.stopped(); ++i) {
        for (int j = 1; j <= n; ++j) {
            if (i == j || proofs.before(i, j).slack >= 1) continue;
            link[i * (n + 1) + j] = proofs.before(i, j).slack + proofs.before(i + n, j + n).slack;
        }
    }
    std::vector<double> cost((stacks + 1) * (n + 1));
    std::vector<int> previous(cost.size());
    for (int first = 1; first <= n && !support.stop.stopped(); ++first) {
        std::ranges::fill(cost, 1.0);
        cost[first] = 0;
        for (int step = 0; step < stacks; ++step) {
            for (int i = 1; i <= n; ++i) {
                const double so_far = cost[step * (n + 1) + i];
                if (so_far >= 1) continue;
                for (int j = 1; j <= n; ++j) {
                    const int state = (step + 1) * (n + 1) + j;
                    if (so_far + link[i * (n + 1) + j] < cost[state]) {
                        cost[state] = so_far + link[i * (n + 1) + j];
                        previous[state] = i;
                    }
                }
            }
        }
        for (int last = 1; last <= n; ++last) {
            double violation = 1 - cost[stacks * (n + 1) + last];
            if (violation <= found.threshold()) continue;
            violation -= proofs.before(last, first + n).slack;
            if (violation <= found.threshold()) continue;
            std::vector<ArcBlock> blocks{proofs.before(last, first + n).block};
            for (int step = stacks, j = last; step > 0; --step) {
                const int i = previous[step * (n + 1) + j];
                blocks.push_back(proofs.before(i, j).block);
                blocks.push_back(proofs.before(i + n, j + n).block);
                j = i;
            }
            found.offer(violation, blocks);
        }
    }
    return found.findings();
}

}  // namespace stackroute
