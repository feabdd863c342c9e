#include <nanobind/nanobind.h>

namespace stackroute {

void bind_hold_search(nanobind::module_) {}

}  // namespace stackroute
