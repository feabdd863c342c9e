#include <nanobind/nanobind.h>
#include <nanobind/stl/vector.h>

#include "model/from_python.hpp"
#include "schedule/route_evaluator.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace stackroute {
namespace {

using namespace schedule;

// Evaluates the paths of any vehicle type of one problem. Several threads may call it at once.
struct PathEvaluator {
    explicit PathEvaluator(nb::handle indexed) : problem(model::read_problem(indexed)) {}

    Evaluation evaluate(const std::vector<int>& path, const std::vector<double>& durations,
                        const std::vector<bool>& changes_location, std::size_t beam, StopToken& stop) const {
        std::vector<Approach> approaches;
        for (std::size_t leg = 0; leg + 1 < path.size(); ++leg) {
            approaches.push_back({durations.at(leg), changes_location.at(leg)});
        }
        const auto& vehicle = problem.vehicle_types.at((path.at(0) - 2 * problem.requests) / 2);
        return RouteEvaluator(problem, vehicle).evaluate(path, approaches, beam, stop);
    }

    model::Problem problem;
};

}  // namespace

void bind_schedule(nb::module_ module) {
    nb::class_<StopLoading>(module, "StopLoading")
        .def_ro("compartment", &StopLoading::compartment)
        .def_ro("rehandled", &StopLoading::rehandled);
    nb::class_<Evaluation>(module, "Evaluation")
        .def_ro("feasible", &Evaluation::feasible)
        .def_ro("exact", &Evaluation::exact)
        .def_ro("cost", &Evaluation::cost)
        .def_ro("loading", &Evaluation::loading);
    nb::class_<PathEvaluator>(module, "PathEvaluator")
        .def(nb::init<nb::handle>(), "indexed"_a)
        .def("evaluate", &PathEvaluator::evaluate, "path"_a, "durations"_a, "changes_location"_a, "beam"_a,
             "stop"_a, nb::call_guard<nb::gil_scoped_release>());
}

}  // namespace stackroute
