#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "common/matrix.hpp"
#include "model/problem.hpp"

namespace stackroute::pricing {

using model::Access, model::Compartment, model::kInfinity;
using Word = std::uint64_t;
using Path = std::vector<int>;
using Flags = DenseMatrix<std::uint8_t>;

// One measure of travel between nodes: directly, and by way of any stops.
struct TravelMatrices {
    DenseMatrix<double> direct, shortest;
};

// The rules of a schedule that the labels of one direction keep. colgen/pricing/schedule.py explains the
// fields.
struct ScheduleLimits {
    std::vector<double> busy, setup, longest, latest_break;
    std::vector<int> location;
    std::vector<std::vector<model::Window>> windows;
    std::vector<model::Break> breaks;
    std::vector<std::pair<int, double>> departures;
};

// The pricing network of one vehicle type. colgen/pricing/network.py fills it in and explains the fields.
// Stops are numbered as in the problem, and the vehicle's own start and end follow them.
struct Network {
    model::Problem problem;
    model::VehicleType vehicle;
    DenseMatrix<double> travel, shortest;
    std::vector<double> early, late, ready_late;
    Flags together, nests, follows;
    TravelMatrices distances, durations;  // empty unless the vehicle has path resources
    ScheduleLimits schedule[2];           // by direction; empty unless `scheduled`
    bool scheduled = false;
    int requests = 0, kappa = 0;
    bool one_stack = false, reversible = false, subset_dominance = false;
    bool look_ahead = false, empty_symmetry = false, dominance_symmetry = false;

    // The number of nodes, and the numbers of the start and the end.
    int nodes() const { return 2 * requests + 2; }
    int start() const { return 2 * requests; }
    int end() const { return 2 * requests + 1; }

    // The problem's record of a node.
    const model::Node& record(int node) const {
        return problem.nodes[node < start() ? node : node == start() ? vehicle.start : vehicle.end];
    }
    // Whether the compartment keeps all its items in LIFO order, and not only the top `kappa`.
    bool is_strict_stack(const Compartment& compartment) const {
        return kappa == 0 && model::is_stack(compartment.access);
    }
    // Whether a vertex of the hold graph says all that there is to know about the hold.
    bool vertex_is_hold() const {
        return one_stack || (vehicle.compartments.size() == 1 && is_free(vehicle.compartments[0].access));
    }
};

// Thrown when a search would outgrow its budget, or is told to stop.
struct SearchAborted {};

}  // namespace stackroute::pricing
