#include <nanobind/nanobind.h>

namespace stackroute {

void bind_labeling(nanobind::module_) {}

}  // namespace stackroute
