#include "heuristic/partition/lagrangian.hpp"

#include <algorithm>
#include <numeric>

#include "heuristic/instance.hpp"

namespace stackroute::heuristic {
namespace {

// The steps of one pass see only a core of columns, so many for each row.
constexpr int kPasses = 6, kSteps = 80, kCorePerRow = 10;
// The weight of the newest subgradient in the direction.
constexpr double kNovelty = 0.05;

void evaluate(const Columns& columns, const std::vector<double>& duals, LagrangianBound& pricing) {
    pricing.bound = std::inner_product(duals.begin(), duals.end(), columns.sides.begin(), 0.0);
    pricing.reduced.resize(columns.size());
    for (int column = 0; column < columns.size(); ++column) {
        double reduced = columns.costs[column];
        for (const int row : columns.rows(column)) reduced -= duals[row];
        pricing.reduced[column] = reduced;
        pricing.bound += std::min(0.0, reduced);
    }
}

// Each request pays the least share that it has in any column.
std::vector<double> first_duals(const Columns& columns) {
    std::vector<double> duals(columns.sides.size(), 0);
    std::fill_n(duals.begin(), columns.requests, kInfinity);
    const auto is_request = [&](int row) { return row < columns.requests; };
    for (int column = 0; column < columns.size(); ++column) {
        const double share = columns.costs[column] / std::ranges::count_if(columns.rows(column), is_request);
        for (const int row : columns.rows(column)) duals[row] = std::min(duals[row], share);
    }
    return duals;
}

// The cheapest columns, and for each row a few that cover it, or its dual would run away.
Columns core_of(const Columns& columns, const LagrangianBound& pricing) {
    const std::size_t size = kCorePerRow * columns.sides.size();
    std::vector<int> kept, covers(columns.sides.size());
    for (const int column : pricing.cheapest(columns.size())) {
        const auto rows = columns.rows(column);
        const auto lacking = [&](int row) { return covers[row] < kCorePerRow; };
        if (kept.size() >= size && std::ranges::none_of(rows, lacking)) continue;
        kept.push_back(column);
        for (const int row : rows) ++covers[row];
    }
    return columns.only(kept);
}

struct VolumeAlgorithm {
    std::vector<double> direction;
    double stride = 0.1;

    void run(const Columns& core, double target, std::vector<double>& duals, StopToken& stop) {
        const int rows = static_cast<int>(duals.size());
        std::vector<double> trial = duals, moving(rows);
        LagrangianBound pricing;
        double best = -kInfinity;
        for (int step = 0; step < kSteps && !stop.stopped(); ++step) {
            evaluate(core, trial, pricing);
            const bool better = pricing.bound > best;
            if (better) best = pricing.bound, duals = trial;
            stride = better ? std::min(2.0, 1.1 * stride) : 0.98 * stride;
            for (int row = 0; row < rows; ++row)
                direction[row] += kNovelty * (core.sides[row] - direction[row]);
            for (int column = 0; column < core.size(); ++column) {
                if (pricing.reduced[column] >= 0) continue;
                for (const int row : core.rows(column)) direction[row] -= kNovelty;
            }
            for (int row = 0; row < rows; ++row)
                moving[row] =
                    row < core.requests || duals[row] < 0 || direction[row] < 0 ? direction[row] : 0;
            const double norm = std::inner_product(moving.begin(), moving.end(), moving.begin(), 0.0);
            const double length = stride * std::max(0.0, target - best) / std::max(1e-3, norm);
            for (int row = 0; row < rows; ++row)
                trial[row] = std::min(duals[row] + length * moving[row], row < core.requests ? kInfinity : 0);
        }
    }
};

}  // namespace

std::vector<int> LagrangianBound::cheapest(std::size_t count) const {
    std::vector<std::pair<double, int>> keyed;
    for (const double cost : reduced) keyed.emplace_back(cost, static_cast<int>(keyed.size()));
    std::ranges::sort(keyed);
    std::vector<int> order(std::min(count, keyed.size()));
    for (std::size_t rank = 0; rank < order.size(); ++rank) order[rank] = keyed[rank].second;
    return order;
}

LagrangianBound lagrangian_bound(const Columns& columns, double known, std::vector<double>& duals,
                                 StopToken& stop) {
    std::vector<double> trial = first_duals(columns);
    LagrangianBound pricing, best;
    evaluate(columns, trial, pricing);
    if (duals.empty()) duals = trial;
    evaluate(columns, duals, best);
    // The duals of the last time are the better start, unless the costs were of another order then.
    if (best.bound > pricing.bound - known) {
        pricing = best, trial = duals;
    } else {
        best = pricing, duals = trial;
    }
    VolumeAlgorithm ascent{std::vector<double>(duals.size())};
    for (int pass = 0; pass < kPasses && !stop.stopped(); ++pass) {
        ascent.run(core_of(columns, pricing), 1.01 * known, trial, stop);
        evaluate(columns, trial, pricing);
        if (pricing.bound > best.bound) best = pricing, duals = trial;
    }
    return best;
}

}  // namespace stackroute::heuristic
