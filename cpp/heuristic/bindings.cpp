#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "heuristic/partition/route_store.hpp"
#include "heuristic/route_search.hpp"
#include "heuristic/working_day/route_costing.hpp"
#include "model/from_python.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace stackroute::heuristic {
namespace {

using Square = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;

// An instance with the arrays that its matrices look into.
struct OwnedInstance : Instance {
    std::vector<Square> arrays;
};

// For each vehicle type: the numbers of its two arrays, and its speed factor.
using Roads = std::vector<std::tuple<int, int, double>>;

void make_instance(OwnedInstance* self, nb::handle indexed, std::vector<int> places,
                   std::vector<Square> arrays, const Roads& roads, bool symmetric) {
    model::Problem problem = model::read_problem(indexed);
    std::vector<Matrix> matrices;
    for (const Square& array : arrays) matrices.emplace_back(array.data(), array.shape(0), symmetric);
    std::vector<Travel> travel;
    for (const VehicleType& vehicle : problem.vehicle_types) {
        const auto [distances, durations, speed] = roads.at(travel.size());
        travel.push_back({matrices.at(distances), matrices.at(durations), 1 / speed,
                          vehicle.cost_per_distance, vehicle.cost_per_driving});
    }
    ExtraCost extra_cost;
    if (nb::cast<bool>(indexed.attr("has_route_rules"))) {
        // The garbage collector could not see a strong reference, and a rule may well refer to the search.
        extra_cost = [problem = nb::weakref(indexed)](const std::vector<int>& path) {
            const nb::gil_scoped_acquire locked;
            return nb::cast<std::optional<double>>(problem().attr("extra_cost")(path));
        };
    }
    new (self) OwnedInstance{
        {std::move(problem), std::move(travel), std::move(places), std::move(extra_cost)}, std::move(arrays)};
}

// For each stop of a route that a search gave: its compartment, and the requests rehandled there.
std::vector<std::pair<int, std::vector<int>>> loading(const OwnedInstance& instance,
                                                      const CompactRoute& source) {
    Route route;
    route.assign(instance, source);
    std::vector<std::pair<int, std::vector<int>>> stops;
    for (const auto& stop : RouteCosting(instance).loading(route))
        stops.emplace_back(stop.compartment, stop.rehandled);
    return stops;
}

// What a legal route costs the search, without its fixed cost and the route rules.
double running_cost(const OwnedInstance& instance, const CompactRoute& source) {
    Route route;
    route.assign(instance, source);
    return instance.is_working_day ? RouteCosting(instance).running_cost_of_legal(route) : route.running_cost;
}

// A solution as Python sees it.
struct CompactSolution {
    std::vector<CompactRoute> routes;
    int unassigned;
    double penalty;

    double cost() const {
        double total = 0;
        for (const CompactRoute& route : routes) total += route.cost;
        return total + penalty;
    }
};

// A search with its instance, which a compact solution needs.
struct BoundSearch {
    const Instance& instance;
    std::unique_ptr<RouteSearch> search;

    CompactSolution compact(const Solution& solution) const {
        CompactSolution result{{}, solution.missing(instance), solution.penalty(instance)};
        for (const Route& route : solution.routes) {
            if (!route.empty()) result.routes.push_back(route.compact(instance));
        }
        return result;
    }
};

void bind_data(nb::module_& module) {
    nb::class_<OwnedInstance>(module, "RoutingInstance")
        .def("__init__", &make_instance, "indexed"_a, "places"_a, "arrays"_a, "roads"_a, "symmetric"_a)
        .def("loading", &loading)
        .def("running_cost", &running_cost);
    using Numbers = std::vector<int>;
    nb::class_<CompactRoute>(module, "CompactRoute")
        .def(nb::init<int, Numbers, Numbers, Numbers, double, std::optional<double>>(), "vehicle"_a,
             "nodes"_a, "compartments"_a, "rehandled"_a, "cost"_a = 0.0, "extra_cost"_a = nb::none())
        .def_ro("vehicle", &CompactRoute::vehicle)
        .def_ro("nodes", &CompactRoute::nodes)
        .def_ro("compartments", &CompactRoute::compartments)
        .def_ro("rehandled", &CompactRoute::rehandled)
        .def_ro("cost", &CompactRoute::cost)
        .def_ro("extra_cost", &CompactRoute::extra_cost);
    nb::class_<CompactSolution>(module, "CompactSolution")
        .def(nb::init<std::vector<CompactRoute>, int, double>(), "routes"_a, "unassigned"_a = 0,
             "penalty"_a = 0.0)
        .def_prop_ro("routes", [](const CompactSolution& self) { return self.routes; })
        .def_prop_ro("vehicles", [](const CompactSolution& self) { return self.routes.size(); })
        .def_ro("unassigned", &CompactSolution::unassigned)
        .def_ro("penalty", &CompactSolution::penalty)
        .def_prop_ro("cost", &CompactSolution::cost);
}

void bind_search(nb::module_& module) {
    const nb::call_guard<nb::gil_scoped_release> unlocked;
    using Self = BoundSearch;
    nb::class_<Self>(module, "RouteSearch")
        .def(
            "__init__",
            [](Self* self, const OwnedInstance& instance, std::uint64_t seed, StopToken& stop) {
                new (self) Self{instance, make_route_search(instance, seed, stop)};
            },
            "instance"_a, "seed"_a, "stop"_a, nb::keep_alive<1, 2>(), nb::keep_alive<1, 4>())
        .def(
            "load", [](Self& self, const std::vector<CompactRoute>& routes) { self.search->load(routes); },
            unlocked)
        .def(
            "construct", [](Self& self, int vehicles) { self.search->construct(vehicles); }, unlocked)
        .def(
            "build_routes", [](Self& self, int candidates) { self.search->build_routes(candidates); },
            unlocked)
        .def("want", [](Self& self, double least_penalty) { self.search->want(least_penalty); })
        .def("drop_route", [](Self& self) { self.search->drop_route(); })
        .def(
            "insert_unassigned",
            [](Self& self, int vehicles, double iterations, double seconds) {
                return self.search->insert_unassigned(vehicles, {iterations, seconds});
            },
            unlocked)
        .def(
            "anneal",
            [](Self& self, int vehicles, double hot, double cold, double iterations, double seconds) {
                self.search->anneal(vehicles, hot, cold, {iterations, seconds});
            },
            unlocked)
        .def_prop_ro("anneals_pairs", [](const Self& self) { return self.search->anneals_pairs(); })
        .def(
            "anneal_pairs",
            [](Self& self, double iterations, double seconds) {
                return self.search->anneal_pairs({iterations, seconds});
            },
            unlocked)
        .def(
            "descend", [](Self& self) { self.search->descend(); }, unlocked)
        .def("current", [](const Self& self) { return self.compact(self.search->current()); })
        .def("best", [](const Self& self) { return self.compact(self.search->best()); })
        .def("open_pool", [](Self& self, std::size_t capacity) { self.search->pool.open(capacity); })
        .def("close_pool", [](Self& self) { return self.search->pool.close(); })
        .def_prop_ro("iterations", [](const Self& self) { return self.search->iterations(); });
}

void bind_store(nb::module_& module) {
    const nb::call_guard<nb::gil_scoped_release> unlocked;
    nb::class_<RouteStore>(module, "RouteStore")
        .def(nb::init<int, std::vector<int>, bool>(), "requests"_a, "counts"_a, "vehicles_first"_a)
        .def("add", &RouteStore::add, unlocked)
        .def("forget", &RouteStore::forget)
        .def("partition", &RouteStore::partition, unlocked)
        .def("promising", &RouteStore::promising);
}

}  // namespace
}  // namespace stackroute::heuristic

namespace stackroute {

void bind_heuristic(nb::module_& module) {
    heuristic::bind_data(module);
    heuristic::bind_search(module);
    heuristic::bind_store(module);
}

}  // namespace stackroute
