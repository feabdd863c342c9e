#include "schedule/route_evaluator.hpp"

#include <algorithm>
#include <functional>
#include <tuple>
#include <utility>

namespace stackroute::schedule {

using model::kInfinity, model::with_tolerance;

RouteEvaluator::RouteEvaluator(const model::Problem& problem, const model::VehicleType& vehicle)
    : problem_(problem), vehicle_(vehicle), holds_(problem, vehicle) {
    const auto& breaks = vehicle.schedule.breaks;
    latest_break_.assign(breaks.size() + 1, kInfinity);
    for (std::size_t index = breaks.size(); index-- > 0;) {
        const double latest = latest_break_[index + 1] - breaks[index].duration;
        latest_break_[index] = -kInfinity;
        for (const model::Window window : breaks[index].windows) {
            if (window.early <= with_tolerance(latest)) latest_break_[index] = std::min(window.late, latest);
        }
    }
}

Evaluation RouteEvaluator::evaluate(std::span<const int> path, std::span<const Approach> approaches,
                                    std::size_t beam, StopToken& stop, bool loading_is_given) {
    const model::ScheduleRules& rules = vehicle_.schedule;
    beam_ = beam, stop_ = &stop, exact_ = true;
    steps_.clear(), rides_.clear();
    amounts_.assign(rules.measures.size(), 0);
    chooses_loading_ = rules.chooses_loading && !loading_is_given;
    if (chooses_loading_) holds_.clear();
    moves_.assign(1, {});
    depart();
    double service = 0, rehandled = 0;
    bool departed = false, arrived = false;
    for (std::size_t position = 1; position < path.size() && !labels_.empty(); ++position) {
        const int index = path[position];
        const model::Node& node = problem_.nodes[index];
        const Approach approach = approaches[position - 1];
        // The first node that is no stop, after the loads at the start, lies at the route's end.
        const bool arrives = !node.is_stop && node.sign <= 0 && !std::exchange(arrived, true);
        if (node.is_stop || arrives) {
            if (!std::exchange(departed, true)) drop_overloaded_breaks(true);
            drive(approach.duration, node.late);
            if (arrives) drop_overloaded_breaks(false);
        }
        if (node.sign == 0) break;
        const double busy = problem_.service(vehicle_, index) +
                            (approach.changes_location ? problem_.setup(vehicle_, index) : 0);
        service += busy, rehandled += approach.rehandled_size;
        serve(index, busy + vehicle_.rehandle_time * approach.rehandled_size);
        if (!change_amounts(node)) labels_.clear();
    }
    Evaluation best = finish(service);
    best.cost += rules.rehandle_cost * rehandled;
    return best;
}

// Any number of the breaks may be taken before the departure.
void RouteEvaluator::depart() {
    const model::ScheduleRules& rules = vehicle_.schedule;
    labels_.clear();
    TimeLabel resting(0);
    for (std::size_t taken = 0;; ++taken) {
        TimeLabel time(resting.earliest());
        if (time.enter(rules.window)) labels_.push_back({time, static_cast<int>(taken), 0, -1, 0});
        if (taken == rules.breaks.size()) return;
        const auto& windows = rules.breaks[taken].windows;
        const auto open = std::ranges::find_if(
            windows, [&](model::Window window) { return resting.earliest() <= with_tolerance(window.late); });
        if (open == windows.end()) return;
        resting.enter(*open);
        resting.advance(rules.breaks[taken].duration);
    }
}

// Any number of the remaining breaks may be taken on a leg.
void RouteEvaluator::drive(double duration, double deadline) {
    const auto& breaks = vehicle_.schedule.breaks;
    const auto go_on = [&](const auto& self, Label&& label, double arrival) -> void {
        if (label.breaks < static_cast<int>(breaks.size()) && load_allows(breaks[label.breaks])) {
            const model::Break& rest = breaks[label.breaks];
            for (const model::Window window : rest.windows) {
                if (window.early + rest.duration > deadline) break;
                Label rested = label;
                if (!rested.time.enter(window)) continue;
                rested.time.advance(rest.duration);
                ++rested.breaks;
                self(self, std::move(rested), arrival + rest.duration);
            }
        }
        label.time.overlap(duration, arrival);
        if (label.time.earliest() <= std::min(deadline, with_tolerance(latest_break_[label.breaks])))
            next_.push_back(std::move(label));
    };
    next_.clear();
    for (Label& label : labels_) {
        const double arrival = label.time.earliest() + duration;
        go_on(go_on, std::move(label), arrival);
    }
    // The stop that follows removes the dominated ones, which is soon enough for a few.
    next_.size() <= std::min(kFewLabels, beam_) && !chooses_loading_ ? labels_.swap(next_)
                                                                     : keep_undominated();
}

void RouteEvaluator::serve(int index, double busy) {
    const model::ScheduleRules& rules = vehicle_.schedule;
    const model::Node& node = problem_.nodes[index];
    if (!node.is_stop && !chooses_loading_) return;
    const double ride_limit = node.is_stop ? problem_.max_ride_time[node.request] : kInfinity;
    const bool starts_ride = node.sign > 0 && ride_limit < kInfinity;
    const bool ends_ride = node.sign < 0 && ride_limit < kInfinity;
    // A request that is loaded at the start rides from the departure, whose clock is 0.
    const auto ride = std::ranges::find(rides_, node.request);
    const std::size_t clock = ride == rides_.end() ? 0 : 1 + static_cast<std::size_t>(ride - rides_.begin());

    next_.clear();
    int hold_of_moves = -1;
    const auto& windows = problem_.windows[index];
    for (Label& label : labels_) {
        if (chooses_loading_ && std::exchange(hold_of_moves, label.hold) != label.hold) {
            if (stop_->stopped() || next_.size() / kBeamsToSort > beam_) {
                exact_ = false;
                break;
            }
            moves_ = holds_.moves(label.hold, node, beam_);
        }
        for (std::size_t rank = 0; rank < windows.size(); ++rank) {
            model::Window window = windows[rank];
            // The last use of a label takes its clocks over, which saves an allocation.
            TimeLabel time = rank + 1 == windows.size() ? std::move(label.time) : TimeLabel(label.time);
            if (ends_ride) {
                if (time.clock(clock).elapsed > with_tolerance(ride_limit)) break;
                window.late = std::min(window.late, time.clock(clock).latest + ride_limit);
            }
            if (!time.enter(window)) continue;
            if (ends_ride && clock) time.drop_clock(clock);
            time.advance(busy);
            if (starts_ride) time.start_clock(window.late + busy);
            if (!rules.times_departure) time.ignore_departure();
            if (!chooses_loading_) {
                next_.push_back({std::move(time), label.breaks, 0, -1, 0});
                continue;
            }
            for (const HoldStates::Move& move : moves_) {
                Label& after = next_.emplace_back(
                    Label{time, label.breaks, move.hold, label.step, label.rehandled + move.rehandled_size});
                after.time.advance(vehicle_.rehandle_time * move.rehandled_size);
                after.step = static_cast<int>(steps_.size());
                steps_.push_back({label.step, move.loading});
            }
        }
    }
    if (starts_ride) rides_.push_back(node.request);
    if (ends_ride && clock) rides_.erase(ride);
    keep_undominated();
}

// Moves the labels of `next_` that no other dominates to `labels_`, sorted by their hold.
void RouteEvaluator::keep_undominated() {
    if (next_.size() < 2) return labels_.swap(next_);
    if (!chooses_loading_ && next_.size() <= std::min(kFewLabels, beam_)) return keep_few_undominated();
    const bool costs_rehandling = vehicle_.schedule.rehandle_cost > 0;
    const auto order = [](const Label& label) {
        return std::tuple(label.hold, label.breaks, label.time.earliest(), label.time.least_since(0),
                          label.rehandled);
    };
    std::ranges::sort(next_, {}, order);
    labels_.clear();
    std::size_t first = 0;
    for (Label& label : next_) {
        if (first < labels_.size() &&
            (labels_[first].hold != label.hold || labels_[first].breaks != label.breaks)) {
            first = labels_.size();
        }
        const auto dominates = [&](const Label& other) {
            return (!costs_rehandling || other.rehandled <= label.rehandled) &&
                   other.time.dominates(label.time);
        };
        if (std::ranges::none_of(std::span(labels_).subspan(first), dominates))
            labels_.push_back(std::move(label));
    }
    if (labels_.size() <= beam_) return;
    exact_ = false;
    std::ranges::sort(labels_, {},
                      [&](const Label& label) { return std::pair(label.rehandled, order(label)); });
    labels_.erase(labels_.begin() + static_cast<std::ptrdiff_t>(beam_), labels_.end());
    std::ranges::sort(labels_, {}, order);
}

// The same for a few labels of one hold, which are not worth sorting.
void RouteEvaluator::keep_few_undominated() {
    const auto dominates = [](const Label& one, const Label& other) {
        return one.breaks == other.breaks && one.time.dominates(other.time);
    };
    labels_.swap(next_);
    for (std::size_t index = labels_.size(); index-- > 0;) {
        const Label& label = labels_[index];
        if (std::ranges::none_of(
                labels_, [&](const Label& other) { return &other != &label && dominates(other, label); }))
            continue;
        if (index + 1 < labels_.size()) labels_[index] = std::move(labels_.back());
        labels_.pop_back();
    }
}

bool RouteEvaluator::load_allows(const model::Break& rest) const {
    return std::ranges::equal(amounts_, rest.limits, std::less_equal{});
}

// The limits of a break also hold before the departure and after the end.
void RouteEvaluator::drop_overloaded_breaks(bool before_departure) {
    if (amounts_.empty()) return;
    const std::span breaks(vehicle_.schedule.breaks);
    std::erase_if(labels_, [&](const Label& label) {
        const auto taken = static_cast<std::size_t>(label.breaks);
        return !std::ranges::all_of(before_departure ? breaks.first(taken) : breaks.subspan(taken),
                                    [&](const model::Break& rest) { return load_allows(rest); });
    });
}

// Returns whether the amounts on board after a node are within the vehicle's limits.
bool RouteEvaluator::change_amounts(const model::Node& node) {
    bool within = true;
    for (std::size_t index = 0; index < amounts_.size(); ++index) {
        const model::LoadLimit& measure = vehicle_.schedule.measures[index];
        amounts_[index] += node.sign * measure.amounts[node.request];
        if (node.sign < 0) amounts_[index] += measure.returns[node.request];
        within &= amounts_[index] <= measure.limit;
    }
    return within;
}

// The breaks that are left are taken after the end.
Evaluation RouteEvaluator::finish(double service) {
    const model::ScheduleRules& rules = vehicle_.schedule;
    Evaluation best;
    best.exact = exact_ && holds_.complete();
    int step = -1;
    for (Label& label : labels_) {
        if (!label.time.enter({0, std::min(rules.window.late, latest_break_[label.breaks])})) continue;
        const double duration = label.time.least_since(0);
        // The duration is a difference of two times, and has their rounding errors.
        const double rounding = with_tolerance(label.time.earliest()) - label.time.earliest();
        if (duration > std::max(with_tolerance(rules.max_duration), rules.max_duration + rounding)) continue;
        const double cost = rules.cost_per_duration * duration + rules.cost_per_service * service +
                            rules.rehandle_cost * label.rehandled;
        if (!best.feasible || cost < best.cost) best.feasible = true, best.cost = cost, step = label.step;
    }
    for (; step >= 0; step = steps_[step].parent) best.loading.push_back(steps_[step].loading);
    std::ranges::reverse(best.loading);
    return best;
}

}  // namespace stackroute::schedule
