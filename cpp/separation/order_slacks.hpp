#pragma once

#include <unordered_map>
#include <vector>

#include "separation/support.hpp"

namespace stackroute {

// A tour that uses no arc of `block` visits one given node before another. `slack` is the block's value.
struct OrderProof {
    double slack;
    ArcBlock block;
};

// How nearly an LP solution proves that one node comes before another. A slack of 1 proves nothing.
class OrderSlacks {
public:
    explicit OrderSlacks(Support& support);

    // An upper estimate of `proof(a, b).slack`, found for all pairs at once by set growing.
    double estimate(int a, int b) const { return estimates_[a * graph_.size() + b]; }

    // The best proof, by three max-flows.
    const OrderProof& proof(int a, int b);

private:
    template <bool Backward>
    void grow(int anchor, int seed);
    OrderProof find_proof(int a, int b);

    Support& support_;
    const TourGraph& graph_;
    std::vector<double> estimates_;
    std::unordered_map<int, OrderProof> proofs_;
};

}  // namespace stackroute
