#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/vector.h>

#include "heuristic/packer.hpp"
#include "heuristic/partition/route_store.hpp"
#include "heuristic/search.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace stackroute::heuristic {
namespace {

using Square = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using NodeRow = std::tuple<int, double, double, double, double, double>;
using CompartmentRow = std::tuple<double, double, int, std::vector<bool>, int>;
using VehicleRow = std::tuple<int, double, double, double, double, std::vector<CompartmentRow>>;

// An instance with the arrays that its matrices look into.
struct OwnedInstance : Instance {
    Square distances, durations;
};

void make_instance(OwnedInstance* self, Square distances, Square durations, bool symmetric,
                   const std::vector<NodeRow>& nodes, const std::vector<VehicleRow>& vehicles,
                   std::vector<int> goods, const std::vector<std::vector<bool>>& clashes, bool pickups_first,
                   bool vehicles_first, bool timed) {
    const Matrix distance(distances.data(), distances.shape(0), symmetric);
    const Matrix duration = durations.data() == distances.data()
                                ? distance
                                : Matrix(durations.data(), durations.shape(0), symmetric);
    Instance instance{distance, duration, {}, {}, std::move(goods), {}, pickups_first, vehicles_first, timed};
    for (const auto& [place, early, late, service, size, weight] : nodes) {
        instance.nodes.push_back({place, early, late, service, size, weight});
    }
    for (const auto& [count, fixed_cost, capacity, max_weight, rehandle_time, hold] : vehicles) {
        instance.vehicles.push_back({count, fixed_cost, capacity, max_weight, rehandle_time, {}});
        for (const auto& [room, min_room, access, accepts, kind] : hold) {
            instance.vehicles.back().hold.push_back(
                {room, min_room, static_cast<Access>(access), {accepts.begin(), accepts.end()}, kind});
        }
    }
    for (const auto& row : clashes) instance.clashes.emplace_back(row.begin(), row.end());
    new (self) OwnedInstance{std::move(instance), distances, durations};
}

// For each stop of a tour that a search gave: its compartment, and the requests rehandled there.
std::vector<std::tuple<int, std::vector<int>>> loading(const OwnedInstance& instance, const Tour& tour) {
    Route route;
    Packer packer(instance);
    route.assign(instance, tour);
    const bool packed = packer.pack(route);
    std::vector<std::tuple<int, std::vector<int>>> stops;
    for (int position = 1; position <= route.stops(); ++position) {
        stops.emplace_back(route.visits[position].compartment,
                           packed ? packer.rehandled_at(position) : std::vector<int>{});
    }
    return stops;
}

// What Python sees of a solution.
struct Snapshot {
    std::vector<Tour> tours;
    int absent;
    double cost;
};

struct BoundSearch {
    const Instance& instance;
    std::unique_ptr<Search> search;

    Snapshot snapshot(const Solution& solution) const {
        Snapshot result{{}, static_cast<int>(solution.absent.size()), 0};
        for (const Route& route : solution.routes) {
            if (!route.empty()) result.tours.push_back(route.tour(instance));
            result.cost += route.cost(instance);
        }
        return result;
    }
};

void bind_data(nb::module_& module) {
    nb::class_<OwnedInstance>(module, "RoutingInstance")
        .def("__init__", &make_instance, "distances"_a, "durations"_a, "symmetric"_a, "nodes"_a, "vehicles"_a,
             "goods"_a, "clashes"_a, "pickups_first"_a, "vehicles_first"_a, "timed"_a)
        .def("loading", &loading);
    nb::class_<Tour>(module, "Tour")
        .def(nb::init<int, std::vector<int>, std::vector<int>, std::vector<int>, double>(), "vehicle"_a,
             "nodes"_a, "compartments"_a, "moved"_a, "cost"_a = 0.0)
        .def_ro("vehicle", &Tour::vehicle)
        .def_ro("nodes", &Tour::nodes)
        .def_ro("compartments", &Tour::compartments)
        .def_ro("moved", &Tour::moved)
        .def_ro("cost", &Tour::cost);
    nb::class_<Snapshot>(module, "Snapshot")
        .def(nb::init<std::vector<Tour>, int, double>(), "tours"_a, "absent"_a, "cost"_a)
        .def_prop_ro("tours", [](const Snapshot& self) { return self.tours; })
        .def_prop_ro("vehicles", [](const Snapshot& self) { return self.tours.size(); })
        .def_ro("absent", &Snapshot::absent)
        .def_ro("cost", &Snapshot::cost);
}

void bind_search(nb::module_& module) {
    const nb::call_guard<nb::gil_scoped_release> unlocked;
    using Self = BoundSearch;
    nb::class_<Self>(module, "RouteSearch")
        .def(
            "__init__",
            [](Self* self, const OwnedInstance& instance, std::uint64_t seed) {
                new (self) Self{instance, make_search(instance, seed)};
            },
            "instance"_a, "seed"_a, nb::keep_alive<1, 2>())
        .def(
            "load", [](Self& self, const std::vector<Tour>& tours) { self.search->load(tours); }, unlocked)
        .def(
            "construct",
            [](Self& self, int vehicles, StopToken& stop) { self.search->construct(vehicles, stop); },
            unlocked)
        .def(
            "build_routes",
            [](Self& self, int candidates, StopToken& stop) { self.search->build_routes(candidates, stop); },
            unlocked)
        .def("drop_route", [](Self& self) { self.search->drop_route(); })
        .def(
            "serve_absent",
            [](Self& self, int vehicles, double iterations, double seconds, StopToken& stop) {
                return self.search->serve_absent(vehicles, {iterations, seconds}, stop);
            },
            unlocked)
        .def(
            "anneal",
            [](Self& self, int vehicles, double hot, double cold, double iterations, double seconds,
               StopToken& stop) { self.search->anneal(vehicles, hot, cold, {iterations, seconds}, stop); },
            unlocked)
        .def_prop_ro("samples_tours", [](const Self& self) { return self.search->samples_tours(); })
        .def(
            "sample_tours",
            [](Self& self, double iterations, double seconds, StopToken& stop) {
                return self.search->sample_tours({iterations, seconds}, stop);
            },
            unlocked)
        .def(
            "descend", [](Self& self, StopToken& stop) { self.search->descend(stop); }, unlocked)
        .def("current", [](const Self& self) { return self.snapshot(self.search->current()); })
        .def("best", [](const Self& self) { return self.snapshot(self.search->best()); })
        .def("open_pool", [](Self& self, std::size_t capacity) { self.search->pool.open(capacity); })
        .def("close_pool", [](Self& self) { return self.search->pool.close(); })
        .def_prop_ro("iterations", [](const Self& self) { return self.search->iterations(); });
}

void bind_store(nb::module_& module) {
    const nb::call_guard<nb::gil_scoped_release> unlocked;
    nb::class_<RouteStore>(module, "RouteStore")
        .def(nb::init<int, std::vector<int>, bool>(), "requests"_a, "counts"_a, "vehicles_first"_a)
        .def("add", &RouteStore::add, unlocked)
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
