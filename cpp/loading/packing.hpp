#pragma once

#include <exception>
#include <optional>
#include <vector>

#include "common/stop_token.hpp"
#include "model/problem.hpp"

namespace stackroute::loading {

// The packing problem (20)-(23) of Côté et al.: a problem with one vehicle and no deadlines. Rehandling
// then costs nothing, so only a stack forbids an order of deliveries.
struct PackingProblem : model::Problem {
    // The one type of vehicle.
    const model::VehicleType& vehicle() const { return vehicle_types.front(); }
};

// Thrown when the stop token fires before a packing is decided.
struct PackingStopped : std::exception {};

// Returns the compartment of each request (-1 if the path does not touch it), or nothing if there is no
// loading. `path` may be any part of a tour, and has no loading only if no tour that contains it has one.
// Nodes other than pickups and deliveries are skipped. Throws PackingStopped, and std::invalid_argument if
// a delivery precedes its pickup.
std::optional<std::vector<int>> pack(const PackingProblem& problem, const std::vector<int>& path,
                                     StopToken& stop);

}  // namespace stackroute::loading
