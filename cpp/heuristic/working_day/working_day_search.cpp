#include "heuristic/route_search_for.hpp"
#include "heuristic/working_day/working_day_rule.hpp"

namespace stackroute::heuristic {

std::unique_ptr<RouteSearch> make_working_day_search(const Instance& instance, std::uint64_t seed,
                                                     StopToken& stop) {
    return std::make_unique<RouteSearchFor<WorkingDayRule>>(instance, seed, stop);
}

}  // namespace stackroute::heuristic
