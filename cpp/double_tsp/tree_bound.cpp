#include "double_tsp/tree_bound.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>

namespace stackroute::double_tsp {

TreeBound::TreeBound(const TourCosts& costs)
    : costs_(costs), leaving_(costs.n), entering_(costs.n), edges_(costs.n * costs.n) {
    if (costs.n > 2) optimise_multipliers();
    apply_multipliers();
}

template <class OnEdge>
double TreeBound::spanning_tree(ItemSet items, OnEdge on_edge) const {
    constexpr bool wants_edges = !std::is_null_pointer_v<OnEdge>;
    std::array<int, kMaxItems> outside, neighbour;
    std::array<double, kMaxItems> distance;
    int count = list_members(items, outside), newest = outside[--count];
    std::fill_n(distance.begin(), count, kInfinity);
    double length = 0;
    while (count > 0) {
        const double* edges = &edges_[newest * costs_.n];
        double least = kInfinity;
        int nearest = 0;
        for (int index = 0; index < count; ++index) {
            const double edge = edges[outside[index]];
            if (wants_edges && edge <= distance[index]) neighbour[index] = newest;
            const double shortest = distance[index] = std::min(distance[index], edge);
            nearest = shortest < least ? index : nearest;
            least = std::min(least, shortest);
        }
        length += least;
        newest = outside[nearest];
        outside[nearest] = outside[--count];
        distance[nearest] = distance[count];
        if constexpr (wants_edges) {
            on_edge(neighbour[nearest], newest);
            neighbour[nearest] = neighbour[count];
        }
    }
    return length;
}

void TreeBound::fill(ItemSet left, double* row) const {
    std::array<int, kMaxItems> items;
    const int count = list_members(left, items);
    std::fill_n(row, costs_.n, kInfinity);
    if (count == 1) {
        row[items[0]] = costs_.to_depot[items[0]];
        return;
    }
    double tree = spanning_tree(left, nullptr), best_return = kInfinity, second_return = kInfinity;
    for (int index = 0; index < count; ++index) {
        const int item = items[index];
        const double to_depot = costs_.to_depot[item] + leaving_[item];
        second_return = std::min(second_return, std::max(best_return, to_depot));
        best_return = std::min(best_return, to_depot);
        tree -= leaving_[item] + entering_[item];
    }
    for (int index = 0; index < count; ++index) {
        const int item = items[index];
        const bool is_best = costs_.to_depot[item] + leaving_[item] == best_return;
        double bound = tree + entering_[item] + (is_best ? second_return : best_return);
        // The multipliers cancel only up to rounding, which must not lift the bound above the truth.
        bound -= 1e-15 * (count + 4) * (std::abs(bound) + multiplier_size_);
        row[item] = std::max(0.0, costs_.integral ? std::ceil(bound) : bound);
    }
}

void TreeBound::apply_multipliers() {
    multiplier_size_ = 0;
    for (int one = 0; one < costs_.n; ++one) {
        multiplier_size_ += std::abs(leaving_[one]) + std::abs(entering_[one]);
        for (int other = 0; other < one; ++other) {
            edges_[one * costs_.n + other] = edges_[other * costs_.n + one] =
                std::min(penalised(one, other), penalised(other, one));
        }
    }
}

double TreeBound::relax(std::vector<double>& departures, std::vector<double>& arrivals) const {
    const int n = costs_.n;
    std::ranges::fill(departures, -1);
    std::ranges::fill(arrivals, -1);
    double bound = spanning_tree(ItemSet::first(n), [&](int from, int to) {
        if (penalised(from, to) > penalised(to, from)) std::swap(from, to);
        ++departures[from], ++arrivals[to];
    });
    double ends = kInfinity;
    int best_first = 0, best_last = 0;
    for (int first = 0; first < n; ++first) {
        bound -= leaving_[first] + entering_[first];
        const double out = costs_.from(costs_.transfer())[first] + entering_[first];
        for (int last = 0; last < n; ++last) {
            const double both = out + costs_.to_depot[last] + leaving_[last];
            if (both < ends && first != last) ends = both, best_first = first, best_last = last;
        }
    }
    ++arrivals[best_first], ++departures[best_last];
    return bound + ends;
}

// The steps are scaled by the bound itself, so that a single huge cost does not make them too long.
void TreeBound::optimise_multipliers() {
    const int n = costs_.n;
    const bool symmetric = costs_.is_symmetric();
    const int steps = (symmetric ? 8 : 30) * n;
    std::vector<double> departures(n), arrivals(n), best_leaving(n), best_entering(n);
    double best = -kInfinity, step_factor = 0.2;
    const double decay = std::pow(1e-3, 1.0 / steps);
    for (int step = 0; step < steps; ++step, step_factor *= decay) {
        apply_multipliers();
        const double bound = relax(departures, arrivals);
        if (bound > best) best = bound, best_leaving = leaving_, best_entering = entering_;
        double norm = 0;
        for (int item = 0; item < n; ++item) {
            if (symmetric) departures[item] = arrivals[item] = (departures[item] + arrivals[item]) / 2;
            norm += departures[item] * departures[item] + arrivals[item] * arrivals[item];
        }
        if (norm == 0) break;
        const double length = step_factor * best / norm;
        for (int item = 0; item < n; ++item) {
            leaving_[item] += length * departures[item];
            entering_[item] += length * arrivals[item];
        }
    }
    leaving_ = best_leaving, entering_ = best_entering;
}

}  // namespace stackroute::double_tsp
