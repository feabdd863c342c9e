#pragma once

#include <vector>

#include "heuristic/random.hpp"
#include "heuristic/route.hpp"

namespace stackroute::heuristic {

// Shares the items of a route whose pickups all come first among its stacks. A chain is a set of items that
// are delivered in the order of their pickups, so no two of them share a stack. Unbounded stacks suffice
// if, and only if, no chain has more items than there are stacks.
class StackAssignment {
public:
    explicit StackAssignment(const Instance& instance)
        : instance_(instance), delivered_at_(instance.requests) {}

    // Reads the order of a route's stops, to which the methods before `assign` refer.
    void read(const Route& route);
    // The position of the delivery that belongs to a pickup's position.
    int due(int position) const { return due_[position]; }
    // The size of the items in a stack.
    double load(const Route& route, int stack) const;
    // Tabulates `chain_before` and `chain_after` for the lengths from 1 to `longest`.
    void find_chains(int longest);
    // The earliest delivery that ends a chain of this length among the pickups up to a position.
    int chain_before(int position, int length) const { return before_[length * (turn_ + 1) + position]; }
    // The latest delivery that starts one among the pickups after it.
    int chain_after(int position, int length) const { return after_[length * (turn_ + 1) + position]; }

    // Chooses every item's stack, and returns whether they all fit. A refusal is no proof, and leaves the
    // stacks overfull.
    bool assign(Route& route, Random& random);
    // The total size by which `assign` left the stacks overfull.
    double overload() const;
    // Changes the stacks of some items, which opens other insertions.
    void shuffle(Route& route, Random& random);

private:
    bool assign_greedily(Route& route, Random& random);
    void swap_groups(Route& route, int one, int other, Random& random);
    void put(Route& route, int position, int stack) const;

    const Instance& instance_;
    int turn_ = 0;
    std::vector<int> delivered_at_;  // by request
    std::vector<int> due_, before_, after_, tops_, sorted_tops_, members_, last_due_from_;
    std::vector<double> room_;  // by stack; negative when overfull
};

}  // namespace stackroute::heuristic
