#pragma once

#include "heuristic/blocks.hpp"
#include "heuristic/editor.hpp"

namespace stackroute::heuristic {

// The changes that inserting requests one at a time rarely or never makes. Each returns whether it changed
// the solution.
template <LoadingRule Rule>
class Moves {
public:
    explicit Moves(Editor<Rule>& editor)
        : editor_(editor), instance_(editor.instance), solution_(editor.solution), finder_(editor.instance) {}

    // Whether blocks are swapped at all. The finder knows only plain travel, and requests with two stops.
    bool swaps_blocks() const {
        return !WorkingDay<Rule> || (instance_.plain_travel && instance_.stops == 2 * instance_.requests);
    }

    // Makes the cheapest swap of a random block that starts with this request, if it adds less than `bound`.
    bool swap_random_block(int request, double bound) {
        const Block start = start_of(request);
        const auto& ends = finder_.ends(solution_.routes[start.route], start.first);
        if (ends.empty()) return false;
        const int end = editor_.random.chance(0.3) ? ends.back() : ends[editor_.random.below(ends.size())];
        return swap_block({start.route, start.first, end}, bound);
    }

    // Does the same for its few shortest blocks and its longest, until one has such a swap.
    bool swap_any_block(int request, double bound) {
        const Block start = start_of(request);
        const auto& ends = finder_.ends(solution_.routes[start.route], start.first);
        for (std::size_t rank = 0; rank < ends.size(); ++rank) {
            const bool tried = rank < kShortBlocks || rank + 1 == ends.size();
            if (tried && swap_block({start.route, start.first, ends[rank]}, bound)) return true;
        }
        return false;
    }

    // Gives two requests each other's positions and compartments, if that adds less than `bound`.
    bool exchange(int request, int other, double bound) {
        const int first = solution_.route_of[request], second = solution_.route_of[other];
        Route& partner = first == second ? one_ : other_;
        one_ = solution_.routes[first], partner = solution_.routes[second];
        for (const int side : {0, 1}) {
            Visit& visit = one_.visits[one_.position_of(instance_.node_of(request, side))];
            Visit& twin = partner.visits[partner.position_of(instance_.node_of(other, side))];
            std::swap(visit.node, twin.node), std::swap(visit.place, twin.place);
            std::swap(visit.request, twin.request);
        }
        const auto sum = [&](double Route::* part) {
            return one_.*part + (first == second ? 0 : other_.*part);
        };
        const double before = sum(&Route::running_cost) + sum(&Route::extra_cost);
        if (!one_.refresh(instance_) || !partner.refresh(instance_) ||
            sum(&Route::running_cost) - before >= bound)
            return false;
        if (!editor_.rule.check_loading(one_) || (first != second && !editor_.rule.check_loading(other_)))
            return false;
        if (!editor_.route_rules.judge(one_) || !editor_.route_rules.judge(partner) ||
            sum(&Route::running_cost) + sum(&Route::extra_cost) - before >= bound)
            return false;
        solution_.replace(first, one_);
        if (first != second) solution_.replace(second, other_);
        return true;
    }

    // Gives a route to another type of vehicle: a spare one, or that of another route in exchange.
    bool change_vehicle(int index) {
        const int vehicle = editor_.random.below(instance_.vehicle_types.size()),
                  own = solution_.routes[index].vehicle;
        if (vehicle == own) return false;
        one_ = solution_.routes[index];
        one_.set_vehicle(instance_, vehicle);
        if (!editor_.legal(one_)) return false;
        if (!solution_.has_spare(vehicle)) {
            const int count = static_cast<int>(solution_.routes.size());
            int other = editor_.random.below(count);
            while (solution_.routes[other].empty() || solution_.routes[other].vehicle != vehicle)
                other = (other + 1) % count;
            other_ = solution_.routes[other];
            other_.set_vehicle(instance_, own);
            if (!editor_.legal(other_)) return false;
            solution_.replace(other, other_);
        }
        solution_.replace(index, one_);
        return true;
    }

    // Puts a few unassigned requests at random positions of one route, and only then checks it. Where a
    // detour saves time, or rehandling is compulsory, a route may be feasible although no part of it is.
    bool perturb(int most_vehicles) {
        Random& random = editor_.random;
        auto& unassigned = solution_.unassigned;
        if (unassigned.empty()) return false;
        int index = solution_.route_of[random.below(instance_.requests)];
        const int vehicle = random.below(instance_.vehicle_types.size());
        if (index < 0 && (solution_.vehicles >= most_vehicles || !solution_.has_spare(vehicle))) return false;
        if (index < 0) index = editor_.open(vehicle);
        const int count = random.between(1, std::min<int>(kMostPerturbed, unassigned.size()));
        for (int attempt = 0; attempt < kPerturbAttempts; ++attempt) {
            one_ = solution_.routes[index];
            for (int rank = 1; rank <= count; ++rank) {
                const int request = unassigned.end()[-rank];
                int i = random_position(one_, request),
                    j = random_position(one_, instance_.delivery_of(request));
                if (j < i) std::swap(i, j);
                one_.insert(instance_, request, {.pickup_after = i, .delivery_after = j});
            }
            if (!editor_.legal(one_)) continue;
            unassigned.resize(unassigned.size() - count);
            solution_.replace(index, one_);
            return true;
        }
        return false;
    }

private:
    static constexpr std::size_t kShortBlocks = 3;
    static constexpr int kMostPerturbed = 4, kPerturbAttempts = 10;

    // Draws a position of the route that the node can follow, by their stages.
    int random_position(const Route& route, int node) {
        const auto stage_of = [&](const Visit& visit) { return instance_.nodes[visit.node].stage; };
        const auto peers = std::ranges::equal_range(route.visits, instance_.nodes[node].stage, {}, stage_of);
        return static_cast<int>(peers.begin() - route.visits.begin()) - 1 +
               editor_.random.below(peers.size() + 1);
    }

    Block start_of(int request) const {
        const int index = solution_.route_of[request];
        const int first = solution_.routes[index].position_of(request);
        return {index, first, first};
    }

    bool swap_block(Block block, double bound) {
        if (!swaps_blocks()) return false;
        const double extra_cost = solution_.routes[block.route].extra_cost;
        for (const BlockSwap& swap : finder_.swaps(solution_, block, bound + extra_cost)) {
            const bool two_routes = swap.other.route != block.route;
            build_swap(solution_, swap, one_, other_);
            if (!editor_.legal(one_) || (two_routes && !editor_.legal(other_))) continue;
            double added = swap.cost + (one_.extra_cost - extra_cost);
            if (two_routes) added += other_.extra_cost - solution_.routes[swap.other.route].extra_cost;
            if constexpr (WorkingDay<Rule>) {
                added = one_.cost(instance_) - solution_.routes[block.route].cost(instance_);
                if (two_routes)
                    added += other_.cost(instance_) - solution_.routes[swap.other.route].cost(instance_);
            }
            if (added >= bound) continue;
            solution_.replace(block.route, one_);
            if (two_routes) solution_.replace(swap.other.route, other_);
            return true;
        }
        return false;
    }

    Editor<Rule>& editor_;
    const Instance& instance_;
    WorkingSolution& solution_;
    BlockFinder finder_;
    Route one_, other_;
};

}  // namespace stackroute::heuristic
