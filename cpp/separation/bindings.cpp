#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/operators.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "separation/lifted_cycles.hpp"
#include "separation/order_chains.hpp"
#include "separation/request_paths.hpp"
#include "separation/set_growing.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace stackroute {
namespace {

using Values = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

// Sources, sinks, removed nodes and the flow that must pass. Kept in C++ so that it is converted once.
struct FlowDemands {
    std::vector<std::tuple<NodeSet, NodeSet, NodeSet, double>> demands;
};

std::vector<std::pair<int, NodeSet>> unmet_demands(SupportGraph& support, const FlowDemands& all,
                                                   double violation) {
    MostViolated<std::pair<int, NodeSet>> unmet({static_cast<int>(all.demands.size()), violation});
    for (int index = 0; index < std::ssize(all.demands); ++index) {
        const auto& [sources, sinks, removed, flow] = all.demands[index];
        const auto cut = support.min_cut(sources, sinks, removed, flow - violation);
        if (cut) unmet.offer(flow - cut->value, {index, cut->sink_side});
    }
    return unmet.cuts();
}

bool is_node(int node) { return 0 <= node && node < NodeSet::kCapacity; }

void construct_node_set(NodeSet* self, nb::iterable nodes) {
    new (self) NodeSet();
    for (nb::handle member : nodes) {
        const int node = nb::cast<int>(member);
        if (!is_node(node)) throw nb::value_error("no such node");
        self->insert(node);
    }
}

nb::iterator iterate(const NodeSet& set) {
    nb::list nodes;
    for (int node : set) nodes.append(node);
    return nb::iter(nodes);
}

NodeSet union_over(const std::vector<NodeSet>& sets, const NodeSet& members) {
    NodeSet all;
    for (int node : members) all |= sets.at(node);
    return all;
}

}  // namespace

void bind_separation(nb::module_& module) {
    module.attr("MAX_NODES") = NodeSet::kCapacity;
    nb::class_<NodeSet>(module, "NodeSet")
        .def("__init__", &construct_node_set, "nodes"_a = nb::tuple())
        .def(nb::self | nb::self)
        .def(nb::self & nb::self)
        .def(nb::self - nb::self)
        .def(nb::self == nb::self)
        .def("__len__", &NodeSet::size)
        .def("__iter__", &iterate)
        .def("__contains__",
             [](const NodeSet& set, int node) { return is_node(node) && set.contains(node); });

    nb::class_<TourGraph>(module, "TourGraph")
        .def(nb::init<int, std::vector<int>, std::vector<int>, std::vector<NodeSet>>())
        .def("at_least", &TourGraph::at_least)
        .def("pickups_first", &TourGraph::pickups_first)
        .def("before",
             [](const TourGraph& graph, const NodeSet& set) { return union_over(graph.before, set); })
        .def("after",
             [](const TourGraph& graph, const NodeSet& set) { return union_over(graph.after, set); });

    nb::class_<FlowDemands>(module, "FlowDemands").def(nb::init<decltype(FlowDemands::demands)>());
    nb::class_<SeparationLimits>(module, "SeparationLimits")
        .def(nb::init<int, double>(), "count"_a, "violation"_a)
        .def_ro("count", &SeparationLimits::count)
        .def_ro("violation", &SeparationLimits::violation);

    nb::class_<SupportGraph>(module, "SupportGraph")
        .def(
            "__init__",
            [](SupportGraph* self, const TourGraph& graph, Values values, StopToken& stop) {
                new (self) SupportGraph(graph, {values.data(), values.size()}, stop);
            },
            nb::keep_alive<1, 2>(), nb::keep_alive<1, 4>())
        .def("flow", [](const SupportGraph& support, const NodeSet& from,
                        const NodeSet& to) { return support.value({from, to}); })
        .def("unmet_demands", &unmet_demands, WithoutGil())
        .def("overloaded_sets", &overloaded_sets, WithoutGil())
        .def("misordered_sets", &misordered_sets, WithoutGil())
        .def("precedence_cycles", &precedence_cycles, WithoutGil())
        .def("lifted_cycles", &lifted_cycles, WithoutGil())
        .def("crossing_chains", &crossing_chains, WithoutGil());

    nb::class_<RequestPaths>(module, "RequestPaths")
        .def(nb::init<SupportGraph&>(), nb::keep_alive<1, 2>())
        .def("too_many_crossings", &RequestPaths::too_many_crossings, WithoutGil())
        .def("too_much_crossing_load", &RequestPaths::too_much_crossing_load, WithoutGil());
}

}  // namespace stackroute
