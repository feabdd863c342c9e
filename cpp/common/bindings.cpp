#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include <limits>

#include "common/stop_token.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace stackroute {
namespace {

std::optional<std::string> reason_name(StopToken& token) {
    switch (token.reason()) {
        case StopReason::time_limit:
            return "time_limit";
        case StopReason::memory_limit:
            return "memory_limit";
        case StopReason::interrupt:
            return "interrupt";
        default:
            return std::nullopt;
    }
}

}  // namespace

void bind_stop_token(nb::module_& module) {
    constexpr double unlimited = std::numeric_limits<double>::infinity();
    nb::class_<StopToken>(module, "StopToken")
        .def(nb::init<double, double, StopToken*>(), "seconds"_a = unlimited, "megabytes"_a = unlimited,
             "parent"_a = nb::none(), nb::keep_alive<1, 4>())
        .def("stopped", &StopToken::stopped)
        .def("reason", &reason_name)
        .def("interrupt", &StopToken::interrupt)
        .def("run_out_of_memory", &StopToken::run_out_of_memory)
        .def("elapsed", &StopToken::elapsed)
        .def("remaining", &StopToken::remaining);
}

}  // namespace stackroute
