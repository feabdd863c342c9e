#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/vector.h>

#include "labeling/pricer.hpp"
#include "labeling/single_visit.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace stackroute {
namespace {

using namespace labeling;

// Reads the attributes of a Python object.
struct Fields {
    nb::handle object;

    template <class T>
    void read(const char* name, T& value) const {
        value = nb::cast<T>(object.attr(name));
    }

    template <class T>
    void read(const char* name, Matrix<T>& matrix) const {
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

Prices read_prices(nb::handle object) {
    Prices prices;
    const Fields fields{object};
    fields.read("arcs", prices.arcs);
    fields.read("members", prices.members);
    fields.read("remembered", prices.remembered);
    fields.read("penalties", prices.penalties);
    fields.read("neighbours", prices.neighbours);
    return prices;
}

// `None` when the search gives up.
template <class Work>
auto attempt(Work work) -> std::optional<decltype(work())> {
    const nb::gil_scoped_release release;
    try {
        return work();
    } catch (const GivenUp&) {
        return std::nullopt;
    } catch (const std::bad_alloc&) {
        return std::nullopt;
    }
}

void bind_pricer(nb::module_& module) {
    nb::class_<Pricer>(module, "Pricer")
        .def("__init__", [](Pricer* self, nb::handle network) { new (self) Pricer(read_network(network)); })
        .def("whole_graph",
             [](Pricer& self, std::size_t most_arcs, StopToken& stop) {
                 return attempt([&] { return whole_graph(self.network(), most_arcs, stop); });
             })
        .def("unfold",
             [](const Pricer& self, const Graph& graph, std::size_t most_arcs, StopToken& stop) {
                 return attempt([&] { return self.unfold(graph, most_arcs, stop); });
             })
        .def(
            "price",
            [](Pricer& self, const Graph* graph, nb::handle given, double threshold, std::size_t beam,
               Scheme scheme, bool bounds, bool two_threads, std::size_t routes, double ambition,
               std::size_t bytes, StopToken& stop) {
                Prices prices = read_prices(given);
                const PricingOptions options{
                    {threshold, beam, bytes}, scheme, bounds, two_threads, routes, ambition};
                return attempt([&] { return self.price(graph, std::move(prices), options, stop); });
            },
            "graph"_a.none(), "prices"_a, "threshold"_a, "beam"_a, "scheme"_a, "bounds"_a, "two_threads"_a,
            "routes"_a, "ambition"_a, "budget"_a, "stop"_a)
        .def("narrow",
             [](Pricer& self, const Graph& graph, nb::handle given, double threshold, std::size_t bytes,
                StopToken& stop) {
                 const Prices prices = read_prices(given);
                 return attempt([&] { return self.narrow(graph, prices, {threshold, 0, bytes}, stop); });
             })
        .def("list_routes",
             [](Pricer& self, const Graph& graph, nb::handle given,
                nb::ndarray<const double, nb::ndim<2>, nb::c_contig> real, double threshold,
                std::size_t most_routes, std::size_t bytes, StopToken& stop) {
                 const Prices prices = read_prices(given);
                 const Matrix<double> costs{
                     real.shape(0), real.shape(1), {real.data(), real.data() + real.size()}};
                 return attempt([&] {
                     return self.list_routes(graph, prices, costs, {threshold, 0, bytes}, most_routes, stop);
                 });
             })
        .def(
            "load",
            [](const Pricer& self, const Path& path, bool timed, StopToken& stop) {
                return attempt([&] { return self.load(path, timed, stop).value_or(std::vector<Stowing>{}); });
            })
        .def("single_visit", [](const Pricer& self, Path nodes) {
            return SingleVisit(self.network(), std::move(nodes)).possible();
        });
}

}  // namespace

void bind_master(nb::module_& module);

void bind_labeling(nb::module_ module) {
    nb::enum_<Scheme>(module, "Scheme")
        .value("ONE_WAY", Scheme::one_way)
        .value("BOTH_WAYS", Scheme::both_ways)
        .value("HALF_WAY", Scheme::half_way);
    nb::class_<Graph>(module, "Graph")
        .def_prop_ro("arcs", &Graph::size)
        .def_prop_ro("vertices", &Graph::vertices)
        .def_prop_ro("unfolded", &Graph::unfolded);
    nb::class_<Stowing>(module, "Stowing")
        .def_ro("compartment", &Stowing::compartment)
        .def_ro("rehandled", &Stowing::rehandled);
    nb::class_<Priced>(module, "Priced")
        .def_prop_ro("routes",
                     [](const Priced& self) {
                         nb::dict routes;
                         for (const auto& [path, cost] : self.routes)
                             routes[nb::tuple(nb::cast(path))] = cost;
                         return routes;
                     })
        .def_ro("least", &Priced::least)
        .def_ro("exact", &Priced::exact)
        .def_ro("promised", &Priced::promised)
        .def_ro("labels", &Priced::labels);
    nb::class_<ListedRoute>(module, "ListedRoute")
        .def_ro("path", &ListedRoute::path)
        .def_ro("reduced_cost", &ListedRoute::reduced_cost);
    module.def("cheapest_partition", [](std::vector<std::vector<ListedRoute>> routes, int requests,
                                        int fewest, int most, std::vector<int> counts, double least,
                                        double gap, std::size_t most_steps, StopToken& stop) {
        for (auto& kind : routes) {
            for (ListedRoute& route : kind) route.reduced_cost = std::max(route.reduced_cost - least, 0.0);
        }
        return attempt([&] {
            return cheapest_partition(routes, {requests, fewest, most, counts, gap - least, most_steps},
                                      stop);
        });
    });
    bind_pricer(module);
    bind_master(module);
}

}  // namespace stackroute
