#include <nanobind/nanobind.h>
#include <nanobind/stl/vector.h>

#include "dp/beam_pass.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace stackroute {

void bind_dp(nb::module_ module) {
    using namespace dp;
    using Bits = std::uint64_t;
    module.attr("MAX_REQUESTS") = kMaxRequests;
    module.attr("MAX_WIDTH") = kMaxWidth;
    module.attr("LOAD_SCALE") = kLoadScale;
    nb::class_<VisitTerm>(module, "VisitTerm")
        .def("__init__", [](VisitTerm* self, Bits stops, double dual, std::vector<int> scaled_loads) {
            new (self) VisitTerm{StopSet::from_word(stops), dual, std::move(scaled_loads)};
        });
    nb::class_<OrderTerm>(module, "OrderTerm")
        .def("__init__", [](OrderTerm* self, Bits stops, double dual, Bits visited, Bits unvisited) {
            const auto set = StopSet::from_word;
            new (self) OrderTerm{set(stops), dual, set(visited), set(unvisited)};
        });
    nb::class_<StateReducedCosts>(module, "StateReducedCosts")
        .def(
            nb::init<int, std::vector<std::vector<double>>, std::vector<VisitTerm>, std::vector<OrderTerm>>())
        .def("along", &StateReducedCosts::along);
    nb::class_<BinPacking>(module, "BinPacking")
        .def(nb::init<const loading::PackingProblem&, std::vector<std::vector<int>>>());
    nb::enum_<RelaxationLevel>(module, "RelaxationLevel")
        .value("ITEM_SET", RelaxationLevel::item_set)
        .value("PATH", RelaxationLevel::path)
        .value("LAYOUT", RelaxationLevel::layout);
    nb::class_<BeamPassResult>(module, "BeamPassResult")
        .def_ro("finished", &BeamPassResult::finished)
        .def_ro("pruned_bound", &BeamPassResult::pruned_bound)
        .def_ro("best_cost", &BeamPassResult::best_cost)
        .def_ro("tour", &BeamPassResult::tour)
        .def_ro("states", &BeamPassResult::states);
    module.def(
        "beam_pass",
        [](const StateReducedCosts& costs, BinPacking& packing, StopToken& stop, std::size_t width,
           double upper_bound, const BeamPassResult* opposite, RelaxationLevel level, bool restricted,
           double threshold) {
            if (opposite && !opposite->finished) throw nb::value_error("the opposite pass is not finished");
            const CompletionBounds* bounds = opposite ? &opposite->bounds : nullptr;
            return beam_pass(costs, packing, {level, width, upper_bound, threshold, bounds, restricted},
                             stop);
        },
        "costs"_a, "packing"_a, "stop"_a, "width"_a, "upper_bound"_a, "opposite"_a.none(), "level"_a,
        "restricted"_a = false, "threshold"_a = kInfinity, nb::call_guard<nb::gil_scoped_release>());
}

}  // namespace stackroute
