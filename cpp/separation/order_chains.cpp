#include "separation/order_chains.hpp"

#include "separation/order_slacks.hpp"

namespace stackroute {
namespace {

// Items that are picked up in this order, then delivered in this order.
using Chain = std::vector<int>;

// The chains of `length` items with the least estimated slack: shortest paths with a fixed number of steps.
std::vector<Chain> likely_chains(const SupportGraph& support, const OrderSlacks& slacks, int length,
                                 SeparationLimits wanted) {
    const int n = support.graph.requests;
    std::vector<std::vector<std::pair<int, double>>> links(n + 1);
    for (int i = 1; i <= n; ++i) {
        for (int j = 1; j <= n; ++j) {
            const double pickups = slacks.estimate(i, j), deliveries = slacks.estimate(i + n, j + n);
            if (std::max(pickups, deliveries) < 1) links[i].emplace_back(j, pickups + deliveries);
        }
    }
    MostViolated<Chain> found(wanted);
    std::vector<double> cost(length * (n + 1));
    std::vector<int> previous(cost.size());
    for (int first = 1; first <= n; ++first) {
        const double useless = 1 - found.threshold();
        std::ranges::fill(cost, useless);
        cost[first] = 0;
        for (int step = 1; step < length; ++step) {
            for (int i = 1; i <= n; ++i) {
                const double so_far = cost[(step - 1) * (n + 1) + i];
                if (so_far >= useless) continue;
                for (const auto& [j, slack] : links[i]) {
                    const int state = step * (n + 1) + j;
                    if (so_far + slack < cost[state]) cost[state] = so_far + slack, previous[state] = i;
                }
            }
        }
        for (int last = 1; last <= n; ++last) {
            const double links_total = cost[(length - 1) * (n + 1) + last];
            const double total = links_total + slacks.estimate(last, first + n);
            // Noise can make an estimate negative, so the total alone does not show that `last` was reached.
            if (links_total >= useless || total >= useless) continue;
            Chain chain(length, last);
            for (int step = length - 1; step > 0; --step)
                chain[step - 1] = previous[step * (n + 1) + chain[step]];
            found.offer(1 - total, chain);
        }
    }
    return found.cuts();
}

}  // namespace

std::vector<std::vector<ArcBlock>> crossing_chains(SupportGraph& support, int stacks,
                                                   SeparationLimits wanted) {
    const int n = support.graph.requests;
    OrderSlacks slacks(support);
    MostViolated<std::vector<ArcBlock>> found(wanted);
    // The proofs are often better than their estimates, so chains that just miss are tried too.
    for (const Chain& chain :
         likely_chains(support, slacks, stacks + 1, {2 * wanted.count, wanted.violation - 0.2})) {
        std::vector<ArcBlock> blocks;
        double violation = 1;
        const auto require = [&](int a, int b) {
            if (violation <= found.threshold()) return;
            const OrderProof& proof = slacks.proof(a, b);
            violation -= proof.slack;
            blocks.push_back(proof.block);
        };
        require(chain.back(), chain.front() + n);
        for (int link = 0; link < stacks; ++link) {
            require(chain[link], chain[link + 1]);
            require(chain[link] + n, chain[link + 1] + n);
        }
        found.offer(violation, blocks);
    }
    return found.cuts();
}

}  // namespace stackroute
