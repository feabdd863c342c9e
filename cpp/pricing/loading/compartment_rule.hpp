#pragma once

#include <bit>
#include <vector>

#include "pricing/graph.hpp"
#include "pricing/loading/loading_rule.hpp"
#include "pricing/loading/pile.hpp"
#include "pricing/word_table.hpp"

namespace stackroute::pricing {

// The loading rule for any hold: several compartments, each with its access rule, goods and wall.
//
// A hold's words are the room that each compartment has needed so far, if walls can move, then its entries.
// The steps from a hold are cached.
class CompartmentRule {
public:
    // With `sorted`, equal compartments are sorted, so that holds which differ only in their order get one
    // number (symmetry reduction).
    CompartmentRule(const Network& network, Direction direction, bool sorted);

    // The functions of a LoadingRule.
    std::span<const Step> steps(int hold, int node);
    std::uint32_t shape(int hold) const { return shapes_[hold]; }
    bool dominates(int hold, int other) const;
    bool nearly_dominates(int hold, int other) const;
    bool joins(int hold, const CompartmentRule& backward, int other) const;

    // The entries of one compartment of a hold.
    pile::View contents(int hold, std::size_t compartment) const;
    // The memory that the cache takes.
    std::size_t bytes() const;

private:
    double wall(int hold, std::size_t compartment) const {
        return std::bit_cast<double>(holds_[hold][compartment]);
    }
    // Backward, items enter a queue at the bottom and leave at the top, so that both directions see one
    // order.
    bool is_reversed_queue(std::size_t compartment) const {
        return direction_ == backward && is_queue(network_.vehicle.compartments[compartment].access);
    }
    int number(std::vector<Word>& words);
    void sort_compartments(std::vector<Word>& words);
    int changed(int hold, std::size_t compartment, const pile::Pile& pile, double wall);
    void load(int hold, int item);
    void unload(int hold, int item);
    bool has_earlier_twin(int hold, std::size_t compartment) const;

    template <class Fits>
    bool matched(std::size_t compartment, Word taken, double room, bool swaps, const Fits& fits) const;

    const Network& network_;
    const Direction direction_;
    const bool sorted_;
    // Rehandling cannot be run backward, so there the rule allows everything.
    const bool relaxed_;
    const std::size_t count_, walls_;
    WordTable holds_, asked_;
    std::vector<std::uint32_t> shapes_;
    std::vector<Step> steps_;
    std::vector<std::size_t> first_steps_{0};
    std::vector<Word> scratch_;
    pile::Pile pile_;
    std::vector<std::pair<double, std::size_t>> order_;
    std::vector<std::size_t> places_;
};

}  // namespace stackroute::pricing
