#pragma once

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

// Returns what the route rules add to the cost of a path, or nothing if they forbid it. It may throw.
using ExtraCost = std::function<std::optional<double>(const std::vector<int>& path)>;

// A problem with its travel matrices, and the tables that the search derives from it.
struct Instance : model::Problem {
    Instance(model::Problem problem, Matrix distances, Matrix durations, std::vector<int> places,
             ExtraCost route_rules);
    // It cannot be copied, since the resources point into the vehicle types.
    Instance(const Instance&) = delete;

    Matrix distance, duration;
    std::vector<int> place;           // by node: its row in the matrices
    std::vector<double> load_change;  // by node: the size that comes on board, or leaves if negative
    // By vehicle type: its resources other than time and size, for which a Visit has fields of its own.
    std::vector<resources::AllResources> resources;
    ExtraCost extra_cost;  // empty without route rules
    bool has_deadlines = false, has_resources = false;

    // The pickup of a request at side 0, and its delivery at side 1.
    int node_of(int request, int side) const { return request + side * requests; }
    // Whether some rule names the goods of a request.
    bool goods_matter() const { return incompatible_goods.size() > 1; }
    // The travel between two places.
    resources::Leg leg(int origin, int target) const {
        return {distance(origin, target), duration(origin, target)};
    }
};

}  // namespace stackroute::heuristic
