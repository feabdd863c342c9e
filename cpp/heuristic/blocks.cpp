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
bool BlockFinder::extend(Segment& segment, const Route& route, int first, int position, int& aboard) {
    if (position > route.stops()) return false;
    const Visit &visit = route.visits[position], &before = route.visits[position - 1];
    if (position == first) ++walk_, segment.first_place = visit.place;
    if (visit.is_pickup()) {
        seen_[visit.request] = walk_;
        ++aboard;
    } else {
        if (seen_[visit.request] != walk_) return false;
        --aboard;
    }
    const Node& node = instance_.nodes[visit.node];
    const resources::Leg leg =
        position == first ? resources::Leg{} : resources::Leg{before.leg, before.leg_time};
    const resources::TimeResource time;
    const resources::LoadResource size{instance_.size.data(), kInfinity};
    segment.last_place = visit.place;
    segment.time = time.join(segment.time, leg, time.at(node));
    segment.load = size.join(segment.load, leg, size.at(node));
    return true;
}

const std::vector<int>& BlockFinder::ends(const Route& route, int first) {
    ends_.clear();
    Segment segment;
    for (int position = first, aboard = 0; extend(segment, route, first, position, aboard); ++position) {
        if (aboard == 0) ends_.push_back(position + 1);
    }
    return ends_;
}

// The cost of the legs that join a segment to a route in place of some stops, or infinity if it does not fit.
double BlockFinder::cost_of_filling(const Route& route, int first, int end, const Segment& segment) const {
    const Visit &before = route.visits[first - 1], &after = route.visits[end];
    const Matrix &distance = instance_.distance, &duration = instance_.duration;
    const VehicleType& vehicle = instance_.vehicle_types[route.vehicle];
    if (segment.first_place < 0) {
        if (end - first == route.stops()) return -vehicle.fixed_cost;
        const bool in_time = before.leave + duration(before.place, after.place) <= after.latest;
        return in_time ? distance(before.place, after.place) : kInfinity;
    }
    const double arrival = before.leave + duration(before.place, segment.first_place);
    if (arrival > segment.time.latest || before.load + segment.load.peak > vehicle.capacity) return kInfinity;
    const double leave = std::max(arrival + segment.time.duration, segment.time.leave);
    if (leave + duration(segment.last_place, after.place) > after.latest) return kInfinity;
    return distance(before.place, segment.first_place) + distance(segment.last_place, after.place);
}

// Whether the other resources allow a route to take `filling` in place of `gap`.
bool BlockFinder::keeps_resources(const Solution& solution, Block gap, Block filling, Transfer& transfer) {
    const Route &host = solution.routes[gap.route], &donor = solution.routes[filling.route];
    if (filling.first == filling.end && gap.end - gap.first == host.stops()) return true;
    Block& known = transfer.block;
    if (transfer.vehicle != host.vehicle || known.route != filling.route || known.first != filling.first) {
        transfer.segment.clear(transfer.vehicle = host.vehicle);
        known = {filling.route, filling.first, filling.first};
    }
    while (known.end < filling.end) transfer.segment.append(donor.visits[known.end++].node);
    whole_.assign_prefix(host, gap.first - 1);
    whole_.append(transfer.segment);
    whole_.append_suffix(host, gap.end);
    return whole_.feasible();
}

const std::vector<BlockSwap>& BlockFinder::swaps(const Solution& solution, Block block, double bound) {
    const Route& route = solution.routes[block.route];
    Segment segment;
    for (int position = block.first, aboard = 0; position < block.end; ++position) {
        extend(segment, route, block.first, position, aboard);
    }
    swaps_.clear();
    given_.vehicle = taken_.vehicle = -1;
    moves_within(route, block, segment, bound);
    swaps_within(route, block, segment, bound);
    for (int index = 0; index < std::ssize(solution.routes); ++index) {
        if (index != block.route && !solution.routes[index].empty())
            swaps_between(solution, block, segment, index, bound);
    }
    std::ranges::stable_sort(swaps_, {}, &BlockSwap::cost);
    if (swaps_.size() > kSwapsKept) swaps_.resize(kSwapsKept);
    return swaps_;
}

// Finds the moves of a block within its route. The stored times assume the block's old place, so they are
// used only for the part of the route that the move leaves unchanged.
void BlockFinder::moves_within(const Route& route, Block block, const Segment& segment, double bound) {
    const Matrix& distance = instance_.distance;
    const auto& visits = route.visits;
    const double closing = distance(visits[block.first - 1].place, visits[block.end].place) -
                           visits[block.first - 1].leg - visits[block.end - 1].leg;
    for (int first = 1; first <= route.stops() + 1; ++first) {
        if (block.first <= first && first <= block.end) continue;
        const Visit &before = visits[first - 1], &after = visits[first];
        if (instance_.nodes[before.node].early > segment.time.latest ||
            segment.time.leave > instance_.nodes[after.node].late)
            continue;
        if (first < block.first ? before.leave > segment.time.latest : segment.time.leave > after.latest)
            continue;
        const double cost = closing + distance(before.place, segment.first_place) +
                            distance(segment.last_place, after.place) - before.leg;
        if (cost < bound) swaps_.push_back({block, {block.route, first, first}, cost});
    }
}

// Tries the shortest block at each later position. A swap with the very next one would be a move.
void BlockFinder::swaps_within(const Route& route, Block block, const Segment& segment, double bound) {
    const auto joining = [&](int first, int end, const Segment& filling) {
        const Visit &before = route.visits[first - 1], &after = route.visits[end];
        return instance_.distance(before.place, filling.first_place) - before.leg +
               instance_.distance(filling.last_place, after.place) - route.visits[end - 1].leg;
    };
    for (int first = block.end + 1; first < route.stops(); ++first) {
        if (instance_.nodes[route.visits[first - 1].node].early > segment.time.latest) break;
        Segment taken;
        for (int position = first, aboard = 0; extend(taken, route, first, position, aboard); ++position) {
            if (aboard > 0) continue;
            const double cost =
                joining(block.first, block.end, taken) + joining(first, position + 1, segment);
            if (cost < bound && taken.time.leave <= instance_.nodes[route.visits[block.end].node].late) {
                swaps_.push_back({block, {block.route, first, position + 1}, cost});
            }
            break;
        }
    }
}

void BlockFinder::swaps_between(const Solution& solution, Block block, const Segment& segment, int index,
                                double bound) {
    const Route &route = solution.routes[block.route], &other = solution.routes[index];
    const double cut = route.visits[block.first - 1].leg + route.visits[block.end - 1].leg;
    const double deadline = route.visits[block.end].latest;
    for (int first = 1; first <= other.stops() + 1 && other.visits[first - 1].leave <= segment.time.latest;
         ++first) {
        Segment taken;
        for (int end = first, aboard = 0; taken.time.leave <= deadline; ++end) {
            if (aboard == 0 && other.visits[end].latest >= segment.time.leave) {
                const double other_cut =
                    other.visits[first - 1].leg + (end > first ? other.visits[end - 1].leg : 0);
                const double cost = cost_of_filling(other, first, end, segment) - other_cut +
                                    cost_of_filling(route, block.first, block.end, taken) - cut;
                // Two whole routes that swap places change nothing.
                const bool idle = end - first == other.stops() && block.end - block.first == route.stops();
                const Block gap{index, first, end};
                if (cost < bound && !idle &&
                    (!instance_.has_resources || (keeps_resources(solution, gap, block, given_) &&
                                                  keeps_resources(solution, block, gap, taken_)))) {
                    swaps_.push_back({block, gap, cost});
                }
            }
            if (!extend(taken, other, first, end, aboard)) break;
            if (taken.time.latest < route.visits[block.first - 1].leave) break;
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
