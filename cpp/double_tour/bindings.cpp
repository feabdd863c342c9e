#include <nanobind/nanobind.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "double_tour/pairing.hpp"
#include "double_tour/plain_tsp.hpp"
#include "double_tour/probes.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace stackroute {

void bind_double_tour(nb::module_ module) {
    using namespace double_tour;
    using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

    module.attr("MAX_ITEMS") = kMaxItems;
    module.def("just_below", &just_below);
    nb::class_<TourCosts>(module, "TourCosts")
        .def(nb::init<int, std::vector<double>, std::vector<double>, bool>());
    module.def("shortest_tour", &shortest_tour, WithoutGil());
    nb::class_<CompletionTable>(module, "CompletionTable")
        .def(nb::init<TourCosts>())
        .def("fill_all", &CompletionTable::fill_all, WithoutGil())
        .def("fill_within", &CompletionTable::fill_within, WithoutGil())
        .def("descend", &descend)
        .def("count_tours", &count_tours, WithoutGil())
        .def_prop_ro("rows", &CompletionTable::rows)
        .def_static("bytes_for_all", &CompletionTable::bytes_for_all)
        .def_static("bytes_per_width", &CompletionTable::bytes_per_width);
    nb::class_<Findings>(module, "Findings")
        .def_ro("complete", &Findings::complete)
        .def_ro("outer_tour", &Findings::outer_tour)
        .def_ro("inner_tour", &Findings::inner_tour)
        .def_ro("loading", &Findings::loading)
        .def_ro("tours", &Findings::tours)
        .def_ro("sieved", &Findings::sieved)
        .def_ro("nodes", &Findings::nodes)
        .def_ro("loadings", &Findings::loadings)
        .def_ro("tree_bounds", &Findings::tree_bounds);
    module.def(
        "search_pairs",
        [](const CompletionTable& outer, const CompletionTable& inner, const PackingProblem& packing,
           std::vector<int> spare_room, std::vector<double> surcharges, std::vector<int> leaders,
           double cutoff, double outer_cutoff, double inner_floor, int threads, StopToken& stop) {
            return search_pairs({outer, inner, packing, std::move(spare_room), std::move(surcharges),
                                 std::move(leaders), cutoff, outer_cutoff, inner_floor},
                                threads, stop);
        },
        "outer"_a, "inner"_a, "packing"_a, "spare_room"_a, "surcharges"_a, "leaders"_a, "cutoff"_a,
        "outer_cutoff"_a, "inner_floor"_a, "threads"_a, "stop"_a, WithoutGil());
}

}  // namespace stackroute
