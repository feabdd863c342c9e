#pragma once

#include <compare>
#include <optional>
#include <set>
#include <vector>

#include "double_tsp/item_set.hpp"
#include "loading/packing.hpp"

namespace stackroute::double_tsp {

// The exact loading of a pair of tours, for items that together are within the vehicle's limits. Unlike
// `loading::pack`, it uses that all items are on board at once, which lets it refute a tight hold quickly.
class PairPacker {
public:
    PairPacker(const loading::PackingProblem& problem, StopToken& stop);

    // Returns the compartment of each item, or nothing. Throws PackingStopped.
    std::optional<std::vector<int>> load(const std::vector<int>& outer_tour,
                                         const std::vector<int>& inner_tour);

    // Returns, after a failure, a length such that no inner tour with the same prefix of that length can be
    // loaded with that outer tour.
    int infeasible_prefix() const { return deepest_ + 1; }

private:
    // A compartment during the search.
    struct CompartmentState {
        ItemSet takes;  // the items still to be placed that may join those in it
        double load;
        int first_equal;  // the first compartment that equals this one

        auto operator<=>(const CompartmentState&) const = default;
    };

    // Places the items from this position of the inner tour on, depth first.
    bool place_from(int position, ItemSet left);
    // Returns false if the items that are left cannot fit in any order. It sorts the states, so that equal
    // ones can be recognised.
    bool may_fit(std::vector<CompartmentState>& states, ItemSet left) const;
    // Whether the sizes that the compartments need sum to at most the vehicle's capacity.
    bool walls_fit() const;

    const loading::PackingProblem& problem_;
    const std::vector<model::Compartment>& compartments_;
    StopToken& stop_;
    std::vector<CompartmentState> empty_states_, states_;
    std::vector<ItemSet> compatible_, later_;
    std::vector<int> tour_, loading_;
    std::set<std::vector<CompartmentState>> refuted_;
    int deepest_ = 0;
    std::size_t nodes_ = 0;
};

}  // namespace stackroute::double_tsp
