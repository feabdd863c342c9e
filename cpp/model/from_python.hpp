#pragma once

#include <nanobind/nanobind.h>

#include "model/problem.hpp"

namespace stackroute::model {

// Copies an IndexedProblem of problem/indexed.py, attribute by attribute.
Problem read_problem(nanobind::handle indexed);

// Copies a VehicleType of problem/vehicle_types.py.
VehicleType read_vehicle_type(nanobind::handle vehicle);

// Reads pairs of an earliest and a latest time.
std::vector<Window> read_windows(nanobind::handle pairs);

}  // namespace stackroute::model
