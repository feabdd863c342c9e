#include "heuristic/partition/route_store.hpp"

#include <algorithm>
#include <numeric>

#include "heuristic/partition/cover_search.hpp"
#include "heuristic/random.hpp"

namespace stackroute::heuristic {
namespace {

constexpr std::size_t kMostRoutes = 12'000, kMostStops = 500'000;

std::uint64_t key_of(const Tour& tour) {
    std::uint64_t key = Random(~static_cast<std::uint64_t>(tour.vehicle)).bits();
    for (const int node : tour.nodes) key += is_pickup(node) ? Random(node).bits() : 0;
    return key;
}

}  // namespace

void RouteStore::add(const std::vector<Tour>& tours) {
    for (const Tour& tour : tours) add_one(tour);
    promising_ = 0;
    // Reduced costs thin the routes out better, but are not always worked out.
    if (tours_.size() < 3 * kMostRoutes) return;
    std::vector<int> newest(tours_.size());
    std::iota(newest.rbegin(), newest.rend(), 0);
    keep(newest);
}

std::pair<std::vector<Tour>, bool> RouteStore::partition(const std::vector<Tour>& known, double work,
                                                         StopToken& stop) {
    std::vector<Tour> plan;
    double cost = 0;
    for (const Tour& tour : known) cost += plan.emplace_back(tours_[add_one(tour)]).cost;
    const Columns model = columns(vehicles_first_ ? static_cast<int>(known.size()) : requests_);
    const Pricing pricing = price_columns(model, cost, duals_, stop);
    CoverSearch search(model, pricing, cost, stop);
    const bool finished = search.run(work);
    if (!search.best().empty()) plan.clear(), cost = 0;
    for (const int column : search.best()) cost += plan.emplace_back(tours_[column]).cost;
    keep(pricing.cheapest(tours_.size()));
    const auto fits = [&](double reduced) { return std::max(0.0, reduced) < cost - pricing.bound; };
    promising_ = std::min<std::size_t>(tours_.size(), std::ranges::count_if(pricing.reduced, fits));
    return {std::move(plan), finished};
}

std::vector<Tour> RouteStore::promising(std::size_t count) const {
    return {tours_.begin(), tours_.begin() + std::min(count, promising_)};
}

std::size_t RouteStore::add_one(const Tour& tour) {
    const auto [found, is_new] = index_.try_emplace(key_of(tour), tours_.size());
    if (is_new) tours_.push_back(tour);
    if (tour.cost < tours_[found->second].cost) tours_[found->second] = tour;
    return found->second;
}

// After the requests come a row for each vehicle and one for them all.
Columns RouteStore::columns(int most_routes) const {
    Columns model;
    model.requests = requests_;
    model.sides.assign(requests_, 1);
    model.sides.insert(model.sides.end(), counts_.begin(), counts_.end());
    model.sides.push_back(most_routes);
    std::vector<int> rows;
    for (const Tour& tour : tours_) {
        rows = {requests_ + tour.vehicle, static_cast<int>(model.sides.size()) - 1};
        for (const int node : tour.nodes) {
            if (is_pickup(node)) rows.push_back(request_of(node));
        }
        model.add(tour.cost, rows);
    }
    return model;
}

// In this order, as far as there is room.
void RouteStore::keep(const std::vector<int>& kept) {
    std::vector<Tour> tours;
    std::size_t stops = 0;
    index_.clear();
    for (const int column : kept) {
        if (tours.size() >= kMostRoutes || (stops += tours_[column].nodes.size()) > kMostStops) break;
        index_.emplace(key_of(tours_[column]), tours.size());
        tours.push_back(std::move(tours_[column]));
    }
    tours_ = std::move(tours);
}

}  // namespace stackroute::heuristic
