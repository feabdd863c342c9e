#include <nanobind/nanobind.h>

namespace stackroute {
void bind_stop_token(nanobind::module_& module);
void bind_heuristic(nanobind::module_& module);
void bind_separation(nanobind::module_& module);
void bind_loading(nanobind::module_& module);
void bind_reading(nanobind::module_& module);
void bind_master(nanobind::module_ module);
void bind_pricing(nanobind::module_ module);
void bind_double_tsp(nanobind::module_ module);
void bind_schedule(nanobind::module_ module);
void bind_dp(nanobind::module_ module);
}  // namespace stackroute

NB_MODULE(_core, module) {
    module.doc() = "Compiled inner loops of stackroute. Not a public interface.";
    stackroute::bind_stop_token(module);
    stackroute::bind_heuristic(module);
    stackroute::bind_separation(module);
    stackroute::bind_loading(module);
    stackroute::bind_reading(module);
    stackroute::bind_master(module.def_submodule("master"));
    stackroute::bind_pricing(module.def_submodule("pricing"));
    stackroute::bind_double_tsp(module.def_submodule("double_tsp"));
    stackroute::bind_schedule(module.def_submodule("schedule"));
    stackroute::bind_dp(module.def_submodule("dp"));
}
