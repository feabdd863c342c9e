#include "heuristic/partition/lagrangian.hpp"

#include <algorithm>
#include <numeric>

namespace stackroute::heuristic {
namespace {

using model::kInfinity;

// The steps of one pass see only a core of columns, so many for each row.
constexpr int kPasses = 6, kSteps = 80, kCorePerRow = 10;
// The weight of the newest subgradient in the direction.
constexpr double kNewestWeight = 0.05;

void evaluate(const Columns& columns, const std::vector<double>& duals, LagrangianBound& relaxation) {
    relaxation.bound = std::inner_product(duals.begin(), duals.end(), columns.sides.begin(), 0.0);
    relaxation.reduced.resize(columns.size());
    for (int column = 0; column < columns.size(); ++column) {
        double reduced = columns.costs[column];
        for (const int row : columns.rows(column)) reduced -= duals[row];
        relaxation.reduced[column] = reduced;
        relaxation.bound += std::min(0.0, reduced);
    }
}

// The first dual of a request is the least share of a column's cost that it has.
std::vector<double> first_duals(const Columns& columns) {
    std::vector<double> duals(columns.sides.size(), 0);
    std::fill_n(duals.begin(), columns.requests, kInfinity);
    for (int column = 0; column < columns.size(); ++column) {
        const double share = columns.costs[column] / columns.served(column).size();
        for (const int row : columns.rows(column)) duals[row] = std::min(duals[row], share);
    }
    return duals;
}

// The columns of least reduced cost, and a few for each row, since the dual of an uncovered row is unbounded.
Columns core_of(const Columns& columns, const LagrangianBound& relaxation) {
    const std::size_t size = kCorePerRow * columns.sides.size();
    std::vector<int> kept, covers(columns.sides.size());
    for (const int column : relaxation.cheapest()) {
        const auto rows = columns.rows(column);
        const auto lacking = [&](int row) { return covers[row] < kCorePerRow; };
        if (kept.size() >= size && std::ranges::none_of(rows, lacking)) continue;
        kept.push_back(column);
        for (const int row : rows) ++covers[row];
    }
    return columns.only(kept);
}

// Subgradient steps along an average of the subgradients.
struct VolumeAlgorithm {
    std::vector<double> direction;
    double step_size = 0.1;

    void run(const Columns& core, double target, std::vector<double>& duals, StopToken& stop) {
        const int rows = static_cast<int>(duals.size());
        std::vector<double> trial = duals, moving(rows);
        LagrangianBound relaxation;
        double best = -kInfinity;
        for (int step = 0; step < kSteps && !stop.stopped(); ++step) {
            evaluate(core, trial, relaxation);
            const bool better = relaxation.bound > best;
            if (better) best = relaxation.bound, duals = trial;
            step_size = better ? std::min(2.0, 1.1 * step_size) : 0.98 * step_size;
            for (int row = 0; row < rows; ++row)
                direction[row] += kNewestWeight * (core.sides[row] - direction[row]);
            for (int column = 0; column < core.size(); ++column) {
                if (relaxation.reduced[column] >= 0) continue;
                for (const int row : core.rows(column)) direction[row] -= kNewestWeight;
            }
            for (int row = 0; row < rows; ++row)
                moving[row] =
                    row < core.requests || duals[row] < 0 || direction[row] < 0 ? direction[row] : 0;
            const double norm = std::inner_product(moving.begin(), moving.end(), moving.begin(), 0.0);
            const double length = step_size * std::max(0.0, target - best) / std::max(1e-3, norm);
            for (int row = 0; row < rows; ++row)
                trial[row] = std::min(duals[row] + length * moving[row], row < core.requests ? kInfinity : 0);
        }
    }
};

}  // namespace

std::vector<int> LagrangianBound::cheapest() const {
    std::vector<std::pair<double, int>> keyed;
    for (const double cost : reduced) keyed.emplace_back(cost, static_cast<int>(keyed.size()));
    std::ranges::sort(keyed);
    std::vector<int> order(keyed.size());
    for (std::size_t rank = 0; rank < order.size(); ++rank) order[rank] = keyed[rank].second;
    return order;
}

LagrangianBound lagrangian_bound(const Columns& columns, double known, std::vector<double>& duals,
                                 StopToken& stop) {
    std::vector<double> trial = first_duals(columns);
    LagrangianBound relaxation, best;
    evaluate(columns, trial, relaxation);
    if (duals.empty()) duals = trial;
    evaluate(columns, duals, best);
    // The duals of the last time are the better start, unless the costs were of another order then.
    if (best.bound > relaxation.bound - known) {
        relaxation = best, trial = duals;
    } else {
        best = relaxation, duals = trial;
    }
    VolumeAlgorithm volume{std::vector<double>(duals.size())};
    for (int pass = 0; pass < kPasses && !stop.stopped(); ++pass) {
        volume.run(core_of(columns, relaxation), 1.01 * known, trial, stop);
        evaluate(columns, trial, relaxation);
        if (relaxation.bound > best.bound) best = relaxation, duals = trial;
    }
    return best;
}

}  // namespace stackroute::heuristic
