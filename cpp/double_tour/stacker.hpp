#pragma once

#include <compare>
#include <optional>
#include <set>
#include <vector>

#include "double_tour/item_set.hpp"
#include "packing/packing.hpp"

namespace stackroute::double_tour {

// The exact loading of a pair of tours, for items whose total size and weight fit. Unlike `pack`, it uses
// that all items are on board at once, which lets it refute a tight hold quickly.
class Stacker {
public:
    Stacker(const PackingProblem& problem, StopToken& stop);

    // The compartment of each item, or nothing. Throws PackingStopped.
    std::optional<std::vector<int>> load(const std::vector<int>& outer_tour,
                                         const std::vector<int>& inner_tour);

    // After a failure: no inner tour that shares this many first items can be loaded with that outer tour.
    int hopeless_prefix() const { return deepest_ + 1; }

private:
    struct Bay {
        ItemSet takes;  // the items still to be placed that may join those in it
        double load;
        int kind;  // the first compartment that equals this one

        auto operator<=>(const Bay&) const = default;
    };

    bool place_from(int position, ItemSet left);
    bool has_room(std::vector<Bay>& bays, ItemSet left) const;
    bool walls_fit() const;

    const PackingProblem& problem_;
    StopToken& stop_;
    std::vector<Bay> empty_bays_, bays_;
    std::vector<ItemSet> tolerated_, later_;
    std::vector<int> tour_, loading_;
    std::set<std::vector<Bay>> refuted_;
    int deepest_ = 0;
    std::size_t nodes_ = 0;
};

}  // namespace stackroute::double_tour
