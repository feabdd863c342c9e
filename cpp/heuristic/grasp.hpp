#pragma once

#include "heuristic/editor.hpp"

namespace stackroute::heuristic {

// GRASP's construction: builds new routes for the unassigned requests, one after another. Each grows by a
// request drawn from the `candidates` that are cheapest to insert, until none fits.
template <LoadingRule Rule>
void build_routes(Editor<Rule>& editor, int candidates) {
    constexpr int kLongRoute = 50;
    WorkingSolution& solution = editor.solution;
    std::vector<std::pair<Insertion, int>> fitting;
    const auto add_request = [&](int index) {
        const Route& route = solution.routes[index];
        fitting.clear();
        for (const int request : solution.unassigned) {
            if (route.stops() > kLongRoute && editor.stop.stopped()) break;
            const Insertion where = editor.cheapest_by_distance_in(route, request);
            if (where.route >= 0) fitting.emplace_back(where, request);
        }
        while (!fitting.empty()) {
            const auto drawn =
                fitting.begin() + editor.random.below(std::min<int>(candidates, fitting.size()));
            std::ranges::nth_element(fitting, drawn, {}, [](const auto& entry) {
                return std::pair(entry.first.cost, entry.second);
            });
            auto [where, request] = *drawn;
            // Route rules are slow, so they are asked only about the request drawn.
            if (editor.route_rules.exist()) where = editor.cheapest_in(route, request);
            fitting.erase(drawn);
            if (where.route < 0) continue;
            where.route = index;
            std::erase(solution.unassigned, request);
            return editor.insert(request, where);
        }
        return false;
    };

    std::vector<int> vehicles;
    for (int vehicle = 0; vehicle < std::ssize(solution.in_use); ++vehicle) vehicles.push_back(vehicle);
    while (!vehicles.empty() && !solution.unassigned.empty() && !editor.stop.stopped()) {
        const int vehicle = vehicles[editor.random.below(vehicles.size())];
        if (!solution.has_spare(vehicle)) {
            std::erase(vehicles, vehicle);
            continue;
        }
        const int index = editor.open(vehicle);
        while (!editor.stop.stopped() && add_request(index)) {
        }
        if (solution.routes[index].empty()) std::erase(vehicles, vehicle);
        solution.commit();
    }
}

}  // namespace stackroute::heuristic
