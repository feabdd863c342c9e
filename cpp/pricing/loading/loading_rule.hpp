#pragma once

#include <concepts>
#include <cstdint>
#include <span>

namespace stackroute::pricing {

// One way to load or unload an item: the hold after it, the compartment, the number of items rehandled, and
// the time that they take.
struct Step {
    int hold, compartment, moved;
    double delay;
};

// A loading rule extends and compares the part of a label that its vertex does not give: the compartment and
// level of each item on board. Each such arrangement is a hold, and has a number; 0 is the empty one.
template <class Rule>
concept LoadingRule = requires(Rule rule, int hold, int node) {
    // The ways to load or unload at `node`. Valid until the next call.
    { rule.steps(hold, node) } -> std::same_as<std::span<const Step>>;
    // A hash of the hold. Of two holds with the same items, one can dominate or join the other only if their
    // hashes are equal.
    { rule.shape(hold) } -> std::same_as<std::uint32_t>;
    // Whether the first hold allows all that the second does.
    { rule.dominates(hold, hold) } -> std::same_as<bool>;
    // Where it does not, whether it is likely to do as well. Only inexact searches ask.
    { rule.nearly_dominates(hold, hold) } -> std::same_as<bool>;
    // Whether a forward hold and the backward rule's hold are two views of one loading.
    { rule.joins(hold, rule, hold) } -> std::same_as<bool>;
};

}  // namespace stackroute::pricing
