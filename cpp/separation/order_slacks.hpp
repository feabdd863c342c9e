#pragma once

#include <unordered_map>
#include <vector>

#include "separation/support_graph.hpp"

namespace stackroute {

// A certificate of precedence: a tour that uses no arc of `block` visits one given node before another.
// `slack` is the flow on the block in the LP solution.
struct OrderProof {
    double slack;
    ArcBlock block;
};

// For each two nodes, the least flow that an LP solution has on a certificate (OrderProof) that one comes
// before the other. At a slack of 0 the solution obeys that order, and a slack of 1 says nothing.
class OrderSlacks {
public:
    explicit OrderSlacks(SupportGraph& support);

    // Returns an upper estimate of `proof(a, b).slack`, found for all pairs at once by set growing.
    double estimate(int a, int b) const { return estimates_[a * graph_.size() + b]; }

    // Returns the certificate of least slack that a precedes b.
    const OrderProof& proof(int a, int b);

private:
    // Improves the estimates by growing a set that is entered almost only from `anchor`, and so is visited
    // right after it.
    template <bool Backward>
    void grow(int anchor, int seed);
    // Computes `proof(a, b)` by three maximum flows.
    OrderProof find_proof(int a, int b);

    SupportGraph& support_;
    const TourGraph& graph_;
    std::vector<double> estimates_;
    std::unordered_map<int, OrderProof> proofs_;
};

}  // namespace stackroute
