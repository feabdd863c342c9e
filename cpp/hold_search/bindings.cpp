#include <nanobind/nanobind.h>
#include <nanobind/stl/vector.h>

#include "hold_search/sweep.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace stackroute {

void bind_hold_search(nb::module_ module) {
    using namespace hold_search;
    module.attr("MAX_REQUESTS") = kMaxRequests;
    module.attr("MAX_WIDTH") = bit(kWidthBits);
    module.attr("SHARES") = kShares;
    nb::class_<VisitTerm>(module, "VisitTerm").def(nb::init<Mask, double, std::vector<int>>());
    nb::class_<OrderTerm>(module, "OrderTerm").def(nb::init<Mask, double, Mask, Mask>());
    nb::class_<Slacks>(module, "Slacks")
        .def(
            nb::init<int, std::vector<std::vector<double>>, std::vector<VisitTerm>, std::vector<OrderTerm>>())
        .def("along", &Slacks::along);
    nb::class_<Cargo>(module, "Cargo").def(nb::init<const PackingProblem&, std::vector<std::vector<int>>>());
    nb::enum_<Knowing>(module, "Knowing")
        .value("HEAP", Knowing::heap)
        .value("TRAIL", Knowing::trail)
        .value("STOWAGE", Knowing::stowage);
    nb::class_<SweepResult>(module, "SweepResult")
        .def_ro("finished", &SweepResult::finished)
        .def_ro("lost", &SweepResult::lost)
        .def_ro("best", &SweepResult::best)
        .def_ro("tour", &SweepResult::tour)
        .def_ro("states", &SweepResult::states);
    module.def(
        "sweep",
        [](const Slacks& slacks, Cargo& cargo, StopToken& stop, std::size_t width, double limit,
           const SweepResult* guide, Knowing knowing, bool confined, double aim) {
            if (guide && !guide->finished) throw nb::value_error("the guide is not finished");
            const Table* table = guide ? &guide->table : nullptr;
            return sweep(slacks, cargo,
                         {table && !table->backward, knowing, width, limit, aim, table, confined}, stop);
        },
        "slacks"_a, "cargo"_a, "stop"_a, "width"_a, "limit"_a, "guide"_a.none(), "knowing"_a,
        "confined"_a = false, "aim"_a = kInfinity, nb::call_guard<nb::gil_scoped_release>());
}

}  // namespace stackroute
