#pragma once

#include <vector>

#include "heuristic/route.hpp"

namespace stackroute::heuristic {

// While every item keeps its place in its stack, either tour of the double TSP is a merge of the stacks.
// This finds the shortest merge by dynamic programming over how many items each stack has given.
class StackMerge {
public:
    explicit StackMerge(const Instance& instance) : instance_(instance) {}

    // Reorders the visits from `first` up to `end`. Returns false if the table would be too large.
    bool merge(Route& route, int first, int end);

private:
    void fill_table(int origin);

    const Instance& instance_;
    std::vector<std::vector<Visit>> stacks_;
    std::vector<std::size_t> strides_, given_;
    std::vector<double> table_;  // by state, and by the stack that gave the last item
};

}  // namespace stackroute::heuristic
