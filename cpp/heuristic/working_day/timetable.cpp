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

TimedNode TimedNode::of(const Instance& instance, const VehicleType& vehicle, int node) {
    const bool several = !instance.windows.empty() && instance.windows[node].size() > 1;
    return {instance.place[node],          instance.nodes[node].early,
            instance.nodes[node].late,     instance.service(vehicle, node),
            instance.setup(vehicle, node), several ? &instance.windows[node] : nullptr};
}

void Timetable::assign(const Instance& instance, const Route& route) {
    vehicle_ = &instance.vehicle_types[route.vehicle], travel_ = &instance.travel[route.vehicle];
    const int last = route.stops() - route.loads - route.unloads + 1;
    key = route.key, usage = {}, pickups = 0;
    width_ = static_cast<int>(vehicle_->schedule.breaks.size()) + 1;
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
    measure_loads(instance, route);
    forward_pass(), backward_pass();
    least_duration = usage.time();
    if (vehicle_->schedule.times_departure) {
        merge_bounds(0), merge_bounds(last);
        // An insertion neither delays the latest departure nor brings the earliest end forward.
        const double departure = entries[0].leave_by, end = entries[last].leave;
        for (const model::Break& rest : vehicle_->schedule.breaks) {
            if (rest.windows.front().early + rest.duration > departure &&
                with_tolerance(rest.windows.back().late) < end) {
                least_duration += rest.duration;
            }
        }
        const double longest = with_tolerance(vehicle_->schedule.max_duration);
        if (end - longest > entries[0].early) entries[0].early = end - longest, forward_pass();
        if (departure + longest < entries[last].late)
            entries[last].late = departure + longest, backward_pass();
    }
    for (int index = 0; index <= last; ++index) merge_bounds(index);
    measure_spare_time(instance, route);
}

bool Timetable::on_time(const TimedNode* pickup, int i, const TimedNode* delivery, int j) {
    double* times = times_.data();
    std::copy_n(&leave_[i * width_], width_, times);
    int place = entries[i].place;
    const auto visit = [&](const TimedNode& node) {
        advance(times, travel_->time(place, node.place), node, node.handling_from(place));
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

void Timetable::measure_loads(const Instance& instance, const Route& route) {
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
}

void Timetable::measure_spare_time(const Instance& instance, const Route& route) {
    const double spare =
        vehicle_->has_schedule ? with_tolerance(vehicle_->schedule.max_duration) - least_duration : kInfinity;
    for (Entry& entry : entries) entry.spare = spare;
    for (int delivery = 1; delivery + 1 < std::ssize(entries); ++delivery) {
        const Visit& visit = route.visits[route.loads + delivery];
        if (visit.is_pickup() || instance.max_ride_time[visit.request] == kInfinity) continue;
        double left = with_tolerance(instance.max_ride_time[visit.request]) - entries[delivery - 1].driving;
        int pickup = delivery - 1;
        for (; pickup > 0 && route.visits[route.loads + pickup].request != visit.request; --pickup)
            left -= entries[pickup].handling + entries[pickup - 1].driving;
        for (int leg = pickup; leg < delivery; ++leg) entries[leg].spare = std::min(entries[leg].spare, left);
    }
}

// The breaks before the departure lie on a leg of no length.
void Timetable::forward_pass() {
    double* times = leave_.data();
    std::fill_n(times, width_, kInfinity);
    times[0] = 0;
    advance(times, 0, entries[0], 0);
    for (std::size_t index = 1; index < entries.size(); ++index) {
        for (int taken = 0; taken < width_; ++taken) times[width_ + taken] = times[taken];
        advance(times += width_, entries[index - 1].driving, entries[index], entries[index].handling);
    }
}

void Timetable::backward_pass() {
    double* times = &leave_by_[leave_by_.size() - width_];
    std::fill_n(times, width_, -kInfinity);
    times[width_ - 1] = kInfinity;
    retreat(times, 0, 0);
    for (std::size_t index = entries.size() - 1; index > 0; --index) {
        const Entry& entry = entries[index];
        for (int taken = 0; taken < width_; ++taken) {
            double start = std::min(times[taken] - entry.handling, entry.late);
            if (entry.windows) start = last_within(*entry.windows, start);
            times[taken - width_] = start >= entry.early ? start : -kInfinity;
        }
        retreat(times -= width_, entries[index - 1].driving, entries[index - 1].early);
    }
}

// Turns the earliest times of leaving one stop into those of leaving the next.
void Timetable::advance(double* times, double driving, const TimedNode& node, double handling) const {
    const model::Break* breaks = vehicle_->schedule.breaks.data();
    for (int taken = width_ - 1; taken >= 0; --taken) {
        double rested = times[taken], arrival = times[taken] += driving;
        for (int next = taken; next + 1 < width_ && arrival < kInfinity; ++next) {
            rested = first_within(breaks[next].windows, rested) + breaks[next].duration;
            if (rested == kInfinity && next == taken) times[taken] = kInfinity;
            if (rested > node.late) break;
            arrival += breaks[next].duration;
            times[next + 1] = std::min(times[next + 1], std::max(arrival, rested));
        }
    }
    for (int taken = 0; taken < width_; ++taken) {
        double start = std::max(times[taken], node.early);
        if (node.windows) start = first_within(*node.windows, start);
        times[taken] = start <= node.late ? start + handling : kInfinity;
    }
}

// Turns the latest times of arriving at one stop into those of leaving the one before, from `earliest` on.
void Timetable::retreat(double* times, double driving, double earliest) const {
    const model::Break* breaks = vehicle_->schedule.breaks.data();
    for (int taken = 0; taken < width_; ++taken) {
        double resting = times[taken], departure = times[taken] -= driving;
        for (int before = taken - 1; before >= 0 && departure >= earliest; --before) {
            resting = last_within(breaks[before].windows, resting - breaks[before].duration);
            if (resting < earliest) break;
            departure -= breaks[before].duration;
            times[before] = std::max(times[before], std::min(departure, resting));
        }
    }
}

// Takes the widest bounds over the numbers of breaks with which the route can pass an entry.
void Timetable::merge_bounds(int entry) {
    double leave = kInfinity, leave_by = -kInfinity;
    for (int index = entry * width_; index < (entry + 1) * width_; ++index) {
        if (leave_[index] == kInfinity || leave_[index] > leave_by_[index]) continue;
        leave = std::min(leave, leave_[index]), leave_by = std::max(leave_by, leave_by_[index]);
    }
    // An empty route need not be feasible, since a detour may be quicker.
    if (leave == kInfinity)
        leave = entries[entry].early, leave_by = entries[entry].late + entries[entry].handling;
    entries[entry].leave = leave, entries[entry].leave_by = leave_by;
}

}  // namespace stackroute::heuristic
