#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/vector.h>

#include "pricing/pricer.hpp"
#include "pricing/single_visit.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace stackroute {
namespace {

using namespace pricing;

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
        const auto array = nb::cast<nb::ndarray<const Element, nb::ndim<2>, nb::c_contig>>(object.attr(name));
        matrix = {array.shape(0), array.shape(1), {array.data(), array.data() + array.size()}};
    }
};

Network read_network(nb::handle object) {
    Network network;
    const nb::object times = object.attr("times"), rules = object.attr("hold");
    const Fields roads{times}, hold{rules}, own{object};
    own.read("requests", network.requests);
    own.read("travel", network.travel);
    own.read("together", network.together);
    own.read("nests", network.nests);
    own.read("follows", network.follows);
    own.read("look_ahead", network.look_ahead);
    own.read("subset_dominance", network.subset_dominance);
    own.read("empty_symmetry", network.empty_symmetry);
    own.read("dominance_symmetry", network.dominance_symmetry);
    roads.read("shortest", network.shortest);
    roads.read("early", network.early);
    roads.read("late", network.late);
    own.read("ready_late", network.ready_late);
    hold.read("size", network.size);
    hold.read("weight", network.weight);
    hold.read("clashes", network.clashes);
    hold.read("accepts", network.accepts);
    hold.read("capacity", network.capacity);
    hold.read("max_weight", network.max_weight);
    hold.read("rehandle_time", network.rehandle_time);
    hold.read("kappa", network.kappa);
    hold.read("ordered", network.ordered);
    hold.read("movable_walls", network.movable_walls);
    hold.read("reversible", network.reversible);
    for (const nb::handle part : hold.object.attr("compartments")) {
        network.compartments.push_back({nb::cast<double>(part[0]), nb::cast<double>(part[1]),
                                        static_cast<Access>(nb::cast<int>(part[2])), nb::cast<int>(part[3])});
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
        .def("enumerate_routes",
             [](Pricer& self, const Graph& graph, nb::handle given,
                nb::ndarray<const double, nb::ndim<2>, nb::c_contig> real, double threshold,
                std::size_t max_routes, std::size_t bytes, StopToken& stop) {
                 const ReducedCosts reduced_costs = read_reduced_costs(given);
                 const DenseMatrix<double> costs{
                     real.shape(0), real.shape(1), {real.data(), real.data() + real.size()}};
                 return attempt([&] {
                     return self.enumerate_routes(graph, reduced_costs, costs, {threshold, 0, bytes},
                                                  max_routes, stop);
                 });
             })
        .def("load",
             [](const Pricer& self, const Path& path, bool timed, StopToken& stop) {
                 return attempt(
                     [&] { return self.load(path, timed, stop).value_or(std::vector<StopLoading>{}); });
             })
        .def("single_visit", [](const Pricer& self, Path nodes) {
            return SingleVisit(self.network(), std::move(nodes)).possible();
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
        .def_ro("labels", &PricingResult::labels);
    nb::class_<EnumeratedRoute>(module, "EnumeratedRoute")
        .def_ro("path", &EnumeratedRoute::path)
        .def_ro("cost", &EnumeratedRoute::cost)
        .def_ro("reduced_cost", &EnumeratedRoute::reduced_cost);
    bind_pricer(module);
}

}  // namespace stackroute
