#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "heuristic/route.hpp"

namespace stackroute::heuristic {

// For each vehicle type and set of requests that a search has met, the cheapest route. It keeps nothing until
// it is opened.
class RoutePool {
public:
    // From now on keeps about `capacity` routes: those that were part of the cheapest solutions.
    void open(std::size_t capacity) { capacity_ = capacity; }
    // Keeps a route of a solution of this cost, unless the pool has a cheaper one for its requests.
    void add(const Instance& instance, const Route& route, double solution_cost);
    // Hands the routes over, and keeps no more.
    std::vector<CompactRoute> close();

private:
    struct Entry {
        std::uint64_t key;
        double solution_cost;
        CompactRoute route;
    };

    void keep_best(std::size_t count);

    std::size_t capacity_ = 0;
    std::vector<Entry> entries_;
    std::unordered_map<std::uint64_t, std::size_t> index_;
};

}  // namespace stackroute::heuristic
