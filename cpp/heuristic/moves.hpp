#pragma once

#include "heuristic/blocks.hpp"
#include "heuristic/editor.hpp"

namespace stackroute::heuristic {

// The changes that inserting requests one at a time rarely or never makes. Each returns whether it changed
// the draft.
template <LoadingRule Rule>
class Moves {
public:
    explicit Moves(Editor<Rule>& editor)
        : editor_(editor), instance_(editor.instance), draft_(editor.draft), finder_(editor.instance) {}

    // The cheapest swap of a random block that starts with this request, if it adds less than `bound`.
    bool swap_random_block(int request, double bound) {
        const Block start = start_of(request);
        const auto& ends = finder_.ends(draft_.routes[start.route], start.first);
        if (ends.empty()) return false;
        const int end = editor_.random.chance(0.3) ? ends.back() : ends[editor_.random.below(ends.size())];
        return swap_block({start.route, start.first, end}, bound);
    }

    // The same for its few shortest blocks and its longest, until one has such a swap.
    bool swap_any_block(int request, double bound) {
        const Block start = start_of(request);
        const auto& ends = finder_.ends(draft_.routes[start.route], start.first);
        for (std::size_t rank = 0; rank < ends.size(); ++rank) {
            const bool tried = rank < kShortBlocks || rank + 1 == ends.size();
            if (tried && swap_block({start.route, start.first, ends[rank]}, bound)) return true;
        }
        return false;
    }

    // Two requests take each other's positions and compartments, if that adds less than `bound`.
    bool exchange(int request, int other, double bound) {
        const int first = draft_.route_of[request], second = draft_.route_of[other];
        Route& partner = first == second ? one_ : other_;
        one_ = draft_.routes[first], partner = draft_.routes[second];
        for (const int side : {0, 1}) {
            Visit& visit = *std::ranges::find(one_.visits, pickup_of(request) + side, &Visit::node);
            Visit& twin = *std::ranges::find(partner.visits, pickup_of(other) + side, &Visit::node);
            std::swap(visit.node, twin.node), std::swap(visit.place, twin.place);
        }
        const auto distance = [&] { return one_.distance + (first == second ? 0 : other_.distance); };
        const double before = distance();
        if (!one_.refresh(instance_) || !partner.refresh(instance_) || distance() - before >= bound)
            return false;
        if (!editor_.rule.stow(one_) || (first != second && !editor_.rule.stow(other_))) return false;
        draft_.replace(first, one_);
        if (first != second) draft_.replace(second, other_);
        return true;
    }

    // Gives a route to another kind of vehicle: a spare one, or that of another route in exchange.
    bool change_vehicle(int index) {
        const int vehicle = editor_.random.below(instance_.vehicles.size()),
                  own = draft_.routes[index].vehicle;
        if (vehicle == own) return false;
        one_ = draft_.routes[index];
        one_.set_vehicle(instance_, vehicle);
        if (!editor_.feasible(one_)) return false;
        if (!draft_.has_spare(vehicle)) {
            const int other = editor_.random.below(draft_.routes.size());
            other_ = draft_.routes[other];
            if (other_.empty() || other_.vehicle != vehicle) return false;
            other_.set_vehicle(instance_, own);
            if (!editor_.feasible(other_)) return false;
            draft_.replace(other, other_);
        }
        draft_.replace(index, one_);
        return true;
    }

    // Puts a few absent requests at random places of one route, and only then checks it. Where a detour
    // saves time, or rehandling is compulsory, a route may be feasible although no part of it is.
    bool jolt(int most_vehicles) {
        Random& random = editor_.random;
        auto& absent = draft_.absent;
        if (absent.empty()) return false;
        int index = draft_.route_of[random.below(instance_.requests())];
        const int vehicle = random.below(instance_.vehicles.size());
        if (index < 0 && (draft_.vehicles >= most_vehicles || !draft_.has_spare(vehicle))) return false;
        if (index < 0) index = editor_.open(vehicle);
        const int count = random.between(1, std::min<int>(kJolted, absent.size()));
        for (int attempt = 0; attempt < kJoltAttempts; ++attempt) {
            one_ = draft_.routes[index];
            for (int rank = 1; rank <= count; ++rank) {
                const int turn = one_.requests(), last = one_.stops();
                int i = random.between(0, instance_.pickups_first ? turn : last);
                int j = random.between(instance_.pickups_first ? turn : 0, last);
                if (j < i) std::swap(i, j);
                one_.insert(instance_, absent.end()[-rank], {.pickup_after = i, .delivery_after = j});
            }
            if (!editor_.feasible(one_)) continue;
            absent.resize(absent.size() - count);
            draft_.replace(index, one_);
            return true;
        }
        return false;
    }

private:
    static constexpr std::size_t kShortBlocks = 3;
    static constexpr int kJolted = 4, kJoltAttempts = 10;

    Block start_of(int request) const {
        const int index = draft_.route_of[request];
        const auto& visits = draft_.routes[index].visits;
        const int first =
            static_cast<int>(std::ranges::find(visits, pickup_of(request), &Visit::node) - visits.begin());
        return {index, first, first};
    }

    bool swap_block(Block block, double bound) {
        for (const BlockSwap& swap : finder_.swaps(draft_, block, bound)) {
            const bool two_routes = swap.other.route != block.route;
            build_swap(draft_, swap, one_, other_);
            if (!editor_.feasible(one_) || (two_routes && !editor_.feasible(other_))) continue;
            draft_.replace(block.route, one_);
            if (two_routes) draft_.replace(swap.other.route, other_);
            return true;
        }
        return false;
    }

    Editor<Rule>& editor_;
    const Instance& instance_;
    Draft& draft_;
    BlockFinder finder_;
    Route one_, other_;
};

}  // namespace stackroute::heuristic
