#include <nanobind/nanobind.h>

namespace stackroute {

void bind_double_tour(nanobind::module_) {}

}  // namespace stackroute
