#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/string_view.h>

#include "reading/numbers.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace stackroute {

void bind_reading(nb::module_& module) {
    using Numbers = nb::ndarray<double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
    // A row takes microseconds, which is less than it may take to get the GIL back.
    module.def(
        "read_numbers",
        [](std::string_view text, Numbers numbers) {
            return read_numbers(text, {numbers.data(), numbers.size()});
        },
        "text"_a, "numbers"_a.noconvert());
}

}  // namespace stackroute
