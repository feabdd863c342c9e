#pragma once

#include <vector>

#include "heuristic/route.hpp"

namespace stackroute::heuristic {

// A run of nodes, summarised for the resources of one vehicle type. Moves join it from parts of routes to
// test their result in constant time, without knowing which resources there are.
class ResourceSegment {
public:
    explicit ResourceSegment(const Instance& instance) : instance_(instance) {}

    // Makes it the empty run.
    void clear(int vehicle) {
        resources_ = &instance_.resources[vehicle];
        values_.resize(2 * resources_->width());
        first_place_ = -1;
    }
    // Makes it the visits of a route from its start up to a position.
    void assign_prefix(const Route& route, int position) {
        clear(route.vehicle);
        append(route.prefix(position), route.visits[0].place, route.visits[position].place);
    }
    // Adds a node, another run, or the visits of a route from a position to its end.
    void append(int node) {
        double* single = values_.data() + resources_->width();
        resources_->at(instance_.nodes[node], single);
        append(single, instance_.place[node], instance_.place[node]);
    }
    void append(const ResourceSegment& run) {
        if (run.first_place_ >= 0) append(run.values_.data(), run.first_place_, run.last_place_);
    }
    void append_suffix(const Route& route, int position) {
        append(route.suffix(position), route.visits[position].place, route.visits.back().place);
    }
    // False only if no legal route contains the run. It is exact for a whole route.
    bool feasible() const { return resources_->feasible(values_.data()); }

private:
    void append(const double* run, int first_place, int last_place) {
        if (first_place_ < 0) {
            std::copy_n(run, resources_->width(), values_.data());
            first_place_ = first_place;
        } else {
            resources_->join(values_.data(), instance_.leg(last_place_, first_place), run, values_.data());
        }
        last_place_ = last_place;
    }

    const Instance& instance_;
    const resources::AllResources* resources_ = nullptr;
    int first_place_ = -1, last_place_ = -1;
    std::vector<double> values_;  // the segment, then room for that of one node
};

}  // namespace stackroute::heuristic
