#pragma once

#include <cmath>

#include "heuristic/effort.hpp"
#include "heuristic/workbench.hpp"

namespace stackroute::heuristic {

// Takes a route away, and finds room for absent requests. A step is kept when those that it leaves absent
// have less often been absent before, so that the hard requests go in and the easy ones wait.
template <LoadingRule Rule>
class Elimination {
public:
    explicit Elimination(Workbench<Rule>& bench)
        : bench_(bench), draft_(bench.draft), absences_(bench.instance.requests(), 1) {}

    void drop_route() {
        const Route* shortest = nullptr;
        double least = kInfinity;
        for (const Route& route : draft_.routes) {
            const double length = route.stops() * (1 + bench_.random.unit());
            if (!route.empty() && length < least) least = length, shortest = &route;
        }
        if (!shortest) return;
        std::vector<int> requests;
        for (int position = 1; position <= shortest->stops(); ++position) {
            const int node = shortest->visits[position].node;
            if (is_pickup(node)) requests.push_back(request_of(node));
        }
        bench_.remove(requests);
        draft_.commit();
        std::ranges::fill(absences_, 1);
    }

    int serve_absent(int most_vehicles, Effort effort, StopToken& stop) {
        std::size_t fewest = draft_.absent.size();
        for (Meter meter(effort, stop); !draft_.absent.empty() && meter.tick(); ++bench_.iterations) {
            step(most_vehicles, stop) ? bench_.accept() : draft_.roll_back();
            for (const int request : draft_.absent) ++absences_[request];
            fewest = std::min(fewest, draft_.absent.size());
        }
        return static_cast<int>(fewest);
    }

private:
    static constexpr int kMostRemoved = 10;
    static constexpr double kBlockChance = 0.1;

    bool step(int most_vehicles, StopToken& stop) {
        const double weight = bench_.weight_of_absent(absences_), cost = draft_.cost;
        const int request = bench_.focus();
        if (draft_.route_of[request] >= 0) {
            if (bench_.random.chance(kBlockChance) && bench_.moves.swap_random_block(request, kInfinity))
                draft_.commit();
            bench_.sometimes_change_vehicle(request);
        }
        bench_.ruin_around(request, kMostRemoved, most_vehicles);
        if (!bench_.recreate({.vehicles = most_vehicles, .weights = absences_.data(), .weight = weight},
                             stop))
            return false;
        if (bench_.weight_of_absent(absences_) < weight) return true;
        // Between equals, short routes have more time to spare.
        return draft_.cost <= cost * (1 - std::log(bench_.random.unit()) / bench_.instance.requests());
    }

    Workbench<Rule>& bench_;
    Draft& draft_;
    std::vector<double> absences_;  // by request
};

}  // namespace stackroute::heuristic
