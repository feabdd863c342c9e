#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "model/problem.hpp"
#include "resources/resource_set.hpp"

namespace stackroute::heuristic {

using model::Compartment, model::kInfinity, model::Node, model::VehicleType;

// A row or a column of a matrix.
struct Line {
    const double* first;
    std::size_t stride;
    double operator[](int place) const { return first[place * stride]; }
};

// A view of a square matrix by place. The last place is the end of open routes.
class Matrix {
public:
    Matrix(const double* values, std::size_t size, bool symmetric);

    double operator()(int origin, int target) const { return values_[origin * size_ + target]; }
    // The travel from one place to every other, and from every other into one.
    const double* from(int origin) const { return values_ + origin * size_; }
    Line into(int target) const { return symmetric_ ? Line{from(target), 1} : Line{values_ + target, size_}; }
    bool symmetric() const { return symmetric_; }
    // The most that a detour saved in a random sample, which is zero under the triangle inequality.
    double shortcut() const { return shortcut_; }

private:
    const double* values_;
    std::size_t size_;
    bool symmetric_;
    double shortcut_ = 0;
};

// How one type of vehicle travels between places. Types with one profile share their matrices.
struct Travel {
    Matrix distance, duration;
    double pace;  // the factor on `duration`
    double per_distance, per_driving;

    // The travel time. A road that a huge number forbids stays finite.
    double time(int origin, int target) const {
        return std::min(pace * duration(origin, target), std::numeric_limits<double>::max());
    }
    // The cost of some distance and travel time.
    double cost(double length, double driving) const { return per_distance * length + per_driving * driving; }
};

// Returns what the route rules add to the cost of a path, or nothing if they forbid it. It may throw.
using ExtraCost = std::function<std::optional<double>(const std::vector<int>& path)>;

// A problem with its travel matrices, and the tables that the search derives from it.
struct Instance : model::Problem {
    Instance(model::Problem problem, std::vector<Travel> travels, std::vector<int> places,
             ExtraCost route_rules);
    // It cannot be copied, since the resources point into the vehicle types.
    Instance(const Instance&) = delete;

    std::vector<Travel> travel;       // by vehicle type
    Matrix distance, duration;        // of the first type
    std::vector<int> place;           // by node: its row in the matrices
    std::vector<double> load_change;  // by node: the size that comes on board, or leaves if negative
    // By vehicle type: its resources other than time and size, for which a Visit has fields of its own.
    std::vector<resources::AllResources> resources;
    ExtraCost extra_cost;  // empty without route rules
    bool has_deadlines = false, has_resources = false, has_penalties = false;
    // Whether all types travel by `distance` and `duration`, and pay for the distance alone.
    bool plain_travel = true;
    // Whether it has rules that only a WorkingDayRule knows.
    bool is_working_day = false;
    int stops = 0;        // the number of pickups and deliveries that are stops
    double shortcut = 0;  // the most cost that a detour is likely to save
    // By request: how it counts when it is unassigned. That is 0 with a penalty, and otherwise 1, but goods
    // on board outweigh all others.
    std::vector<int> urgency;

    // The pickup of a request at side 0, and its delivery at side 1.
    int node_of(int request, int side) const { return request + side * requests; }
    // The same, but the node of the other side if this one is no stop.
    int stop_of(int request, int side) const {
        return node_of(request, nodes[node_of(request, side)].is_stop ? side : 1 - side);
    }
    // Whether a request has a penalty, and whether it is on board a vehicle.
    bool is_optional(int request) const { return penalty[request] < kInfinity; }
    bool is_on_board(int request) const { return nodes[request].stage < 0; }
    // Whether some rule names the goods of a request.
    bool goods_matter() const { return incompatible_goods.size() > 1; }
    // The travel between two places.
    resources::Leg leg(int origin, int target) const {
        return {distance(origin, target), duration(origin, target)};
    }

private:
    void narrow_windows_to_rides();
};

}  // namespace stackroute::heuristic
