#pragma once

#include <array>
#include <numeric>

#include "common/stop_token.hpp"
#include "heuristic/moves.hpp"
#include "heuristic/ruin.hpp"

namespace stackroute::heuristic {

// First-improvement descent. A request moves, two neighbouring requests trade routes or places, or a block
// moves or trades places with another; each within a route and between routes.
template <LoadingRule Rule>
class LocalSearch {
public:
    LocalSearch(Editor<Rule>& editor, Moves<Rule>& moves, Ruin& ruin)
        : editor_(editor), draft_(editor.draft), moves_(moves), ruin_(ruin) {}

    void run(StopToken& stop) {
        std::vector<int> requests(editor_.instance.requests());
        std::iota(requests.begin(), requests.end(), 0);
        for (bool improved = true; std::exchange(improved, false);) {
            editor_.random.shuffle(requests);
            for (const int request : requests) {
                if (stop.stopped()) return;
                if (draft_.route_of[request] >= 0) improved |= improve(request, stop);
            }
        }
    }

private:
    static constexpr std::size_t kPartners = 8;

    bool improve(int request, StopToken& stop) {
        const double gain = 1e-9 * draft_.cost + 1e-12, target = draft_.cost - gain;
        if (reinsert(std::array{request}, gain)) return true;
        if (moves_.swap_any_block(request, -gain) && keep_if(draft_.cost < target)) return true;
        const auto& nearest = ruin_.neighbours(pickup_of(request) + editor_.random.below(2));
        for (std::size_t rank = 0; rank < std::min(kPartners, nearest.size()); ++rank) {
            const int partner = request_of(nearest[rank]);
            if (partner == request || draft_.route_of[partner] < 0) continue;
            if (stop.stopped()) break;
            if (moves_.exchange(request, partner, -gain) && keep_if(draft_.cost < target)) return true;
            if (reinsert(std::array{request, partner}, gain)) return true;
        }
        return false;
    }

    bool reinsert(std::span<const int> requests, double gain) {
        const double target = draft_.cost - gain;
        const std::size_t absent = draft_.absent.size();
        const int vehicles = draft_.vehicles;
        editor_.remove(requests);
        const bool saves_vehicle = editor_.instance.vehicles_first && draft_.vehicles < vehicles;
        bool fits = draft_.absent.size() == absent + requests.size();
        draft_.absent.resize(absent);
        for (const int request : requests) {
            if (!fits) break;
            const Insertion where =
                editor_.cheapest(request, saves_vehicle ? kInfinity : target - draft_.cost, 0);
            fits = where.route >= 0 && editor_.insert(request, where);
        }
        return keep_if(fits && (saves_vehicle || draft_.cost <= target));
    }

    // The gain that a move promises may be the rounding of huge legs, so the routes' own costs decide.
    bool keep_if(bool better) {
        better ? draft_.commit() : draft_.roll_back();
        return better;
    }

    Editor<Rule>& editor_;
    Draft& draft_;
    Moves<Rule>& moves_;
    Ruin& ruin_;
};

}  // namespace stackroute::heuristic
