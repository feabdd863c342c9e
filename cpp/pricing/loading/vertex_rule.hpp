#pragma once

#include "pricing/loading/loading_rule.hpp"

namespace stackroute::pricing {

// The loading rule for one free compartment or one stack, where the hold graph allows only legal loadings.
struct VertexRule {
    static constexpr Step only{0, 0, 0, 0};

    std::span<const Step> steps(int, int) const { return {&only, 1}; }
    std::uint32_t shape(int) const { return 0; }
    bool dominates(int, int) const { return true; }
    bool nearly_dominates(int, int) const { return false; }
    bool joins(int, const VertexRule&, int) const { return true; }
};

}  // namespace stackroute::pricing
