#include "separation/order_slacks.hpp"

#include <algorithm>

namespace stackroute {

OrderSlacks::OrderSlacks(SupportGraph& support)
    : support_(support), graph_(support.graph), estimates_(graph_.size() * graph_.size(), 1.0) {
    for (int anchor = 0; anchor < graph_.size(); ++anchor) {
        for (int later : graph_.after[anchor]) estimates_[anchor * graph_.size() + later] = 0;
        for (const auto& next : support.successors(anchor)) grow<false>(anchor, next.node);
        for (const auto& previous : support.predecessors(anchor)) grow<true>(anchor, previous.node);
    }
}

template <bool Backward>
void OrderSlacks::grow(int anchor, int seed) {
    const int size = graph_.size();
    const auto note = [&](int first, int second, double slack) {
        double& known = estimates_[Backward ? second * size + first : first * size + second];
        known = std::min(known, slack);
    };
    double attachment[NodeSet::kCapacity];
    std::fill_n(attachment, size, 0.0);
    int frontier[NodeSet::kCapacity], members[NodeSet::kCapacity], frontier_size = 0, count = 0;
    NodeSet seen{0, graph_.end(), graph_.transfer(), anchor};
    if (seen.contains(seed)) return;
    seen.insert(seed);
    const auto attach = [&](const auto& neighbours) {
        for (const auto& [other, value] : neighbours) {
            attachment[other] += value;
            if (seen.contains(other)) continue;
            seen.insert(other);
            frontier[frontier_size++] = other;
        }
    };
    attach(Backward ? support_.predecessors(anchor) : support_.successors(anchor));
    // After a set that follows a depot come all the stops that it leaves out.
    const bool at_depot = !graph_.is_pickup(anchor) && !graph_.is_delivery(anchor);
    NodeSet rest = at_depot ? (Backward ? graph_.before : graph_.after)[anchor] : NodeSet{};
    double slack = 0;
    for (int node = seed; slack < 1.75;) {
        slack += 1 - attachment[node];
        members[count++] = node;
        rest.erase(node);
        for (int member = 0; member < count && slack < 1; ++member) {
            note(anchor, members[member], slack);
            if (!at_depot) continue;
            for (int other : rest) note(members[member], other, slack);
        }
        attach(support_.successors(node));
        attach(support_.predecessors(node));
        if (frontier_size == 0) break;
        int* best = std::max_element(frontier, frontier + frontier_size,
                                     [&](int one, int other) { return attachment[one] < attachment[other]; });
        node = *best;
        *best = frontier[--frontier_size];
    }
}

const OrderProof& OrderSlacks::proof(int a, int b) {
    const auto [entry, is_new] = proofs_.try_emplace(a * graph_.size() + b);
    if (is_new) entry->second = find_proof(a, b);
    return entry->second;
}

// A tour with b before a holds three paths: start to b, b to a, and a to end. So a cut that separates the
// ends of any one of them is a certificate.
OrderProof OrderSlacks::find_proof(int a, int b) {
    if (graph_.after[a].contains(b)) return {0, {}};
    OrderProof best{1, {}};
    if (a == b || graph_.after[b].contains(a)) return best;
    const auto bar = [&](int from, int to, const NodeSet& off_the_path) {
        const auto cut = support_.min_cut({from}, {to}, off_the_path, best.slack - 1e-6);
        if (cut) best = {cut->value, {graph_.nodes - cut->sink_side - off_the_path, cut->sink_side}};
    };
    const int first = graph_.is_delivery(b) && graph_.has_transfer() ? graph_.transfer() : 0;
    const int last = graph_.is_pickup(a) && graph_.has_transfer() ? graph_.transfer() : graph_.end();
    bar(first, b, graph_.before[first] | graph_.after[b] | graph_.after[a] | NodeSet{a});
    bar(a, last, graph_.after[last] | graph_.before[a] | graph_.before[b] | NodeSet{b});
    bar(b, a, graph_.before[b] | graph_.after[a]);
    return best;
}

}  // namespace stackroute
