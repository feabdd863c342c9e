#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "double_tour/brancher.hpp"
#include "double_tour/pairing.hpp"
#include "double_tour/stacker.hpp"

namespace stackroute::double_tour {

inline constexpr int kLanes = 64;

// One byte for each outer tour of a batch.
struct alignas(64) Lanes : std::array<std::int8_t, kLanes> {};

// Outer tours that begin with the same item. The more alike they are, the more of the search they share.
struct Batch {
    int count = 0, first_item = 0;
    std::array<double, kLanes> lengths{};
    std::vector<Lanes> ranks;  // for each item, its position in each tour

    explicit Batch(int n) : ranks(n) {}
};

// Searches the inner tour depth first, for all the outer tours of a batch at once.
//
// The inner tour must split into as many runs that rise in rank as there are stacks. Each item goes on the
// pile with the highest top below it. The top of pile k (from 0) then ends a falling chain of k + 1 items,
// which take a stack each, and the unvisited items of lower rank must fit in the other stacks. So a pile is
// described by one number: how many unvisited items rank below its top.
class InnerSearch {
public:
    InnerSearch(const Pairing& pairing, Shared& shared);

    void run(const Batch& batch);
    void add_counts(Findings& findings) const;

private:
    static constexpr std::int8_t kDead = 127;

    struct Level {
        Lanes handicaps;  // by how many units each outer tour is longer than the shortest, or kDead
        Prefix prefix;
        Branches branches;
    };

    void explore(const Batch& batch, double shortest, double unit);
    std::int8_t place(const Batch& batch, int depth, std::int8_t allowance);
    void finish(const Batch& batch, double inner_length);
    void try_loading(const Batch& batch, int lane, double length);

    const Pairing& pairing_;
    Shared& shared_;
    Brancher brancher_;
    Stacker stacker_;
    const int n_, piles_;
    std::vector<Level> levels_;
    std::vector<Lanes> below_tops_;  // for each level and pile
    std::vector<int> tour_;
    std::size_t nodes_ = 0, packings_ = 0;
};

}  // namespace stackroute::double_tour
