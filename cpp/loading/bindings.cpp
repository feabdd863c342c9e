#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "loading/packing.hpp"
#include "model/from_python.hpp"

namespace nb = nanobind;

namespace stackroute {

void bind_loading(nb::module_& module) {
    using namespace loading;
    nb::exception<PackingStopped>(module, "PackingStopped");
    nb::class_<PackingProblem>(module, "PackingProblem")
        .def("__init__",
             [](PackingProblem* self, nb::handle indexed) {
                 PackingProblem problem{model::read_problem(indexed)};
                 if (problem.vehicle_types.size() != 1) throw nb::value_error("one vehicle is needed");
                 new (self) PackingProblem(std::move(problem));
             })
        .def("pack", &pack, nb::call_guard<nb::gil_scoped_release>());
}

}  // namespace stackroute
