#include "heuristic/blocks.hpp"

#include <algorithm>

namespace stackroute::heuristic {
namespace {

constexpr std::size_t kSwapsKept = 4;

void splice(Route& result, const Route& host, Block gap, const Route& donor, Block filling) {
    auto& visits = result.visits;
    result.vehicle = host.vehicle;
    visits.assign(host.visits.begin(), host.visits.begin() + gap.first);
    visits.insert(visits.end(), donor.visits.begin() + filling.first, donor.visits.begin() + filling.end);
    visits.insert(visits.end(), host.visits.begin() + gap.end, host.visits.end());
}

}  // namespace

// Adds the stop at `position`. False if no block that starts at `first` can hold it.
bool BlockFinder::extend(Stretch& stretch, const Route& route, int first, int position, int& aboard) {
    if (position > route.stops()) return false;
    const Visit &visit = route.visits[position], &before = route.visits[position - 1];
    if (position == first) ++walk_, stretch.first_place = visit.place;
    if (is_pickup(visit.node)) {
        seen_[request_of(visit.node)] = walk_;
        ++aboard;
    } else {
        if (seen_[request_of(visit.node)] != walk_) return false;
        --aboard;
    }
    const Node& node = instance_.nodes[visit.node];
    const double travel = position == first ? 0 : before.leg_time;
    stretch.last_place = visit.place;
    stretch.distance += position == first ? 0 : before.leg;
    stretch.latest = std::min(stretch.latest, node.late - stretch.duration - travel);
    stretch.duration += travel + node.service;
    stretch.leave = std::max(stretch.leave + travel, node.early) + node.service;
    stretch.peak = std::max(stretch.peak, visit.load - route.visits[first - 1].load);
    return true;
}

const std::vector<int>& BlockFinder::ends(const Route& route, int first) {
    ends_.clear();
    Stretch stretch;
    for (int position = first, aboard = 0; extend(stretch, route, first, position, aboard); ++position) {
        if (aboard == 0) ends_.push_back(position + 1);
    }
    return ends_;
}

// The legs that join a stretch to a route in place of some stops; infinite if it does not fit there.
double BlockFinder::cost_of_filling(const Route& route, int first, int end, const Stretch& stretch) const {
    const Visit &before = route.visits[first - 1], &after = route.visits[end];
    const Matrix &distance = instance_.distance, &duration = instance_.duration;
    const Vehicle& vehicle = instance_.vehicles[route.vehicle];
    if (stretch.first_place < 0) {
        if (end - first == route.stops()) return -vehicle.fixed_cost;
        const bool in_time = before.leave + duration(before.place, after.place) <= after.latest;
        return in_time ? distance(before.place, after.place) : kInfinity;
    }
    const double arrival = before.leave + duration(before.place, stretch.first_place);
    if (arrival > stretch.latest || before.load + stretch.peak > vehicle.capacity) return kInfinity;
    const double leave = std::max(arrival + stretch.duration, stretch.leave);
    if (leave + duration(stretch.last_place, after.place) > after.latest) return kInfinity;
    return distance(before.place, stretch.first_place) + distance(stretch.last_place, after.place);
}

const std::vector<BlockSwap>& BlockFinder::swaps(const Solution& solution, Block block, double bound) {
    const Route& route = solution.routes[block.route];
    Stretch stretch;
    for (int position = block.first, aboard = 0; position < block.end; ++position) {
        extend(stretch, route, block.first, position, aboard);
    }
    swaps_.clear();
    moves_within(route, block, stretch, bound);
    swaps_within(route, block, stretch, bound);
    for (int index = 0; index < std::ssize(solution.routes); ++index) {
        if (index != block.route && !solution.routes[index].empty())
            swaps_between(solution, block, stretch, index, bound);
    }
    std::ranges::stable_sort(swaps_, {}, &BlockSwap::cost);
    if (swaps_.size() > kSwapsKept) swaps_.resize(kSwapsKept);
    return swaps_;
}

// The route's times count the block in its old place, so only the side that it does not leave is checked.
void BlockFinder::moves_within(const Route& route, Block block, const Stretch& stretch, double bound) {
    const Matrix& distance = instance_.distance;
    const auto& visits = route.visits;
    const double closing = distance(visits[block.first - 1].place, visits[block.end].place) -
                           visits[block.first - 1].leg - visits[block.end - 1].leg;
    for (int first = 1; first <= route.stops() + 1; ++first) {
        if (block.first <= first && first <= block.end) continue;
        const Visit &before = visits[first - 1], &after = visits[first];
        if (instance_.nodes[before.node].early > stretch.latest ||
            stretch.leave > instance_.nodes[after.node].late)
            continue;
        if (first < block.first ? before.leave > stretch.latest : stretch.leave > after.latest) continue;
        const double cost = closing + distance(before.place, stretch.first_place) +
                            distance(stretch.last_place, after.place) - before.leg;
        if (cost < bound) swaps_.push_back({block, {block.route, first, first}, cost});
    }
}

// With the shortest block at each later position but the next, which is the same as a move.
void BlockFinder::swaps_within(const Route& route, Block block, const Stretch& stretch, double bound) {
    const auto joining = [&](int first, int end, const Stretch& filling) {
        const Visit &before = route.visits[first - 1], &after = route.visits[end];
        return instance_.distance(before.place, filling.first_place) - before.leg +
               instance_.distance(filling.last_place, after.place) - route.visits[end - 1].leg;
    };
    for (int first = block.end + 1; first < route.stops(); ++first) {
        if (instance_.nodes[route.visits[first - 1].node].early > stretch.latest) break;
        Stretch taken;
        for (int position = first, aboard = 0; extend(taken, route, first, position, aboard); ++position) {
            if (aboard > 0) continue;
            const double cost =
                joining(block.first, block.end, taken) + joining(first, position + 1, stretch);
            if (cost < bound && taken.leave <= instance_.nodes[route.visits[block.end].node].late) {
                swaps_.push_back({block, {block.route, first, position + 1}, cost});
            }
            break;
        }
    }
}

void BlockFinder::swaps_between(const Solution& solution, Block block, const Stretch& stretch, int index,
                                double bound) {
    const Route &route = solution.routes[block.route], &other = solution.routes[index];
    const double cut = route.visits[block.first - 1].leg + route.visits[block.end - 1].leg;
    const double deadline = route.visits[block.end].latest;
    for (int first = 1; first <= other.stops() + 1 && other.visits[first - 1].leave <= stretch.latest;
         ++first) {
        Stretch taken;
        for (int end = first, aboard = 0; taken.leave <= deadline; ++end) {
            if (aboard == 0 && other.visits[end].latest >= stretch.leave) {
                const double other_cut =
                    other.visits[first - 1].leg + (end > first ? other.visits[end - 1].leg : 0);
                const double cost = cost_of_filling(other, first, end, stretch) - other_cut +
                                    cost_of_filling(route, block.first, block.end, taken) - cut;
                // Two whole routes that trade places change nothing.
                const bool idle = end - first == other.stops() && block.end - block.first == route.stops();
                if (cost < bound && !idle) swaps_.push_back({block, {index, first, end}, cost});
            }
            if (!extend(taken, other, first, end, aboard)) break;
            if (taken.latest < route.visits[block.first - 1].leave) break;
        }
    }
}

void build_swap(const Solution& solution, const BlockSwap& swap, Route& one, Route& other) {
    const Route &first = solution.routes[swap.one.route], &second = solution.routes[swap.other.route];
    if (swap.one.route != swap.other.route) {
        splice(one, first, swap.one, second, swap.other);
        splice(other, second, swap.other, first, swap.one);
        return;
    }
    one = first;
    const auto at = [&](int position) { return one.visits.begin() + position; };
    const auto [early, late] =
        std::minmax(swap.one, swap.other, [](Block a, Block b) { return a.first < b.first; });
    const auto between =
        std::rotate(at(early.first), at(late.first), at(late.end)) + (early.end - early.first);
    std::rotate(between - (early.end - early.first), between, at(late.end));
}

}  // namespace stackroute::heuristic
