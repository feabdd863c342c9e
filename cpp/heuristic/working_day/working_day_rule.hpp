#pragma once

#include <vector>

#include "heuristic/rules/loading_rule.hpp"
#include "heuristic/working_day/route_costing.hpp"
#include "heuristic/working_day/stop_scan.hpp"

namespace stackroute::heuristic {

// The LoadingRule for every hold together with every rule of a working day. A StopScan proposes insertions,
// cheapest first, and a RouteCosting confirms them until none is left that could be cheaper.
class WorkingDayRule {
public:
    static constexpr bool kSurvivesRemoval = false, kCacheable = true, kWorkingDay = true;
    static bool covers(const Instance&) { return true; }

    explicit WorkingDayRule(const Instance& instance);

    void evaluate_insertions(const Route& route, int index, int request, InsertionSink& sink);
    bool check_loading(Route& route) { return costing_.confirm(route); }

private:
    void note_deliveries(const Route& route);
    int compartment_in_place(const Route& route, int request, int i, int j, Random& random);
    int load_position(const Route& route, int request, int compartment, int j) const;

    const Instance& instance_;
    StopScan scan_;
    RouteCosting costing_;
    std::vector<int> due_;       // by request: the position of its delivery
    std::vector<double> rooms_;  // by compartment
    std::vector<char> blocked_;  // likewise
};

}  // namespace stackroute::heuristic
