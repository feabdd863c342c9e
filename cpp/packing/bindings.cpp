#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "packing/packing.hpp"

namespace nb = nanobind;

namespace stackroute {

void bind_packing(nb::module_& module) {
    nb::exception<PackingStopped>(module, "PackingStopped");
    nb::class_<PackingCompartment>(module, "PackingCompartment")
        .def(nb::init<double, double, bool, std::vector<bool>>());
    nb::class_<PackingItem>(module, "PackingItem").def(nb::init<double, double, std::vector<bool>>());
    nb::class_<PackingProblem>(module, "PackingProblem")
        .def(nb::init<std::vector<PackingCompartment>, std::vector<PackingItem>, double, double, bool>())
        .def("pack", &pack, nb::call_guard<nb::gil_scoped_release>());
}

}  // namespace stackroute
