#include "model/from_python.hpp"

#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <stdexcept>

namespace nb = nanobind;

namespace stackroute::model {
namespace {

template <class T>
T field(nb::handle object, const char* name) {
    return nb::cast<T>(object.attr(name));
}

// Reads a NumPy array of any type of element.
template <class T>
std::vector<T> array(nb::handle object, const char* name) {
    return nb::cast<std::vector<T>>(object.attr(name).attr("tolist")());
}

Access access_named(const std::string& name) {
    if (name == "free") return Access::free;
    if (name == "lifo") return Access::lifo;
    if (name == "rehandle") return Access::rehandle;
    if (name == "rehandle-preventive") return Access::preventive;
    throw std::invalid_argument("the kernels do not know the access rule " + name);
}

}  // namespace

VehicleType read_vehicle_type(nb::handle vehicle) {
    VehicleType type{};
    type.start = field<int>(vehicle, "start");
    type.end = field<int>(vehicle, "end");
    type.count = field<int>(vehicle, "count");
    type.fixed_cost = field<double>(vehicle, "fixed_cost");
    type.rehandle_time = field<double>(vehicle, "rehandle_time");
    type.capacity = field<double>(vehicle, "capacity");
    type.movable_walls = field<bool>(vehicle, "movable_walls");
    type.has_deadlines = field<bool>(vehicle, "has_deadlines");
    for (const nb::handle part : vehicle.attr("compartments")) {
        const auto accepts = field<std::vector<bool>>(part, "accepts");
        type.compartments.push_back({.capacity = field<double>(part, "capacity"),
                                     .min_capacity = field<double>(part, "min_capacity"),
                                     .access = access_named(field<std::string>(part, "access")),
                                     .accepts = {accepts.begin(), accepts.end()},
                                     .group = field<int>(part, "group")});
    }
    for (const nb::handle load : vehicle.attr("load_limits")) {
        type.load_limits.push_back({array<double>(load, "amounts"), field<double>(load, "limit")});
    }
    for (const nb::handle limit : vehicle.attr("route_limits")) {
        type.route_limits.push_back({.limit = field<double>(limit, "limit"),
                                     .per_distance = field<double>(limit, "per_distance"),
                                     .per_stop = field<double>(limit, "per_stop")});
    }
    return type;
}

Problem read_problem(nb::handle indexed) {
    Problem problem;
    const int n = problem.requests = field<int>(indexed, "requests");
    const auto early = array<double>(indexed, "early"), late = array<double>(indexed, "late");
    const auto service = array<double>(indexed, "service");
    for (int node = 0; node < static_cast<int>(early.size()); ++node) {
        const int sign = node < n ? 1 : node < 2 * n ? -1 : 0;
        problem.nodes.push_back({early[node], late[node], service[node], sign ? node % n : -1, sign});
    }
    problem.size = array<double>(indexed, "size");
    problem.goods = array<int>(indexed, "goods");
    for (const auto& row : array<std::vector<bool>>(indexed, "incompatible_goods")) {
        problem.incompatible_goods.emplace_back(row.begin(), row.end());
    }
    for (const nb::handle vehicle : indexed.attr("vehicle_types")) {
        problem.vehicle_types.push_back(read_vehicle_type(vehicle));
    }
    problem.pickups_first = field<bool>(indexed, "pickups_first");
    problem.vehicles_first = field<bool>(indexed, "vehicles_first");
    return problem;
}

}  // namespace stackroute::model
