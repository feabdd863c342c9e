#include "heuristic/route_pool.hpp"

#include <algorithm>

#include "heuristic/random.hpp"

namespace stackroute::heuristic {

void RoutePool::add(const Instance& instance, const Route& route, double solution_cost) {
    if (capacity_ == 0 || route.empty()) return;
    // If two sets of requests had one key, the pool would only lose a route.
    std::uint64_t key = Random(route.visits[0].node).bits();
    for (const Visit& visit : route.visits) key += visit.is_pickup() ? Random(visit.node).bits() : 0;
    const auto [found, is_new] = index_.try_emplace(key, entries_.size());
    if (is_new) {
        entries_.push_back({key, solution_cost, route.compact(instance)});
        if (entries_.size() >= 2 * capacity_) keep_best(capacity_);
        return;
    }
    Entry& entry = entries_[found->second];
    entry.solution_cost = std::min(entry.solution_cost, solution_cost);
    if (route.cost(instance) < entry.route.cost) entry.route = route.compact(instance);
}

std::vector<CompactRoute> RoutePool::close() {
    keep_best(std::exchange(capacity_, 0));
    std::vector<CompactRoute> routes;
    for (Entry& entry : entries_) routes.push_back(std::move(entry.route));
    entries_.clear();
    index_.clear();
    return routes;
}

void RoutePool::keep_best(std::size_t count) {
    std::ranges::stable_sort(entries_, {}, &Entry::solution_cost);
    if (entries_.size() > count) entries_.resize(count);
    index_.clear();
    for (std::size_t rank = 0; rank < entries_.size(); ++rank) index_[entries_[rank].key] = rank;
}

}  // namespace stackroute::heuristic
