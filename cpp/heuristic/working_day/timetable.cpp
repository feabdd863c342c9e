#include "heuristic/working_day/timetable.hpp"

#include <algorithm>

namespace stackroute::heuristic {
namespace {

using model::Window, model::with_tolerance;

// The first moment from `time` on that lies in a window, or infinity.
double first_within(const std::vector<Window>& windows, double time) {
    for (const Window window : windows) {
        if (time <= with_tolerance(window.late)) return std::max(time, window.early);
    }
    return kInfinity;
}

// The last such moment up to `time`, or minus infinity.
double last_within(const std::vector<Window>& windows, double time) {
    for (auto window = windows.rbegin(); window != windows.rend(); ++window) {
        if (window->early <= time) return std::min(time, with_tolerance(window->late));
    }
    return -kInfinity;
}

}  // namespace

inline double TimedNode::first_start(double time) const {
    const double start = windows ? first_within(*windows, std::max(time, early)) : std::max(time, early);
    return start <= late ? start : kInfinity;
}

inline double TimedNode::last_start(double time) const {
    const double start = windows ? last_within(*windows, std::min(time, late)) : std::min(time, late);
    return start >= early ? start : -kInfinity;
}

TimedNode TimedNode::of(const Instance& instance, const VehicleType& vehicle, int node) {
    const bool several = !instance.windows.empty() && instance.windows[node].size() > 1;
    return {instance.place[node],          instance.nodes[node].early,
            instance.nodes[node].late,     instance.service(vehicle, node),
            instance.setup(vehicle, node), several ? &instance.windows[node] : nullptr};
}

void Timetable::assign(const Instance& instance, const Route& route) {
    if (vehicle_ != &instance.vehicle_types[route.vehicle]) {
        vehicle_ = &instance.vehicle_types[route.vehicle], travel_ = &instance.travel[route.vehicle];
        breaks_.clear();
        for (const auto& [windows, duration, limits] : vehicle_->schedule.breaks) {
            breaks_.push_back({0, windows.front().early, with_tolerance(windows.back().late), duration, 0,
                               windows.size() > 1 ? &windows : nullptr});
        }
    }
    const int last = route.stops() - route.loads - route.unloads + 1;
    key = route.key, usage = {}, pickups = 0;
    width_ = static_cast<int>(breaks_.size()) + 1;
    entries.resize(last + 1), times_.resize(width_);
    leave_.resize(entries.size() * width_), leave_by_.resize(leave_.size());
    for (int index = 0; index <= last; ++index) {
        const Visit& visit = route.visits[route.loads + index];
        Entry& entry = entries[index];
        if (index == 0 || index == last) {
            const Node& end = instance.nodes[index ? vehicle_->end : vehicle_->start];
            entry = {{visit.place, end.early, end.late, 0, 0, nullptr}, 0, 0, 0, 0, 0, 0, 0};
        } else {
            static_cast<TimedNode&>(entry) = TimedNode::of(instance, *vehicle_, visit.node);
            entry.handling = entry.handling_from(entries[index - 1].place);
            pickups += visit.is_pickup();
        }
        if (index < last) entry.distance = visit.leg, entry.driving = visit.leg_time;
        entry.room = vehicle_->capacity - visit.load;
        usage = usage + Usage{entry.distance, entry.driving, entry.handling};
    }
    has_schedule = measure_loads(instance, route);
    forward_pass(false), backward_pass(false);
    least_duration = usage.time();
    double departure = -kInfinity;
    if (vehicle_->has_schedule &&
        (vehicle_->schedule.max_duration < kInfinity || vehicle_->schedule.cost_per_duration > 0)) {
        merge_bounds(0), merge_bounds(last);
        // An insertion neither delays the latest departure nor brings the earliest end forward.
        const double end = entries[last].leave;
        departure = entries[0].leave_by;
        for (const TimedNode& rest : breaks_)
            least_duration += rest.early + rest.service > departure && rest.late < end ? rest.service : 0;
        // The latest departure already has the tolerance of a window.
        const double longest = vehicle_->schedule.max_duration, earliest = end - with_tolerance(longest);
        if (earliest > entries[0].early) entries[0].early = earliest, forward_pass(true);
        if (departure + longest < entries[last].late)
            entries[last].late = departure + longest, backward_pass(true);
    }
    for (int index = 0; index <= last; ++index) has_schedule &= merge_bounds(index);
    // The duration is kept if the earlier end has not brought the latest departure forward.
    has_schedule &= departure < kInfinity && entries[0].leave_by >= departure;
    legs.resize(last);
    for (int index = 0; index < last; ++index) {
        const Entry &entry = entries[index], &next = entries[index + 1];
        legs[index] = {entry.place, next.place, travel_->cost(entry.distance, entry.driving), entry.leave,
                       std::min(next.late, next.leave_by - next.service - next.setup)};
    }
    measure_spare_time(instance, route);
}

bool Timetable::on_time(const TimedNode* pickup, int i, const TimedNode* delivery, int j) {
    double* times = times_.data();
    std::copy_n(&leave_[i * width_], width_, times);
    int place = entries[i].place;
    const auto visit = [&](const TimedNode& node) {
        advance(times, times, travel_->time(place, node.place), node, node.handling_from(place));
        place = node.place;
    };
    if (pickup) visit(*pickup);
    for (int index = i + 1; index <= j; ++index) visit(entries[index]);
    if (delivery) visit(*delivery);
    visit(entries[j + 1]);
    for (int taken = 0; taken < width_; ++taken) {
        if (times[taken] < kInfinity && times[taken] <= leave_by_[(j + 1) * width_ + taken]) return true;
    }
    return false;
}

// Returns whether the loads are sure to keep their limits, which they are not if a break has any.
bool Timetable::measure_loads(const Instance& instance, const Route& route) {
    const std::size_t count = vehicle_->load_limits.size();
    rooms_.resize(entries.size() * count);
    for (std::size_t measure = 0; measure < count; ++measure) {
        const model::LoadLimit& limit = vehicle_->load_limits[measure];
        double room = rooms_[measure] = limit.limit;
        for (int position = 1; position <= route.stops() - route.unloads; ++position) {
            const Node& node = instance.nodes[route.visits[position].node];
            room -=
                node.sign * limit.amounts[node.request] + (node.sign < 0 ? limit.returns[node.request] : 0);
            rooms_[std::max(0, position - route.loads) * count + measure] = room;
        }
    }
    const auto is_limited = [](const model::Break& rest) {
        return std::ranges::any_of(rest.limits, [](double limit) { return limit < kInfinity; });
    };
    return std::ranges::all_of(rooms_, [](double room) { return room >= 0; }) &&
           std::ranges::none_of(vehicle_->schedule.breaks, is_limited);
}

void Timetable::measure_spare_time(const Instance& instance, const Route& route) {
    const double spare =
        vehicle_->has_schedule ? with_tolerance(vehicle_->schedule.max_duration) - least_duration : kInfinity;
    for (Entry& entry : entries) entry.spare = spare;
    for (int delivery = 1; delivery + 1 < std::ssize(entries); ++delivery) {
        const Visit& visit = route.visits[route.loads + delivery];
        if (visit.is_pickup() || instance.max_ride_time[visit.request] == kInfinity) continue;
        has_schedule = false;
        double left = with_tolerance(instance.max_ride_time[visit.request]) - entries[delivery - 1].driving;
        int pickup = delivery - 1;
        for (; pickup > 0 && route.visits[route.loads + pickup].request != visit.request; --pickup)
            left -= entries[pickup].handling + entries[pickup - 1].driving;
        for (int leg = pickup; leg < delivery; ++leg) entries[leg].spare = std::min(entries[leg].spare, left);
    }
}

// Turns the earliest times of leaving one stop into those of leaving the next.
inline void Timetable::advance(const double* from, double* times, double driving, const TimedNode& node,
                               double handling) const {
    for (int taken = width_ - 1; taken >= 0; --taken) {
        double rested = from[taken], arrival = times[taken] = rested + driving;
        if (arrival > node.late) continue;
        for (int next = taken; next + 1 < width_; ++next) {
            const TimedNode& rest = breaks_[next];
            rested = rest.first_start(rested) + rest.service;
            if (rested == kInfinity && next == taken) times[taken] = kInfinity;
            if (rested > node.late) break;
            arrival += rest.service;
            times[next + 1] = std::min(times[next + 1], std::max(arrival, rested));
        }
    }
    for (int taken = 0; taken < width_; ++taken) times[taken] = node.first_start(times[taken]) + handling;
}

// Turns the latest times of leaving one stop into those of leaving the one before, from `earliest` on.
inline void Timetable::retreat(const double* from, double* times, const TimedNode& node, double handling,
                               double driving, double earliest) const {
    for (int taken = 0; taken < width_; ++taken) {
        double resting = node.last_start(from[taken] - handling),
               departure = times[taken] = resting - driving;
        for (int before = taken - 1; before >= 0 && departure >= earliest; --before) {
            const TimedNode& rest = breaks_[before];
            resting = rest.last_start(resting - rest.service);
            if (resting < earliest) break;
            departure -= rest.service;
            times[before] = std::max(times[before], std::min(departure, resting));
        }
    }
}

// The breaks before the departure lie on a leg of no length. A pass that is made `again` ends as soon as it
// changes nothing.
void Timetable::forward_pass(bool again) {
    double* times = leave_.data();
    std::ranges::fill(times_, kInfinity);
    times_[0] = 0;
    advance(times_.data(), times, 0, entries[0], 0);
    for (std::size_t index = 1; index < entries.size(); ++index, times += width_) {
        if (again) std::copy_n(times + width_, width_, times_.begin());
        advance(times, times + width_, entries[index - 1].driving, entries[index], entries[index].handling);
        if (again && std::equal(times_.begin(), times_.end(), times + width_)) return;
    }
}

void Timetable::backward_pass(bool again) {
    double* times = &leave_by_[leave_by_.size() - width_];
    std::ranges::fill(times_, -kInfinity);
    times_.back() = kInfinity;
    retreat(times_.data(), times, {0, 0, kInfinity, 0, 0, nullptr}, 0, 0, 0);
    for (std::size_t index = entries.size() - 1; index > 0; --index, times -= width_) {
        const Entry &entry = entries[index], &before = entries[index - 1];
        if (again) std::copy_n(times - width_, width_, times_.begin());
        retreat(times, times - width_, entry, entry.handling, before.driving, before.early);
        if (again && std::equal(times_.begin(), times_.end(), times - width_)) return;
    }
}

// Takes the widest bounds over the numbers of breaks with which the route can pass an entry.
// Returns whether there is any.
bool Timetable::merge_bounds(int entry) {
    double leave = kInfinity, leave_by = -kInfinity;
    for (int index = entry * width_; index < (entry + 1) * width_; ++index) {
        if (leave_[index] == kInfinity || leave_[index] > leave_by_[index]) continue;
        leave = std::min(leave, leave_[index]), leave_by = std::max(leave_by, leave_by_[index]);
    }
    // An empty route need not be feasible, since a detour may be quicker.
    const bool passes = leave < kInfinity;
    if (!passes) leave = entries[entry].early, leave_by = entries[entry].late + entries[entry].handling;
    entries[entry].leave = leave, entries[entry].leave_by = leave_by;
    return passes;
}

}  // namespace stackroute::heuristic
