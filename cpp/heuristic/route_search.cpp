#include "heuristic/route_search.hpp"

#include "heuristic/route_search_for.hpp"
#include "heuristic/rules/compartments.hpp"
#include "heuristic/rules/double_tour.hpp"
#include "heuristic/rules/free.hpp"
#include "heuristic/rules/lifo.hpp"
#include "heuristic/rules/rehandling.hpp"

namespace stackroute::heuristic {
namespace {

template <LoadingRule Rule, LoadingRule... Slower>
std::unique_ptr<RouteSearch> first_that_covers(const Instance& instance, std::uint64_t seed,
                                               StopToken& stop) {
    if constexpr (sizeof...(Slower) > 0) {
        if (!Rule::covers(instance)) return first_that_covers<Slower...>(instance, seed, stop);
    }
    return std::make_unique<RouteSearchFor<Rule>>(instance, seed, stop);
}

}  // namespace

std::unique_ptr<RouteSearch> make_route_search(const Instance& instance, std::uint64_t seed,
                                               StopToken& stop) {
    if (instance.is_working_day) return make_working_day_search(instance, seed, stop);
    return first_that_covers<DoubleTourRule, FreeRule, LifoRule, CompartmentRule, RehandlingRule>(instance,
                                                                                                  seed, stop);
}

}  // namespace stackroute::heuristic
