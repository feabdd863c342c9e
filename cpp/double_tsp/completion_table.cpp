#include "double_tsp/completion_table.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "common/vectorised.hpp"

namespace stackroute::double_tsp {
namespace {

constexpr int kMaxItemsOfFullTable = 32;
using FullRow = std::array<double, kMaxItemsOfFullTable>;

// Completes the rows of the sets from `begin` to `end`, given those of all earlier sets.
// `into[to][from]` is an arc's cost, padded so that the loop over `from` has a fixed length.
STACKROUTE_VECTORISED void fill_sets(const TourCosts& costs, const FullRow* into, double* rows,
                                     std::uint64_t begin, std::uint64_t end) {
    const int n = costs.n;
    const std::uint64_t everything = (std::uint64_t{1} << n) - 1;
    for (std::uint64_t set = begin; set < end; ++set) {
        double* row = rows + set * n;
        FullRow onward;
        onward.fill(kInfinity);
        if (set == 0) std::ranges::copy(costs.to_depot, onward.begin());
        for (auto members = set; members; members &= members - 1) {
            const int next = std::countr_zero(members);
            const double rest = row[next];
            for (int from = 0; from < kMaxItemsOfFullTable; ++from) {
                const double length = into[next][from] + rest;
                onward[from] = length < onward[from] ? length : onward[from];
            }
        }
        for (auto others = everything ^ set; others; others &= others - 1) {
            const int from = std::countr_zero(others);
            row[from] = kInfinity;
            rows[(set | std::uint64_t{1} << from) * n + from] = onward[from];
        }
    }
}

}  // namespace

double CompletionTable::bytes_for_all(int n) { return std::ldexp(1.0 * n * sizeof(double), n); }

double CompletionTable::bytes_per_width(int n) {
    const double row = n * sizeof(double);
    const double layer = row + sizeof(ItemSet) + sizeof(Step) + 4 * sizeof(std::uint32_t);
    return n * layer + 2 * row + 4 * (sizeof(Step) + sizeof(double));
}

std::size_t CompletionTable::rows() const {
    std::size_t count = all_rows_ ? std::size_t{1} << costs_.n : 0;
    for (const Layer& layer : layers_) count += layer.sets.size();
    return count;
}

void CompletionTable::fill_all(StopToken& stop) {
    const int n = costs_.n;
    if (n > kMaxItemsOfFullTable) throw std::length_error("too many items for a full table");
    layers_.clear();
    all_rows_.reset();
    std::vector<FullRow> into(n);
    for (int from = 0; from < n; ++from) {
        for (int to = 0; to < n; ++to) into[to][from] = costs_.from(from)[to];
    }
    const std::uint64_t sets = std::uint64_t{1} << n, between_polls = 4096;
    std::unique_ptr<double[]> rows(new double[sets * n]);
    for (std::uint64_t begin = 0; begin < sets; begin += between_polls) {
        if (stop.stopped()) return;
        fill_sets(costs_, into.data(), rows.get(), begin, std::min(sets, begin + between_polls));
    }
    all_rows_ = std::move(rows);
}

void CompletionTable::fill_within(double length, std::size_t width, StopToken& stop) {
    const std::size_t n = costs_.n;
    layers_.clear();
    all_rows_.reset();
    std::vector<Layer> layers(n + 1);
    std::vector<std::vector<Step>> steps(n + 1);
    layers[n].reserve(1);
    layers[n].add(ItemSet::first(costs_.n));
    // For each set of the layer and each item: the shortest way there through all items outside the set.
    std::vector<double> arrivals(costs_.from(costs_.transfer()), costs_.from(costs_.transfer()) + n);
    for (std::size_t size = n;; --size) {
        if (!bound_rows(layers[size], stop)) return;
        if (size == 1) break;
        Layer& next = layers[size - 1];
        steps[size] = promising_steps(layers[size], arrivals, length, width);
        next.reserve(steps[size].size());
        for (Step& step : steps[size])
            step.child = next.add(layers[size].sets[step.parent].without(step.item));
        std::vector<double> next_arrivals(next.sets.size() * n, kInfinity);
        for (const Step& step : steps[size]) {
            const double so_far = arrivals[step.parent * n + step.item], *arcs = costs_.from(step.item);
            double* onward = &next_arrivals[step.child * n];
            for (std::size_t to = 0; to < n; ++to) onward[to] = std::min(onward[to], so_far + arcs[to]);
        }
        arrivals = std::move(next_arrivals);
    }
    for (std::size_t size = 2; size <= n; ++size) {
        if (stop.stopped()) return;
        for (const Step& step : steps[size]) {
            const double *rest = &layers[size - 1].rows[step.child * n], *arcs = costs_.from(step.item);
            double least = kInfinity;
            for (std::size_t to = 0; to < n; ++to) least = std::min(least, arcs[to] + rest[to]);
            double& entry = layers[size].rows[step.parent * n + step.item];
            entry = std::max(entry, least);
        }
    }
    layers_ = std::move(layers);
}

bool CompletionTable::bound_rows(Layer& layer, StopToken& stop) const {
    layer.rows.resize(layer.sets.size() * costs_.n);
    for (std::size_t index = 0; index < layer.sets.size(); ++index) {
        if (index % 256 == 0 && stop.stopped()) return false;
        tree_.fill(layer.sets[index], &layer.rows[index * costs_.n]);
    }
    return true;
}

std::vector<CompletionTable::Step> CompletionTable::promising_steps(const Layer& layer,
                                                                    const std::vector<double>& arrivals,
                                                                    double length, std::size_t width) const {
    const std::size_t n = costs_.n;
    std::vector<std::pair<double, std::size_t>> entries;
    const auto keep_the_best = [&] {
        if (entries.size() <= width) return;
        std::ranges::nth_element(entries, entries.begin() + width);
        length = entries[width].first;
        entries.resize(width);
    };
    length = std::min(length, std::numeric_limits<double>::max());
    for (std::size_t entry = 0; entry < layer.rows.size(); ++entry) {
        const double bound = arrivals[entry] + layer.rows[entry];
        if (bound > length) continue;
        entries.emplace_back(bound, entry);
        if (entries.size() > 2 * width) keep_the_best();
    }
    keep_the_best();
    std::vector<Step> steps;
    steps.reserve(entries.size());
    for (const auto& [bound, entry] : entries) {
        steps.push_back({static_cast<std::uint32_t>(entry / n), static_cast<std::uint32_t>(entry % n), 0});
    }
    return steps;
}

void CompletionTable::Layer::reserve(std::size_t count) {
    slots.assign(std::bit_ceil(2 * count + 1), kVacant);
    sets.reserve(count);
}

std::uint32_t CompletionTable::Layer::add(ItemSet set) {
    std::uint32_t& index = slots[slot_of(set)];
    if (index == kVacant) {
        index = static_cast<std::uint32_t>(sets.size());
        sets.push_back(set);
    }
    return index;
}

}  // namespace stackroute::double_tsp
