#pragma once

#include <algorithm>
#include <vector>

#include "model/problem.hpp"

namespace stackroute::schedule {

// All that the rest of a route needs to know of the possible schedules of its beginning.
//
// Later rules bound the time since an earlier event, such as the departure or a pickup. Each such event has a
// clock. Delaying the event shortens that time, but only as far as the windows since then allow.
class TimeLabel {
public:
    struct Clock {
        double elapsed;  // the least time since the event, if there were no waiting
        double latest;   // the latest time at which the event can have happened
    };

    explicit TimeLabel(double earliest) : earliest_(earliest) {}

    // The earliest time that it can be now.
    double earliest() const { return earliest_; }
    const Clock& clock(std::size_t index) const { return index ? rides_[index - 1] : departure_; }
    // The least time since the event of a clock. Clock 0 is that of the departure.
    double least_since(std::size_t index) const {
        return std::max(clock(index).elapsed, earliest_ - clock(index).latest);
    }

    void advance(double duration) {
        earliest_ += duration;
        for_clocks([&](Clock& clock) { clock.elapsed += duration; });
    }
    // Lets time pass that need not come last, as driving may come before the breaks of its leg.
    void overlap(double duration, double earliest) {
        earliest_ = std::max(earliest_, earliest);
        for_clocks([&](Clock& clock) { clock.elapsed += duration; });
    }
    // Requires the present moment to lie in a window, and returns whether it can.
    bool enter(model::Window window) {
        earliest_ = std::max(earliest_, window.early);
        // Being late within the tolerance must not make the route look shorter than it is.
        const double late = std::max(window.late, earliest_);
        for_clocks([&](Clock& clock) { clock.latest = std::min(clock.latest, late - clock.elapsed); });
        return earliest_ <= model::with_tolerance(window.late);
    }
    // Adds a clock for an event that happens now, and no later than `latest`.
    void start_clock(double latest) { rides_.push_back({0, std::max(latest, earliest_)}); }
    void drop_clock(std::size_t index) {
        rides_.erase(rides_.begin() + static_cast<std::ptrdiff_t>(index) - 1);
    }
    // Forgets the departure, where no rule asks for the time since then, so that more labels are dominated.
    void ignore_departure() { departure_ = {0, model::kInfinity}; }

    // Whether every schedule of the rest that follows `other` can follow this label, and be no longer.
    bool dominates(const TimeLabel& other) const {
        const auto no_worse = [](const Clock& one, const Clock& two) {
            return one.elapsed <= two.elapsed && one.latest >= two.latest;
        };
        return earliest_ <= other.earliest_ && no_worse(departure_, other.departure_) &&
               std::ranges::equal(rides_, other.rides_, no_worse);
    }

private:
    template <class Change>
    void for_clocks(Change change) {
        change(departure_);
        std::ranges::for_each(rides_, change);
    }

    double earliest_;
    Clock departure_{0, model::kInfinity};
    std::vector<Clock> rides_;
};

}  // namespace stackroute::schedule
