#include "loading/packing.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <tuple>

namespace stackroute::loading {
namespace {

// An item's time on board: the positions in the path of its two stops, and the range of peaks between them. A
// peak is a local maximum of the load, which is the only place where capacity needs checking.
struct Interval {
    int item, picked, delivered;
    int first_peak = 0, end_peak = 0;
};

// Whether b is picked up while a is on board, and delivered after it, so that one stack cannot take both.
bool cross(const Interval& a, const Interval& b) {
    return a.picked < b.picked && b.picked < a.delivered && a.delivered < b.delivered;
}

// Colours the conflict graph under the load limits, most constrained item first.
class Packer {
public:
    Packer(const PackingProblem& problem, const std::vector<int>& path, StopToken& stop)
        : problem_(problem),
          vehicle_(problem.vehicle()),
          stop_(stop),
          compartments_(static_cast<int>(vehicle_.compartments.size())) {
        find_intervals(path);
        find_conflicts();
        load_.assign(compartments_, std::vector<double>(peaks_));
        filled_.resize(compartments_);
        placed_.assign(intervals_.size(), -1);
        for (const auto& compartment : vehicle_.compartments) needed_.push_back(compartment.min_capacity);
    }

    std::optional<std::vector<int>> solve() {
        if (!totals_fit(problem_.size, vehicle_.capacity)) return std::nullopt;
        for (const model::LoadLimit& load : vehicle_.load_limits) {
            if (!totals_fit(load.amounts, load.limit)) return std::nullopt;
        }
        // The path splits into independent parts wherever the vehicle is empty, unless the compartments'
        // sizes are flexible: those are chosen once for the whole route.
        const int count = static_cast<int>(intervals_.size());
        for (int begin = 0, end = 0; begin < count; begin = end) {
            int reach = intervals_[begin].delivered;
            for (; end < count && (vehicle_.movable_walls || intervals_[end].picked < reach); ++end) {
                reach = std::max(reach, intervals_[end].delivered);
            }
            if (!place_all(begin, end)) return std::nullopt;
        }
        std::vector<int> compartments(problem_.requests, -1);
        for (int interval = 0; interval < count; ++interval)
            compartments[intervals_[interval].item] = placed_[interval];
        return compartments;
    }

private:
    void find_intervals(const std::vector<int>& path) {
        const int n = problem_.requests, length = static_cast<int>(path.size());
        std::vector<Interval> all;
        for (int item = 0; item < n; ++item) all.push_back({item, -1, length});
        bool rising = true;
        for (int position = 0; position < length; ++position) {
            const int node = path[position];
            if (node < 0 || (node < n && all[node].delivered < length))
                throw std::invalid_argument("the path is no part of a tour");
            if (node < n) {
                all[node].picked = position;
                all[node].first_peak = peaks_;
                rising = true;
            } else if (node < 2 * n) {
                peaks_ += rising;
                rising = false;
                all[node - n].delivered = position;
                all[node - n].end_peak = peaks_;
            }
        }
        peaks_ += rising;
        for (Interval& interval : all) {
            if (interval.delivered == length) interval.end_peak = peaks_;
            if (interval.picked >= 0 || interval.delivered < length) intervals_.push_back(interval);
        }
        std::ranges::stable_sort(intervals_, {}, &Interval::picked);
    }

    void find_conflicts() {
        crossing_.resize(intervals_.size());
        incompatible_.resize(intervals_.size());
        for (int a = 0; a < std::ssize(intervals_); ++a) {
            const Interval& one = intervals_[a];
            for (int b = 0; b < std::ssize(intervals_); ++b) {
                const Interval& other = intervals_[b];
                if (a == b || one.delivered < other.picked || other.delivered < one.picked) continue;
                if (cross(one, other) || cross(other, one)) crossing_[a].push_back(b);
                if (problem_.incompatible(one.item, other.item)) incompatible_[a].push_back(b);
            }
            for (const auto& compartment : vehicle_.compartments)
                forbidden_.push_back(!problem_.admits(compartment, one.item));
        }
    }

    // Whether the amounts of the items on board stay within the limit.
    bool totals_fit(const std::vector<double>& amounts, double limit) const {
        for (int peak = 0; peak < peaks_; ++peak) {
            double total = 0;
            for (const Interval& interval : intervals_) {
                if (interval.first_peak <= peak && peak < interval.end_peak) total += amounts[interval.item];
            }
            if (total > limit) return false;
        }
        return true;
    }

    // The size that the compartment needs with the item in it, or a negative number if that is too much.
    double size_needed_with(int interval, int compartment) const {
        if (forbidden_[interval * compartments_ + compartment]) return -1;
        const auto& load = load_[compartment];
        const double peak = *std::max_element(load.begin() + intervals_[interval].first_peak,
                                              load.begin() + intervals_[interval].end_peak);
        const double needed = std::max(needed_[compartment], peak + problem_.size[intervals_[interval].item]);
        const double others = std::accumulate(needed_.begin(), needed_.end(), -needed_[compartment]);
        return needed <= vehicle_.compartments[compartment].capacity && others + needed <= vehicle_.capacity
                   ? needed
                   : -1;
    }

    // Returns the unplaced item of the range that has the fewest compartments left, or -1 if all are placed.
    int most_constrained(int begin, int end) const {
        int best = -1;
        std::tuple<int, double, std::ptrdiff_t> best_key;
        for (int interval = begin; interval < end; ++interval) {
            if (placed_[interval] >= 0) continue;
            int choices = 0;
            for (int compartment = 0; compartment < compartments_; ++compartment)
                choices += size_needed_with(interval, compartment) >= 0;
            if (choices == 0) return interval;
            const std::tuple key{choices, -problem_.size[intervals_[interval].item],
                                 -std::ssize(crossing_[interval])};
            if (best < 0 || key < best_key) best = interval, best_key = key;
        }
        return best;
    }

    // Places an item (step +1) or takes it back (step -1), and updates what that forbids the others.
    void mark(int interval, int compartment, int step) {
        filled_[compartment] += step;
        placed_[interval] = step > 0 ? compartment : -1;
        for (int other : incompatible_[interval]) forbidden_[other * compartments_ + compartment] += step;
        if (!model::is_stack(vehicle_.compartments[compartment].access)) return;
        for (int other : crossing_[interval]) forbidden_[other * compartments_ + compartment] += step;
    }

    bool follows_equal_empty_one(int compartment) const {
        for (int earlier = 0; earlier < compartment && !filled_[compartment]; ++earlier) {
            if (!filled_[earlier] &&
                vehicle_.compartments[earlier].group == vehicle_.compartments[compartment].group)
                return true;
        }
        return false;
    }

    bool place_all(int begin, int end) {
        // Small searches always finish, so that the best tour can still be loaded after the deadline.
        if (++nodes_ % 16384 == 0 && stop_.stopped()) throw PackingStopped{};
        const int interval = most_constrained(begin, end);
        if (interval < 0) return true;
        for (int compartment = 0; compartment < compartments_; ++compartment) {
            const double needed = size_needed_with(interval, compartment), old_needed = needed_[compartment];
            if (needed < 0 || follows_equal_empty_one(compartment)) continue;
            // Restored from a copy: subtracting would let rounding errors build up.
            const std::vector<double> old_load = load_[compartment];
            for (int peak = intervals_[interval].first_peak; peak < intervals_[interval].end_peak; ++peak) {
                load_[compartment][peak] += problem_.size[intervals_[interval].item];
            }
            needed_[compartment] = needed;
            mark(interval, compartment, +1);
            if (place_all(begin, end)) return true;
            mark(interval, compartment, -1);
            needed_[compartment] = old_needed;
            load_[compartment] = old_load;
        }
        return false;
    }

    const PackingProblem& problem_;
    const model::VehicleType& vehicle_;
    StopToken& stop_;
    const int compartments_;
    int peaks_ = 0;
    long nodes_ = 0;
    std::vector<Interval> intervals_;
    std::vector<std::vector<int>> crossing_, incompatible_;
    std::vector<int> forbidden_;  // for each interval and compartment, the reasons why it cannot go there
    std::vector<std::vector<double>> load_;
    std::vector<double> needed_;  // the size that each compartment needs so far
    std::vector<int> filled_, placed_;
};

}  // namespace

std::optional<std::vector<int>> pack(const PackingProblem& problem, const std::vector<int>& path,
                                     StopToken& stop) {
    return Packer(problem, path, stop).solve();
}

}  // namespace stackroute::loading
