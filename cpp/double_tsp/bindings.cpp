#include <nanobind/nanobind.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "double_tsp/pair_search.hpp"
#include "double_tsp/single_tsp.hpp"
#include "double_tsp/table_estimates.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace stackroute {

void bind_double_tsp(nb::module_ module) {
    using namespace double_tsp;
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
        .def("greedy_descent", &greedy_descent)
        .def("estimate_tour_count", &estimate_tour_count, WithoutGil())
        .def_prop_ro("rows", &CompletionTable::rows)
        .def_static("bytes_for_all", &CompletionTable::bytes_for_all)
        .def_static("bytes_per_width", &CompletionTable::bytes_per_width);
    nb::class_<PairSearchResult>(module, "PairSearchResult")
        .def_ro("complete", &PairSearchResult::complete)
        .def_ro("outer_tour", &PairSearchResult::outer_tour)
        .def_ro("inner_tour", &PairSearchResult::inner_tour)
        .def_ro("loading", &PairSearchResult::loading)
        .def_ro("tours", &PairSearchResult::tours)
        .def_ro("filter_states", &PairSearchResult::filter_states)
        .def_ro("nodes", &PairSearchResult::nodes)
        .def_ro("loadings", &PairSearchResult::loadings)
        .def_ro("tree_bounds", &PairSearchResult::tree_bounds);
    module.def(
        "search_pairs",
        [](const CompletionTable& outer, const CompletionTable& inner, const loading::PackingProblem& packing,
           std::vector<int> other_capacity, std::vector<double> transfer_costs, std::vector<int> predecessors,
           double cutoff, double outer_cutoff, double inner_lower_bound, int threads, StopToken& stop) {
            return search_pairs({outer, inner, packing, std::move(other_capacity), std::move(transfer_costs),
                                 std::move(predecessors), cutoff, outer_cutoff, inner_lower_bound},
                                threads, stop);
        },
        "outer"_a, "inner"_a, "packing"_a, "other_capacity"_a, "transfer_costs"_a, "predecessors"_a,
        "cutoff"_a, "outer_cutoff"_a, "inner_lower_bound"_a, "threads"_a, "stop"_a, WithoutGil());
}

}  // namespace stackroute
