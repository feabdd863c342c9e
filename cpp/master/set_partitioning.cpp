#include "master/set_partitioning.hpp"

#include <algorithm>

namespace stackroute::master {
namespace {

// The search gives up at so many routes, to keep its recursion within a thread's stack.
constexpr std::size_t kDeepest = 1000;

}  // namespace

Columns::Columns(int request_count, std::span<const int> counts, int most_routes)
    : requests(request_count), sides(request_count, 1) {
    for (const int count : counts) sides.push_back(count);
    sides.push_back(most_routes);
}

void Columns::add(double cost, int vehicle, std::span<const int> nodes) {
    costs.push_back(cost);
    entries.push_back(requests + vehicle);
    entries.push_back(static_cast<int>(sides.size()) - 1);
    std::ranges::copy_if(nodes, std::back_inserter(entries), [&](int node) { return node < requests; });
    starts.push_back(static_cast<int>(entries.size()));
}

Columns Columns::only(std::span<const int> kept) const {
    Columns part(requests, {sides.begin() + requests, sides.end() - 1}, sides.back());
    for (const int column : kept) part.add(costs[column], rows(column)[0] - requests, served(column));
    return part;
}

SetPartitioningSearch::SetPartitioningSearch(const Columns& columns, std::span<const double> reduced_costs,
                                             PartitionLimits limits, StopToken& stop)
    : columns_(columns),
      limits_(limits),
      stop_(stop),
      words_((columns.requests + 63) / 64),
      masks_(words_ * columns.size()),
      live_(1),
      room_(columns.sides),
      uses_(columns.requests),
      shares_(columns.requests) {
    for (int column = 0; column < columns.size(); ++column) {
        if (reduced_costs[column] >= largest_gap()) continue;
        sorted_.push_back({reduced_costs[column], column});
        for (const int request : columns.served(column))
            masks_[column * words_ + request / 64] |= std::uint64_t{1} << request % 64;
    }
    std::ranges::stable_sort(sorted_, {}, &Candidate::reduced_cost);
    for (Candidate& candidate : sorted_) candidate.reduced_cost = std::max(0.0, candidate.reduced_cost);
}

bool SetPartitioningSearch::run(double gap) {
    gap_ = std::min(gap, largest_gap());
    live_[0].assign(sorted_.begin(), std::ranges::lower_bound(sorted_, gap_, {}, &Candidate::reduced_cost));
    branch(0, columns_.requests, 0, 0);
    return limits_.work > 0;
}

void SetPartitioningSearch::branch(std::size_t depth, int unserved, double reduced_cost, double cost) {
    if (unserved == 0 && std::ssize(chosen_) >= limits_.fewest_routes && cost < limits_.upper_bound) {
        limits_.upper_bound = cost, best_ = chosen_;
        gap_ = std::min(gap_, largest_gap());
    }
    if (unserved == 0 || room_.back() == 0) return;
    if (depth > kDeepest || (++nodes_ % 64 == 0 && stop_.stopped())) limits_.work = 0;
    if (live_.size() == depth + 1) live_.emplace_back();
    const std::vector<Candidate>& live = live_[depth];
    std::vector<Candidate>& next = live_[depth + 1];
    const int request = scarcest_request(live, gap_ - reduced_cost);
    if (request < 0) return;
    const std::uint64_t* word = masks_.data() + request / 64;
    const std::uint64_t bit = std::uint64_t{1} << request % 64;
    for (const auto& [own, column] : live) {
        if (!(word[column * words_] & bit)) continue;
        const double left = gap_ - reduced_cost - own;
        if (limits_.work <= 0 || left <= 0) return;
        const auto rows = columns_.rows(column);
        if (room_[rows[0]] == 0) continue;
        next.clear();
        auto other = live.begin();
        for (; other != live.end() && other->reduced_cost < left; ++other) {
            if (!overlap(column, other->column)) next.push_back(*other);
        }
        limits_.work -=
            static_cast<double>(other - live.begin() + 2 * next.size() + columns_.requests / 8 + 1);
        for (const int row : rows) --room_[row];
        chosen_.push_back(column);
        const int served = static_cast<int>(columns_.served(column).size());
        branch(depth + 1, unserved - served, reduced_cost + own, cost + columns_.costs[column]);
        chosen_.pop_back();
        for (const int row : rows) ++room_[row];
    }
}

// Returns the unserved request with the fewest columns, or -1 if the node can be pruned. A column's reduced
// cost is shared equally among its requests, and the node is pruned if their least shares sum to `room` or
// more. A request without a column has an infinite share.
int SetPartitioningSearch::scarcest_request(const std::vector<Candidate>& live, double room) {
    std::ranges::fill(uses_, 0);
    std::ranges::fill(shares_, model::kInfinity);
    int* uses = uses_.data();
    double* shares = shares_.data();
    for (const auto& [reduced_cost, column] : live) {
        const auto served = columns_.served(column);
        const double share = reduced_cost / static_cast<double>(served.size());
        for (const int request : served) ++uses[request], shares[request] = std::min(shares[request], share);
    }
    int scarcest = -1;
    for (int request = 0; request < columns_.requests; ++request) {
        if (room_[request] == 0) continue;
        if (!((room -= shares[request]) > 0)) return -1;
        if (scarcest < 0 || uses[request] < uses[scarcest]) scarcest = request;
    }
    return scarcest;
}

bool SetPartitioningSearch::overlap(int one, int other) const {
    std::uint64_t shared = 0;
    for (std::size_t word = 0; word < words_; ++word)
        shared |= masks_[one * words_ + word] & masks_[other * words_ + word];
    return shared != 0;
}

}  // namespace stackroute::master
