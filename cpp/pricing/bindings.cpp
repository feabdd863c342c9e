#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/vector.h>

#include "model/from_python.hpp"
#include "pricing/pricer.hpp"
#include "pricing/two_path_test.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace stackroute {
namespace {

using namespace pricing;

template <class Element>
using Array = nb::ndarray<const Element, nb::ndim<2>, nb::c_contig>;

// Reads the attributes of a Python object.
struct Fields {
    nb::handle object;

    template <class T>
    void read(const char* name, T& value) const {
        value = nb::cast<T>(object.attr(name));
    }

    template <class T>
    void read(const char* name, DenseMatrix<T>& matrix) const {
        using Element = std::conditional_t<std::is_same_v<T, double>, double, bool>;
        const auto array = nb::cast<Array<Element>>(object.attr(name));
        matrix = {array.shape(0), array.shape(1), {array.data(), array.data() + array.size()}};
    }

    void read(const char* name, TravelMatrices& matrices) const {
        const nb::object travel = object.attr(name);
        if (travel.is_none()) return;
        Fields{travel}.read("direct", matrices.direct);
        Fields{travel}.read("shortest", matrices.shortest);
    }
};

ScheduleLimits read_schedule(nb::handle object) {
    ScheduleLimits limits;
    const Fields fields{object};
    fields.read("busy", limits.busy);
    fields.read("setup", limits.setup);
    fields.read("longest", limits.longest);
    fields.read("latest_break", limits.latest_break);
    fields.read("location", limits.location);
    fields.read("departures", limits.departures);
    for (const nb::handle own : object.attr("windows")) limits.windows.push_back(model::read_windows(own));
    for (const nb::handle rest : object.attr("breaks"))
        limits.breaks.push_back({model::read_windows(rest[0]), nb::cast<double>(rest[1]), {}});
    return limits;
}

Network read_network(nb::handle object) {
    Network network;
    const nb::object windows = object.attr("times"), hold = object.attr("hold");
    const Fields times{windows}, own{object};
    network.problem = model::read_problem(object.attr("indexed"));
    network.vehicle = model::read_vehicle_type(hold.attr("vehicle"));
    network.requests = network.problem.requests;
    own.read("distances", network.distances);
    own.read("durations", network.durations);
    own.read("travel", network.travel);
    own.read("together", network.together);
    own.read("nests", network.nests);
    own.read("follows", network.follows);
    own.read("look_ahead", network.look_ahead);
    own.read("subset_dominance", network.subset_dominance);
    own.read("empty_symmetry", network.empty_symmetry);
    own.read("dominance_symmetry", network.dominance_symmetry);
    times.read("shortest", network.shortest);
    times.read("early", network.early);
    times.read("late", network.late);
    own.read("ready_late", network.ready_late);
    Fields{hold}.read("kappa", network.kappa);
    Fields{hold}.read("one_stack", network.one_stack);
    Fields{hold}.read("reversible", network.reversible);
    const nb::object schedule = object.attr("schedule");
    network.scheduled = !schedule.is_none();
    for (const int direction : {forward, backward}) {
        if (network.scheduled) network.schedule[direction] = read_schedule(schedule[direction]);
    }
    return network;
}

ReducedCosts read_reduced_costs(nb::handle object) {
    ReducedCosts reduced_costs;
    const Fields fields{object};
    fields.read("arcs", reduced_costs.arcs);
    fields.read("members", reduced_costs.members);
    fields.read("remembered", reduced_costs.remembered);
    fields.read("penalties", reduced_costs.penalties);
    fields.read("neighbours", reduced_costs.neighbours);
    fields.read("extra_scale", reduced_costs.extra_scale);
    return reduced_costs;
}

// `None` when the search gives up.
template <class Work>
auto attempt(Work work) -> std::optional<decltype(work())> {
    const nb::gil_scoped_release release;
    try {
        return work();
    } catch (const SearchAborted&) {
        return std::nullopt;
    } catch (const std::bad_alloc&) {
        return std::nullopt;
    }
}

void bind_pricer(nb::module_& module) {
    nb::class_<Pricer>(module, "Pricer")
        .def("__init__", [](Pricer* self, nb::handle network) { new (self) Pricer(read_network(network)); })
        .def("explicit_graph",
             [](Pricer& self, std::size_t max_arcs, StopToken& stop) {
                 return attempt([&] { return explicit_graph(self.network(), max_arcs, stop); });
             })
        .def("unfold",
             [](const Pricer& self, const Graph& graph, std::size_t max_arcs, StopToken& stop) {
                 return attempt([&] { return self.unfold(graph, max_arcs, stop); });
             })
        .def(
            "price",
            [](Pricer& self, const Graph* graph, nb::handle given, double threshold, std::size_t beam,
               Directions directions, bool bounds, bool two_threads, std::size_t routes,
               double threshold_share, std::size_t bytes, StopToken& stop) {
                ReducedCosts reduced_costs = read_reduced_costs(given);
                const PricingOptions options{
                    {threshold, beam, bytes}, directions, bounds, two_threads, routes, threshold_share};
                return attempt([&] { return self.price(graph, std::move(reduced_costs), options, stop); });
            },
            "graph"_a.none(), "reduced_costs"_a, "threshold"_a, "beam"_a, "directions"_a, "bounds"_a,
            "two_threads"_a, "routes"_a, "threshold_share"_a, "budget"_a, "stop"_a)
        .def("fix_arcs",
             [](Pricer& self, const Graph& graph, nb::handle given, double threshold, std::size_t bytes,
                StopToken& stop) {
                 const ReducedCosts reduced_costs = read_reduced_costs(given);
                 return attempt(
                     [&] { return self.fix_arcs(graph, reduced_costs, {threshold, 0, bytes}, stop); });
             })
        .def(
            "enumerate_routes",
            [](Pricer& self, const Graph& graph, nb::handle given, std::optional<Array<double>> costs,
               double threshold, std::size_t max_routes, std::size_t bytes,
               std::function<double(const Path&)> extra_cost, StopToken& stop) {
                const ReducedCosts reduced_costs = read_reduced_costs(given);
                EnumerationOptions options{
                    {threshold, 0, bytes}, std::nullopt, max_routes, std::move(extra_cost)};
                if (costs)
                    options.costs = {
                        costs->shape(0), costs->shape(1), {costs->data(), costs->data() + costs->size()}};
                return attempt([&] { return self.enumerate_routes(graph, reduced_costs, options, stop); });
            },
            "graph"_a, "reduced_costs"_a, "costs"_a.none(), "threshold"_a, "max_routes"_a, "budget"_a,
            "extra_cost"_a.none(), "stop"_a)
        .def("load",
             [](const Pricer& self, const Path& path, bool whole_route, StopToken& stop) {
                 return attempt(
                     [&] { return self.load(path, whole_route, stop).value_or(std::vector<StopLoading>{}); });
             })
        .def("single_visit", [](const Pricer& self, Path nodes) {
            return TwoPathTest(self.network(), std::move(nodes)).possible();
        });
}

}  // namespace

void bind_pricing(nb::module_ module) {
    nb::enum_<Directions>(module, "Directions")
        .value("ONE_WAY", Directions::one_way)
        .value("BOTH_WAYS", Directions::both_ways)
        .value("HALF_WAY", Directions::half_way);
    nb::class_<Graph>(module, "Graph")
        .def_prop_ro("arcs", &Graph::size)
        .def_prop_ro("vertices", &Graph::vertices)
        .def_prop_ro("unfolded", &Graph::unfolded);
    nb::class_<StopLoading>(module, "StopLoading")
        .def_ro("compartment", &StopLoading::compartment)
        .def_ro("rehandled", &StopLoading::rehandled);
    nb::class_<PricingResult>(module, "PricingResult")
        .def_prop_ro("routes",
                     [](const PricingResult& self) {
                         nb::dict routes;
                         for (const auto& [path, cost] : self.routes)
                             routes[nb::tuple(nb::cast(path))] = cost;
                         return routes;
                     })
        .def_ro("least", &PricingResult::least)
        .def_ro("exact", &PricingResult::exact)
        .def_ro("relaxed_least", &PricingResult::relaxed_least)
        .def_ro("half_way_threads", &PricingResult::half_way_threads)
        .def_ro("labels", &PricingResult::labels);
    nb::class_<EnumeratedRoute>(module, "EnumeratedRoute")
        .def_ro("path", &EnumeratedRoute::path)
        .def_ro("cost", &EnumeratedRoute::cost)
        .def_ro("reduced_cost", &EnumeratedRoute::reduced_cost);
    module.def("has_path_resources", [](nb::handle vehicle) {
        return resources::PathResources(model::read_vehicle_type(vehicle)).width() > 0;
    });
    bind_pricer(module);
}

}  // namespace stackroute
