#include <nanobind/nanobind.h>

namespace stackroute {
void bind_stop_token(nanobind::module_& module);
void bind_heuristic(nanobind::module_& module);
void bind_separation(nanobind::module_& module);
void bind_packing(nanobind::module_& module);
}  // namespace stackroute

NB_MODULE(_core, module) {
    module.doc() = "Compiled inner loops of stackroute. Not a public interface.";
    stackroute::bind_stop_token(module);
    stackroute::bind_heuristic(module);
    stackroute::bind_separation(module);
    stackroute::bind_packing(module);
}
