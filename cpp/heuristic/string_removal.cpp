#include "heuristic/string_removal.hpp"

#include <algorithm>

namespace stackroute::heuristic {
namespace {

constexpr std::size_t kNeighbours = 200;
constexpr int kMostSpared = 12;
// The chances of a split string, of random requests in place of strings, and of several strings a route.
constexpr double kSplitChance = 0.5, kScatterChance = 0.03, kRepeatChance = 0.5;
// How much the wait between two windows counts beside the travel between their places.
constexpr double kWaitWeight = 0.7;

}  // namespace

StringRemoval::StringRemoval(const Instance& instance, Random& random)
    : instance_(instance), random_(random), neighbours_(2 * instance.requests), taken_(instance.requests) {}

const std::vector<int>& StringRemoval::neighbours(int node) {
    auto& nearest = neighbours_[node];
    if (!nearest.empty()) return nearest;
    const Node& here = instance_.nodes[node];
    std::vector<std::pair<double, int>> others;
    for (int other = 0; other < 2 * instance_.requests; ++other) {
        const Node& there = instance_.nodes[other];
        if (!there.is_stop && other != node) continue;
        const auto [length, duration] = instance_.leg(instance_.place[node], instance_.place[other]);
        const double distance = instance_.travel[0].per_distance > 0 ? length : duration;
        const double wait = std::max({0.0, there.early - here.late, here.early - there.late});
        const double pace = duration > 0 ? distance / duration : 0;
        others.emplace_back(other == node ? -1 : distance + kWaitWeight * wait * pace, other);
    }
    const auto end = others.begin() + std::min(kNeighbours, others.size());
    std::nth_element(others.begin(), end, others.end());
    std::sort(others.begin(), end);
    for (auto other = others.begin(); other != end; ++other) nearest.push_back(other->second);
    return nearest;
}

const std::vector<int>& StringRemoval::choose(const Solution& solution, int seed, int most_removed) {
    const int target = random_.between(1, most_removed);
    for (const int request : chosen_) taken_[request] = false;
    chosen_.clear();
    ruined_routes_.clear();
    if (random_.chance(kScatterChance)) {
        for (int draw = 0; draw < target; ++draw) {
            const int request = random_.below(instance_.requests);
            if (solution.route_of[request] >= 0) take(request);
        }
        return chosen_;
    }
    const auto stops_of = [&](int requests) {
        return std::max(requests, requests * instance_.stops / instance_.requests);
    };
    const bool repeats = random_.chance(kRepeatChance);
    const int longest = random_.between(1, stops_of(most_removed) * 5 / 8);
    for (const bool again : {repeats, true}) {
        for (const int node : neighbours(seed)) {
            const int left = target - static_cast<int>(chosen_.size()),
                      index = solution.route_of[instance_.nodes[node].request];
            if (left <= 0) return chosen_;
            if (index < 0 || taken_[instance_.nodes[node].request]) continue;
            if (!again && std::ranges::count(ruined_routes_, index) > 0) continue;
            ruined_routes_.push_back(index);
            take_string(solution.routes[index], node, std::min(longest, stops_of(left)));
        }
    }
    return chosen_;
}

void StringRemoval::take(int request) {
    if (!std::exchange(taken_[request], true)) chosen_.push_back(request);
}

// Takes the requests of a string of stops through a node. A split string spares some stops in its middle.
void StringRemoval::take_string(const Route& route, int node, int longest) {
    if (!instance_.nodes[node].is_stop) return take(instance_.nodes[node].request);
    const int stops = route.stops() - route.loads - route.unloads;
    const int position = route.position_of(node) - route.loads;
    const int length = random_.between(1, std::min(longest, stops));
    const bool split = length > 1 && length < stops && random_.chance(kSplitChance);
    const int spared = split ? random_.between(1, std::min(stops - length, kMostSpared)) : 0;
    const int span = length + spared;
    const int first = random_.between(std::max(1, position - span + 1), std::min(position, stops - span + 1));
    const int gap = split ? random_.between(1, length - 1) : length;
    for (int offset = 0; offset < length; ++offset) {
        take(route.visits[route.loads + first + offset + (offset < gap ? 0 : spared)].request);
    }
}

}  // namespace stackroute::heuristic
