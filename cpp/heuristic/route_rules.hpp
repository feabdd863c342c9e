#pragma once

#include <cstdint>
#include <vector>

#include "common/stop_token.hpp"
#include "heuristic/route.hpp"

namespace stackroute::heuristic {

// Asks the route rules about routes, and caches their answers. A rule may be slow, so once the search has to
// stop it is not called any more, and a route that is not in the cache counts as forbidden.
class RouteRules {
public:
    RouteRules(const Instance& instance, StopToken& stop);

    // Whether the problem has any route rules.
    bool exist() const { return !answers_.empty(); }
    // Sets a route's `forbidden` and `extra_cost`, and returns whether it is allowed.
    bool judge(Route& route) { return !exist() || judge_by_rules(route); }
    // The extra cost that a route would have after an insertion, or infinity if it would be forbidden.
    double extra_cost_with(const Route& route, int request, const Insertion& where);
    // Caches the extra cost of a route that is known to be allowed.
    void remember(const Route& route, double extra_cost);

private:
    struct Answer {
        std::uint64_t key = 0;
        double extra_cost = kInfinity;
    };

    bool judge_by_rules(Route& route);
    template <class MakePath>
    double look_up(std::uint64_t key, MakePath make_path);

    const Instance& instance_;
    StopToken& stop_;
    std::vector<Answer> answers_;  // by the low bits of the key
};

}  // namespace stackroute::heuristic
