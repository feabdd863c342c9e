#pragma once

#include <cstdint>
#include <vector>

#include "double_tour/batch.hpp"
#include "double_tour/brancher.hpp"
#include "double_tour/pairing.hpp"
#include "double_tour/stacker.hpp"

namespace stackroute::double_tour {

// Searches the inner tour depth first, for all the outer tours of a batch at once.
//
// The inner tour must split into as many runs that rise in rank as there are stacks. Each item goes on the
// pile with the highest top below it. The top of pile k (from 0) then ends a falling chain of k + 1 items,
// which take a stack each, and the unvisited items of lower rank must fit in the other stacks. So a pile is
// described by one number: how many unvisited items rank below its top.
class InnerSearch {
public:
    InnerSearch(const Pairing& pairing, Shared& shared);

    // With surcharges, all the tours of the batch must begin with the same item.
    void run(const Batch& batch);
    void add_counts(Findings& findings) const;

private:
    static constexpr std::int8_t kDead = 127;

    // A block in which some tour still suits the prefix.
    struct Survivor {
        int block;
        std::int8_t least_handicap;
    };

    struct Level {
        Prefix prefix;
        int alive = 0;
        std::vector<Survivor> survivors;
        // For each survivor its handicaps and then its piles. A handicap says by how many units an outer
        // tour is longer than the shortest of the batch, or is kDead.
        std::vector<Lanes> states;
        Branches branches;
    };

    void explore(const Batch& batch, double shortest, double unit);
    std::int8_t place(const Batch& batch, int depth, std::int8_t allowance);
    void finish(const Batch& batch, double inner_length);
    void try_loading(const Batch& batch, int index, double length);

    const Pairing& pairing_;
    Shared& shared_;
    Brancher brancher_;
    Stacker stacker_;
    const int n_, state_size_;
    std::vector<Level> levels_;
    std::vector<int> tour_;
    std::size_t nodes_ = 0, loadings_ = 0;
};

}  // namespace stackroute::double_tour
