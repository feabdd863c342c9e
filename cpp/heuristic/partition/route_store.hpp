#pragma once

#include <cstdint>
#include <unordered_map>
#include <utility>

#include "heuristic/partition/lagrangian.hpp"
#include "heuristic/route.hpp"

namespace stackroute::heuristic {

// The routes of all threads and rounds, the cheapest for each vehicle and set of requests.
class RouteStore {
public:
    // `counts` are by vehicle. Where vehicles come first, no plan may have more routes than the known one.
    RouteStore(int requests, std::vector<int> counts, bool vehicles_first)
        : requests_(requests), counts_(std::move(counts)), vehicles_first_(vehicles_first) {}

    void add(const std::vector<CompactRoute>& routes);
    // The cheapest plan of these routes that some work finds, no worse than `known`, which serves every
    // request, and whether it is the cheapest of all. Also drops the routes of highest reduced cost.
    std::pair<std::vector<CompactRoute>, bool> partition(const std::vector<CompactRoute>& known, double work,
                                                         StopToken& stop);
    // After `partition`: up to `count` routes that could be part of a cheaper plan, the likeliest first.
    std::vector<CompactRoute> promising(std::size_t count) const;

private:
    std::size_t add_one(const CompactRoute& route);
    Columns columns(int most_routes) const;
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
