#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "heuristic/packer.hpp"
#include "heuristic/working_day/timetable_cache.hpp"
#include "schedule/route_evaluator.hpp"

namespace stackroute::heuristic {

// Finds the loading and the cheapest schedule of whole routes, and caches their running costs.
//
// The Packer chooses the loading and the route evaluator times it. On the smallest problems the evaluator
// chooses it too where it affects the schedule, which is slow but finds the cheapest. Where neither
// the loading nor the duration costs anything, a route's timetable mostly shows a schedule sooner.
class RouteCosting {
public:
    // It caches up to `answers` costs, which must be a power of two.
    explicit RouteCosting(const Instance& instance, std::size_t answers = 1);

    // Whether a refreshed route has a loading and a schedule. If so, it completes its running cost.
    bool confirm(Route& route);
    // The running cost that a route would have after an insertion, or infinity if it would not be legal.
    double running_cost_with(const Route& route, int request, const Insertion& where);
    // The running cost of a refreshed route that is known to be legal, even if `confirm` finds no loading.
    double running_cost_of_legal(Route& route);
    // The loading at each stop of such a route, which gives that cost.
    std::vector<schedule::StopLoading> loading(Route& route);
    // Whether a vehicle type's hold takes any items that it admits, up to its capacity.
    bool has_open_hold(int vehicle) const { return open_holds_[vehicle]; }

    TimetableCache timetables;

private:
    struct Answer {
        std::uint64_t key = 0;
        double running_cost = kInfinity;
    };

    bool chooses_loading(const Route& route) const;
    double schedule_cost(const Route& route, bool packed);
    bool can_load(Route& route);
    schedule::Evaluation evaluate(const Route& route, bool packed);
    Answer& answer_for(std::uint64_t key) { return answers_[key & (answers_.size() - 1)]; }

    const Instance& instance_;
    const bool small_;
    Packer packer_;
    std::vector<char> open_holds_;                                     // by vehicle type
    std::vector<std::optional<schedule::RouteEvaluator>> evaluators_;  // likewise
    std::vector<Answer> answers_;                                      // by the low bits of the key
    // The beam bounds an evaluation, and its answer must not depend on the clock.
    StopToken never_{kInfinity, kInfinity, nullptr};
    std::vector<int> path_;
    std::vector<schedule::Approach> approaches_;
    Route trial_;
};

}  // namespace stackroute::heuristic
