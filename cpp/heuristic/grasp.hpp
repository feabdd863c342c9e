#pragma once

#include "common/stop_token.hpp"
#include "heuristic/editor.hpp"

namespace stackroute::heuristic {

// Builds new routes for the absent requests, one after another. Each grows by a request drawn from the
// `candidates` that are cheapest to insert, until none fits.
template <LoadingRule Rule>
void build_routes(Editor<Rule>& editor, int candidates, StopToken& stop) {
    constexpr int kLongRoute = 50;
    Draft& draft = editor.draft;
    std::vector<int> vehicles;
    for (int vehicle = 0; vehicle < std::ssize(draft.in_use); ++vehicle) vehicles.push_back(vehicle);
    std::vector<std::pair<Insertion, int>> fitting;
    while (!vehicles.empty() && !draft.absent.empty() && !stop.stopped()) {
        const int vehicle = vehicles[editor.random.below(vehicles.size())];
        if (!draft.has_spare(vehicle)) {
            std::erase(vehicles, vehicle);
            continue;
        }
        const int index = editor.open(vehicle);
        while (!stop.stopped()) {
            fitting.clear();
            for (const int request : draft.absent) {
                if (draft.routes[index].stops() > kLongRoute && stop.stopped()) break;
                Cheapest sink{{}, editor.random, 0};
                editor.rule.offer(draft.routes[index], index, request, sink);
                if (sink.best.route >= 0) fitting.emplace_back(sink.best, request);
            }
            if (fitting.empty()) break;
            const auto drawn =
                fitting.begin() + editor.random.below(std::min<int>(candidates, fitting.size()));
            std::ranges::nth_element(fitting, drawn, {}, [](const auto& entry) {
                return std::pair(entry.first.cost, entry.second);
            });
            std::erase(draft.absent, drawn->second);
            if (!editor.insert(drawn->second, drawn->first)) break;
        }
        if (draft.routes[index].empty()) std::erase(vehicles, vehicle);
        draft.commit();
    }
}

}  // namespace stackroute::heuristic
