#include "heuristic/partition/route_store.hpp"

#include <algorithm>
#include <numeric>

#include "heuristic/random.hpp"

namespace stackroute::heuristic {
namespace {

constexpr std::size_t kMostRoutes = 12'000, kMostStops = 500'000;
// A smaller gain is rounding.
constexpr double kLeastGain = 1e-9;
// A search that cannot finish should have seen the likeliest solutions, so its gap widens in these steps.
constexpr double kGapShares[] = {0.1, 0.2, 0.35, 0.5, 0.7, 1};

std::uint64_t key_of(const CompactRoute& route) {
    std::uint64_t key = Random(~static_cast<std::uint64_t>(route.vehicle)).bits();
    for (const int node : route.nodes) key += Random(node).bits();
    return key;
}

}  // namespace

void RouteStore::add(const std::vector<CompactRoute>& routes) {
    for (const CompactRoute& route : routes) add_one(route);
    promising_ = 0;
    // `partition` drops routes by reduced cost, but may not be called, so here the oldest are dropped.
    if (routes_.size() < 3 * kMostRoutes) return;
    std::vector<int> newest(routes_.size());
    std::iota(newest.rbegin(), newest.rend(), 0);
    keep(newest);
}

void RouteStore::forget(int vehicle) {
    std::erase_if(routes_, [&](const CompactRoute& route) { return route.vehicle == vehicle; });
    index_.clear();
    for (std::size_t column = 0; column < routes_.size(); ++column)
        index_.emplace(key_of(routes_[column]), column);
}

std::pair<std::vector<CompactRoute>, bool> RouteStore::partition(const std::vector<CompactRoute>& known,
                                                                 double work, StopToken& stop) {
    std::vector<CompactRoute> plan;
    double cost = 0;
    for (const CompactRoute& route : known) cost += plan.emplace_back(routes_[add_one(route)]).cost;
    Columns model(requests_, counts_, vehicles_first_ ? static_cast<int>(known.size()) : requests_);
    for (const CompactRoute& route : routes_) model.add(route.cost, route.vehicle, route.nodes);
    const LagrangianBound relaxation = lagrangian_bound(model, cost, duals_, stop);
    master::SetPartitioningSearch search(
        model, relaxation.reduced,
        {.work = work, .upper_bound = cost * (1 - kLeastGain), .lower_bound = relaxation.bound}, stop);
    const double whole = search.largest_gap();
    bool finished = false;
    for (const double share : kGapShares) {
        finished = search.run(share * whole);
        if (!finished || share * whole >= search.largest_gap()) break;
    }
    if (!search.best().empty()) plan.clear(), cost = 0;
    for (const int column : search.best()) cost += plan.emplace_back(routes_[column]).cost;
    keep(relaxation.cheapest());
    const auto fits = [&](double reduced) { return std::max(0.0, reduced) < cost - relaxation.bound; };
    promising_ = std::min<std::size_t>(routes_.size(), std::ranges::count_if(relaxation.reduced, fits));
    return {std::move(plan), finished};
}

std::vector<CompactRoute> RouteStore::promising(std::size_t count) const {
    return {routes_.begin(), routes_.begin() + std::min(count, promising_)};
}

std::size_t RouteStore::add_one(const CompactRoute& route) {
    const auto [found, is_new] = index_.try_emplace(key_of(route), routes_.size());
    if (is_new) routes_.push_back(route);
    if (route.cost < routes_[found->second].cost) routes_[found->second] = route;
    return found->second;
}

// Keeps these routes, in this order, as far as there is room.
void RouteStore::keep(const std::vector<int>& kept) {
    std::vector<CompactRoute> routes;
    std::size_t stops = 0;
    index_.clear();
    for (const int column : kept) {
        if (routes.size() >= kMostRoutes || (stops += routes_[column].nodes.size()) > kMostStops) break;
        index_.emplace(key_of(routes_[column]), routes.size());
        routes.push_back(std::move(routes_[column]));
    }
    routes_ = std::move(routes);
}

}  // namespace stackroute::heuristic
