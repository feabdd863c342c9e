#include "packing/packing.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace stackroute {
namespace {

// An item's time on board, in positions of the path and in the moments at which the load peaks.
struct Stay {
    int item, picked, delivered;
    int first_peak = 0, end_peak = 0;
};

bool cross(const Stay& a, const Stay& b) {
    return a.picked < b.picked && b.picked < a.delivered && a.delivered < b.delivered;
}

// Colours the conflict graph under the load limits, most constrained item first.
class Packer {
public:
    Packer(const PackingProblem& problem, const std::vector<int>& path, StopToken& stop)
        : problem_(problem), stop_(stop), width_(static_cast<int>(problem.compartments.size())) {
        find_stays(path);
        find_conflicts();
        load_.assign(width_, std::vector<double>(peaks_));
        filled_.resize(width_);
        placed_.assign(stays_.size(), -1);
        for (const auto& compartment : problem.compartments) wall_.push_back(compartment.min_capacity);
        for (int index = 0; index < width_; ++index) {
            const auto& all = problem.compartments;
            kind_.push_back(static_cast<int>(std::ranges::find(all, all[index]) - all.begin()));
        }
    }

    std::optional<std::vector<int>> solve() {
        double room = 0;
        for (const auto& compartment : problem_.compartments) room += compartment.capacity;
        if (!totals_fit(std::min(room, problem_.capacity))) return std::nullopt;
        // Unless the walls tie them together, the parts between two empty holds are independent.
        const int count = static_cast<int>(stays_.size());
        for (int begin = 0, end = 0; begin < count; begin = end) {
            int reach = stays_[begin].delivered;
            for (; end < count && (problem_.movable_walls || stays_[end].picked < reach); ++end) {
                reach = std::max(reach, stays_[end].delivered);
            }
            if (!place_all(begin, end)) return std::nullopt;
        }
        std::vector<int> compartments(problem_.items.size(), -1);
        for (int stay = 0; stay < count; ++stay) compartments[stays_[stay].item] = placed_[stay];
        return compartments;
    }

private:
    void find_stays(const std::vector<int>& path) {
        const int n = static_cast<int>(problem_.items.size()), length = static_cast<int>(path.size());
        std::vector<Stay> all;
        for (int item = 0; item < n; ++item) all.push_back({item, -1, length});
        bool rising = true;
        for (int position = 0; position < length; ++position) {
            const int node = path[position];
            if (1 <= node && node <= n) {
                all[node - 1].picked = position;
                all[node - 1].first_peak = peaks_;
                rising = true;
            } else if (n < node && node <= 2 * n) {
                peaks_ += rising;
                rising = false;
                all[node - n - 1].delivered = position;
                all[node - n - 1].end_peak = peaks_;
            }
        }
        peaks_ += rising;
        for (Stay& stay : all) {
            if (stay.delivered == length) stay.end_peak = peaks_;
            if (stay.picked >= 0 || stay.delivered < length) stays_.push_back(stay);
        }
        std::ranges::stable_sort(stays_, {}, &Stay::picked);
    }

    void find_conflicts() {
        crossing_.resize(stays_.size());
        clashing_.resize(stays_.size());
        for (int a = 0; a < std::ssize(stays_); ++a) {
            const Stay& one = stays_[a];
            for (int b = 0; b < std::ssize(stays_); ++b) {
                const Stay& other = stays_[b];
                if (a == b || one.delivered < other.picked || other.delivered < one.picked) continue;
                if (cross(one, other) || cross(other, one)) crossing_[a].push_back(b);
                if (problem_.items[one.item].incompatible[other.item]) clashing_[a].push_back(b);
            }
            for (const auto& compartment : problem_.compartments)
                barred_.push_back(!compartment.accepts[one.item]);
        }
    }

    bool totals_fit(double capacity) const {
        for (int peak = 0; peak < peaks_; ++peak) {
            double size = 0, weight = 0;
            for (const Stay& stay : stays_) {
                if (peak < stay.first_peak || stay.end_peak <= peak) continue;
                size += problem_.items[stay.item].size;
                weight += problem_.items[stay.item].weight;
            }
            if (size > capacity || weight > problem_.max_weight) return false;
        }
        return true;
    }

    // The size that the compartment needs with the item in it, or a negative number if that is too much.
    double wall_with(int stay, int compartment) const {
        if (barred_[stay * width_ + compartment]) return -1;
        const auto& load = load_[compartment];
        const double peak =
            *std::max_element(load.begin() + stays_[stay].first_peak, load.begin() + stays_[stay].end_peak);
        const double wall = std::max(wall_[compartment], peak + problem_.items[stays_[stay].item].size);
        const double others = std::accumulate(wall_.begin(), wall_.end(), -wall_[compartment]);
        return wall <= problem_.compartments[compartment].capacity && others + wall <= problem_.capacity
                   ? wall
                   : -1;
    }

    // -1 when every item of the range is placed.
    int most_constrained(int begin, int end) const {
        int best = -1;
        std::tuple<int, double, std::ptrdiff_t> best_key;
        for (int stay = begin; stay < end; ++stay) {
            if (placed_[stay] >= 0) continue;
            int choices = 0;
            for (int compartment = 0; compartment < width_; ++compartment)
                choices += wall_with(stay, compartment) >= 0;
            if (choices == 0) return stay;
            const std::tuple key{choices, -problem_.items[stays_[stay].item].size,
                                 -std::ssize(crossing_[stay])};
            if (best < 0 || key < best_key) best = stay, best_key = key;
        }
        return best;
    }

    void mark(int stay, int compartment, int step) {
        filled_[compartment] += step;
        placed_[stay] = step > 0 ? compartment : -1;
        for (int other : clashing_[stay]) barred_[other * width_ + compartment] += step;
        if (!problem_.compartments[compartment].lifo) return;
        for (int other : crossing_[stay]) barred_[other * width_ + compartment] += step;
    }

    bool repeats_an_empty_twin(int compartment) const {
        for (int earlier = 0; earlier < compartment && !filled_[compartment]; ++earlier) {
            if (!filled_[earlier] && kind_[earlier] == kind_[compartment]) return true;
        }
        return false;
    }

    bool place_all(int begin, int end) {
        // Small searches always finish, so that the best tour can still be loaded after the deadline.
        if (++nodes_ % 16384 == 0 && stop_.stopped()) throw PackingStopped{};
        const int stay = most_constrained(begin, end);
        if (stay < 0) return true;
        for (int compartment = 0; compartment < width_; ++compartment) {
            const double wall = wall_with(stay, compartment), old_wall = wall_[compartment];
            if (wall < 0 || repeats_an_empty_twin(compartment)) continue;
            // Restored from a copy: subtracting would let rounding errors build up.
            const std::vector<double> old_load = load_[compartment];
            for (int peak = stays_[stay].first_peak; peak < stays_[stay].end_peak; ++peak) {
                load_[compartment][peak] += problem_.items[stays_[stay].item].size;
            }
            wall_[compartment] = wall;
            mark(stay, compartment, +1);
            if (place_all(begin, end)) return true;
            mark(stay, compartment, -1);
            wall_[compartment] = old_wall;
            load_[compartment] = old_load;
        }
        return false;
    }

    const PackingProblem& problem_;
    StopToken& stop_;
    const int width_;
    int peaks_ = 0;
    long nodes_ = 0;
    std::vector<Stay> stays_;
    std::vector<std::vector<int>> crossing_, clashing_;
    std::vector<int> barred_;  // for each stay and compartment, the reasons why it cannot go there
    std::vector<std::vector<double>> load_;
    std::vector<double> wall_;
    std::vector<int> kind_, filled_, placed_;
};

}  // namespace

std::optional<std::vector<int>> pack(const PackingProblem& problem, const std::vector<int>& path,
                                     StopToken& stop) {
    return Packer(problem, path, stop).solve();
}

}  // namespace stackroute
