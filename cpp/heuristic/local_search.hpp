#pragma once

#include <array>
#include <numeric>

#include "heuristic/moves.hpp"
#include "heuristic/string_removal.hpp"

namespace stackroute::heuristic {

// First-improvement descent. A request moves, two neighbouring requests swap routes or places, or a block
// moves or swaps places with another; each within a route and between routes.
template <LoadingRule Rule>
class LocalSearch {
public:
    LocalSearch(Editor<Rule>& editor, Moves<Rule>& moves, StringRemoval& removal)
        : editor_(editor), solution_(editor.solution), moves_(moves), removal_(removal) {}

    // Applies improving moves until there is none.
    void run() {
        std::vector<int> requests(editor_.instance.requests);
        std::iota(requests.begin(), requests.end(), 0);
        for (bool improved = true; std::exchange(improved, false);) {
            editor_.random.shuffle(requests);
            for (const int request : requests) {
                if (editor_.stop.stopped()) return;
                if (solution_.route_of[request] >= 0) improved |= improve(request);
            }
        }
    }

private:
    static constexpr std::size_t kPartners = 8;

    bool improve(int request) {
        const double gain = 1e-9 * solution_.cost + 1e-12, target = solution_.cost - gain;
        if (reinsert(std::array{request}, gain)) return true;
        if (moves_.swap_any_block(request, -gain) && keep_if(solution_.cost < target)) return true;
        const auto& nearest = removal_.neighbours(editor_.instance.stop_of(request, editor_.random.below(2)));
        for (std::size_t rank = 0; rank < std::min(kPartners, nearest.size()); ++rank) {
            const int partner = editor_.instance.nodes[nearest[rank]].request;
            if (partner == request || solution_.route_of[partner] < 0) continue;
            if (editor_.stop.stopped()) break;
            if (moves_.exchange(request, partner, -gain) && keep_if(solution_.cost < target)) return true;
            if (reinsert(std::array{request, partner}, gain)) return true;
        }
        return false;
    }

    bool reinsert(std::span<const int> requests, double gain) {
        const double target = solution_.cost - gain;
        const std::size_t unassigned = solution_.unassigned.size();
        const int vehicles = solution_.vehicles;
        editor_.remove(requests);
        const bool saves_vehicle = editor_.instance.vehicles_first && solution_.vehicles < vehicles;
        bool fits = solution_.unassigned.size() == unassigned + requests.size();
        solution_.unassigned.resize(unassigned);
        for (const int request : requests) {
            if (!fits) break;
            const Insertion where =
                editor_.cheapest(request, saves_vehicle ? kInfinity : target - solution_.cost, 0);
            fits = where.route >= 0 && editor_.insert(request, where);
        }
        return keep_if(fits && solution_.allowed() && (saves_vehicle || solution_.cost <= target));
    }

    // A move's predicted gain may be a rounding error of very large arc costs, so the routes' costs decide.
    bool keep_if(bool better) {
        better ? solution_.commit() : solution_.roll_back();
        return better;
    }

    Editor<Rule>& editor_;
    WorkingSolution& solution_;
    Moves<Rule>& moves_;
    StringRemoval& removal_;
};

}  // namespace stackroute::heuristic
