#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "common/stop_token.hpp"
#include "model/problem.hpp"
#include "schedule/hold_states.hpp"
#include "schedule/time_label.hpp"

namespace stackroute::schedule {

// How a vehicle gets to a node of its path from the node before.
struct Approach {
    double duration;
    bool changes_location;
    double rehandled_size = 0;  // at that node, if the caller has chosen the loading
};

// The best way to drive a path.
struct Evaluation {
    bool feasible = false;
    // False if the search was cut short, so that a better way, or any way, may have been missed.
    bool exact = true;
    // The cost of the route's duration, of its setup and service times, and of its rehandling.
    double cost = 0;
    // For each node between the ends, if the loading was searched for.
    std::vector<StopLoading> loading;
};

// Finds the cheapest schedule of a path, under the rules that depend on its whole order: several windows,
// setup times, breaks, limits on the duration and on ride times, and returns. Where rehandling takes time or
// has a cost, it chooses the loading too. It takes the order of the stops and the other limits for granted.
//
// It is a dynamic program along the path. A state is a hold and the number of breaks taken, and has the
// undominated time labels that reach it.
class RouteEvaluator {
public:
    RouteEvaluator(const model::Problem& problem, const model::VehicleType& vehicle);

    // `approaches` has an entry for each node but the first. At most `beam` labels are kept at a node.
    Evaluation evaluate(std::span<const int> path, std::span<const Approach> approaches, std::size_t beam,
                        StopToken& stop, bool loading_is_given = false);

private:
    struct Label {
        TimeLabel time;
        int breaks, hold, step;
        double rehandled;
    };
    // A choice of loading, and the one before it.
    struct Step {
        int parent;
        StopLoading loading;
    };

    // A stop gives up once it has made this many times the labels that it may keep.
    static constexpr std::size_t kBeamsToSort = 16;
    static constexpr std::size_t kFewLabels = 8;

    void depart();
    void drive(double duration, double deadline);
    void serve(int node, double busy);
    void keep_undominated();
    void keep_few_undominated();
    bool load_allows(const model::Break& rest) const;
    void drop_overloaded_breaks(bool before_departure);
    bool change_amounts(const model::Node& node);
    Evaluation finish(double service);

    const model::Problem& problem_;
    const model::VehicleType& vehicle_;
    HoldStates holds_;
    std::size_t beam_ = 0;
    StopToken* stop_ = nullptr;
    bool exact_ = true, chooses_loading_ = false;
    // By break: the latest start from which it and all later ones can be taken.
    std::vector<double> latest_break_;
    std::vector<Label> labels_, next_;
    std::vector<Step> steps_;
    std::vector<HoldStates::Move> moves_;
    // The requests whose rides are being timed, by their clock in the labels less one.
    std::vector<int> rides_;
    std::vector<double> amounts_;  // on board, by measure
};

}  // namespace stackroute::schedule
