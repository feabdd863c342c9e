#include "model/from_python.hpp"

#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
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
    if (name == "fifo") return Access::fifo;
    if (name == "rehandle") return Access::rehandle;
    if (name == "rehandle-preventive") return Access::preventive;
    throw std::invalid_argument("the kernels do not know the access rule " + name);
}

Window read_window(nb::handle pair) { return {nb::cast<double>(pair[0]), nb::cast<double>(pair[1])}; }

LoadLimit read_load_limit(nb::handle load) {
    return {array<double>(load, "amounts"), field<double>(load, "limit"), array<double>(load, "returns")};
}

ScheduleRules read_schedule(nb::handle given) {
    ScheduleRules rules{};
    rules.window = read_window(given.attr("window"));
    for (const nb::handle rest : given.attr("breaks")) {
        rules.breaks.push_back({read_windows(rest.attr("windows")), field<double>(rest, "duration"),
                                field<std::vector<double>>(rest, "limits")});
    }
    rules.max_duration = field<double>(given, "max_duration");
    rules.cost_per_duration = field<double>(given, "cost_per_duration");
    rules.cost_per_service = field<double>(given, "cost_per_service");
    rules.rehandle_cost = field<double>(given, "rehandle_cost");
    rules.service = field<std::vector<double>>(given, "service");
    rules.setup = field<std::vector<double>>(given, "setup");
    for (const nb::handle load : given.attr("measures")) rules.measures.push_back(read_load_limit(load));
    rules.chooses_loading = field<bool>(given, "chooses_loading");
    rules.times_departure = field<bool>(given, "times_departure");
    return rules;
}

}  // namespace

std::vector<Window> read_windows(nb::handle pairs) {
    std::vector<Window> windows;
    for (const nb::handle pair : pairs) windows.push_back(read_window(pair));
    return windows;
}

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
        type.load_limits.push_back(read_load_limit(load));
    }
    for (const nb::handle limit : vehicle.attr("route_limits")) {
        type.route_limits.push_back({.limit = field<double>(limit, "limit"),
                                     .per_distance = field<double>(limit, "per_distance"),
                                     .per_stop = field<double>(limit, "per_stop"),
                                     .per_driving = field<double>(limit, "per_driving")});
    }
    type.cost_per_distance = field<double>(vehicle, "cost_per_distance");
    type.cost_per_driving = field<double>(vehicle, "cost_per_driving");
    type.has_schedule = !vehicle.attr("schedule").is_none();
    if (type.has_schedule) type.schedule = read_schedule(vehicle.attr("schedule"));
    return type;
}

Problem read_problem(nb::handle indexed) {
    Problem problem;
    const int n = problem.requests = field<int>(indexed, "requests");
    const auto early = array<double>(indexed, "early"), late = array<double>(indexed, "late");
    const auto service = array<double>(indexed, "service"), setup = array<double>(indexed, "setup");
    const auto stage = array<int>(indexed, "stage");
    const auto is_stop = array<bool>(indexed, "is_stop");
    for (int node = 0; node < static_cast<int>(early.size()); ++node) {
        const int sign = node < n ? 1 : node < 2 * n ? -1 : 0;
        problem.nodes.push_back({early[node], late[node], service[node], sign ? node % n : -1, sign,
                                 setup[node], stage[node], is_stop[node]});
    }
    problem.size = array<double>(indexed, "size");
    problem.penalty = array<double>(indexed, "penalty");
    problem.max_ride_time = array<double>(indexed, "max_ride_time");
    problem.goods = array<int>(indexed, "goods");
    for (const auto& row : array<std::vector<bool>>(indexed, "incompatible_goods")) {
        problem.incompatible_goods.emplace_back(row.begin(), row.end());
    }
    for (const nb::handle vehicle : indexed.attr("vehicle_types")) {
        problem.vehicle_types.push_back(read_vehicle_type(vehicle));
    }
    if (std::ranges::any_of(problem.vehicle_types, &VehicleType::has_schedule)) {
        for (const nb::handle pairs : indexed.attr("windows")) problem.windows.push_back(read_windows(pairs));
    }
    problem.pickups_first = field<bool>(indexed, "pickups_first");
    problem.vehicles_first = field<bool>(indexed, "vehicles_first");
    return problem;
}

}  // namespace stackroute::model
