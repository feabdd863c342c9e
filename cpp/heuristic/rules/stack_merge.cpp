#include "heuristic/rules/stack_merge.hpp"

#include <algorithm>

namespace stackroute::heuristic {
namespace {

constexpr std::size_t kMostStates = 20'000;

}  // namespace

bool StackMerge::merge(Route& route, int first, int end) {
    const std::size_t count = instance_.vehicle_types[route.vehicle].compartments.size();
    stacks_.resize(count);
    for (auto& stack : stacks_) stack.clear();
    for (int position = first; position < end; ++position) {
        stacks_[route.visits[position].compartment].push_back(route.visits[position]);
    }
    strides_.assign(1, 1);
    for (const auto& stack : stacks_) {
        strides_.push_back(strides_.back() * (stack.size() + 1));
        if (strides_.back() > kMostStates) return false;
    }
    fill_table(route.visits[first - 1].place);

    std::size_t state = strides_.back() - 1;
    for (int position = end - 1; position >= first; --position) {
        std::size_t chosen = 0;
        double least = kInfinity;
        for (std::size_t stack = 0; stack < count; ++stack) {
            if (stacks_[stack].empty()) continue;
            const double leg =
                instance_.distance(stacks_[stack].back().place, route.visits[position + 1].place);
            if (const double cost = table_[state * count + stack] + leg; cost <= least)
                least = cost, chosen = stack;
        }
        route.visits[position] = stacks_[chosen].back();
        stacks_[chosen].pop_back();
        state -= strides_[chosen];
    }
    return true;
}

void StackMerge::fill_table(int origin) {
    const std::size_t count = stacks_.size(), states = strides_.back();
    table_.assign(states * count, kInfinity);
    table_[0] = 0;
    given_.assign(count, 0);
    std::vector<const double*> from(count, instance_.distance.from(origin));
    for (std::size_t state = 0; state < states; ++state) {
        const double* reached = &table_[state * count];
        for (std::size_t next = 0; next < count; ++next) {
            if (given_[next] == stacks_[next].size()) continue;
            const int place = stacks_[next][given_[next]].place;
            double least = kInfinity;
            for (std::size_t last = 0; last < count; ++last)
                least = std::min(least, reached[last] + from[last][place]);
            table_[(state + strides_[next]) * count + next] = least;
        }
        for (std::size_t stack = 0; stack < count; ++stack) {
            const bool carries = given_[stack] == stacks_[stack].size();
            from[stack] = instance_.distance.from(carries ? origin : stacks_[stack][given_[stack]].place);
            given_[stack] = carries ? 0 : given_[stack] + 1;
            if (!carries) break;
        }
    }
}

}  // namespace stackroute::heuristic
