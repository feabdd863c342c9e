#include "heuristic/search.hpp"

#include "heuristic/ruled_search.hpp"
#include "heuristic/rules/compartments.hpp"
#include "heuristic/rules/double_tour.hpp"
#include "heuristic/rules/free.hpp"
#include "heuristic/rules/lifo.hpp"
#include "heuristic/rules/rehandling.hpp"

namespace stackroute::heuristic {
namespace {

template <LoadingRule Rule, LoadingRule... Slower>
std::unique_ptr<Search> first_that_covers(const Instance& instance, std::uint64_t seed) {
    if constexpr (sizeof...(Slower) > 0) {
        if (!Rule::covers(instance)) return first_that_covers<Slower...>(instance, seed);
    }
    return std::make_unique<RuledSearch<Rule>>(instance, seed);
}

}  // namespace

std::unique_ptr<Search> make_search(const Instance& instance, std::uint64_t seed) {
    return first_that_covers<DoubleTourRule, FreeRule, LifoRule, CompartmentRule, RehandlingRule>(instance,
                                                                                                  seed);
}

}  // namespace stackroute::heuristic
