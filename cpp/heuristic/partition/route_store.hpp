#pragma once

#include <cstdint>
#include <unordered_map>
#include <utility>

#include "heuristic/partition/lagrangian.hpp"
#include "heuristic/route.hpp"

namespace stackroute::heuristic {

// The routes of all threads and rounds, the cheapest for each vehicle type and set of requests.
class RouteStore {
public:
    // `counts` are by vehicle type. Where vehicles come first, no plan may have more routes than the known
    // one.
    RouteStore(int requests, std::vector<int> counts, bool vehicles_first)
        : requests_(requests), counts_(std::move(counts)), vehicles_first_(vehicles_first) {}

    // Stores routes, and drops the oldest if there are too many.
    void add(const std::vector<CompactRoute>& routes);
    // Drops the routes of a vehicle type.
    void forget(int vehicle);
    // Returns the cheapest plan of the stored routes that so much work finds, and whether that is proved. It
    // is no worse than `known`, which serves every request. It also drops the routes of highest reduced cost.
    std::pair<std::vector<CompactRoute>, bool> partition(const std::vector<CompactRoute>& known, double work,
                                                         StopToken& stop);
    // Returns up to `count` routes that could be part of a cheaper plan than the last, the likeliest first.
    std::vector<CompactRoute> promising(std::size_t count) const;

private:
    std::size_t add_one(const CompactRoute& route);
    void keep(const std::vector<int>& kept);

    const int requests_;
    const std::vector<int> counts_;
    const bool vehicles_first_;
    std::vector<CompactRoute> routes_;
    std::unordered_map<std::uint64_t, std::size_t> index_;
    std::vector<double> duals_;
    std::size_t promising_ = 0;
};

}  // namespace stackroute::heuristic
