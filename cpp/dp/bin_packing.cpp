#include "dp/bin_packing.hpp"

#include <algorithm>
#include <stdexcept>

namespace stackroute::dp {
namespace {

constexpr int kMostAnswerBits = 19;
constexpr int kPackingTries = 500;
constexpr std::size_t kMostCompartments = 200;  // a LayoutState names items and groups in one byte

}  // namespace

BinPacking::BinPacking(const loading::PackingProblem& problem, std::vector<std::vector<int>> scaled_loads)
    : problem(problem),
      scaled_loads_(std::move(scaled_loads)),
      answer_shift_(64 - std::min(problem.requests + 2, kMostAnswerBits)),
      answers_(std::size_t{1} << (64 - answer_shift_), 1) {
    const int n = problem.requests;
    const auto& compartments = problem.vehicle().compartments;
    if (n > kMaxRequests || compartments.size() > kMostCompartments)
        throw std::invalid_argument("too large a hold");
    for (int item = 0; item < n; ++item) {
        largest_first_.push_back(item);
        incompatible_.push_back(
            StopSet::where(n, [&](int other) { return problem.incompatible(item, other); }));
    }
    std::ranges::stable_sort(largest_first_, std::greater{}, [&](int item) { return problem.size[item]; });
    for (auto part = compartments.begin(); part != compartments.end(); ++part) {
        if (std::ranges::find(compartments, part->group, &model::Compartment::group) != part) continue;
        const auto count = std::ranges::count(compartments, part->group, &model::Compartment::group);
        const StopSet accepts = StopSet::where(n, [&](int item) { return problem.admits(*part, item); });
        groups.push_back({part->capacity, model::is_stack(part->access), accepts, static_cast<int>(count)});
    }
}

bool BinPacking::fit_together(StopSet items) const {
    const auto total = [&](const auto& amounts) {
        double sum = 0;
        items.for_each([&](int item) { sum += amounts[item]; });
        return sum;
    };
    for (const model::LoadLimit& load : problem.vehicle().load_limits) {
        if (total(load.amounts) > load.limit) return false;
    }
    for (const auto& loads : scaled_loads_) {
        if (total(loads) > kLoadScale) return false;
    }
    std::vector<Bin> bins;
    for (const CompartmentGroup& group : groups) bins.insert(bins.end(), group.count, Bin{&group});
    int tries = kPackingTries;
    return pack_from(0, items, bins, tries);
}

bool BinPacking::pack_from(std::size_t rank, StopSet items, std::vector<Bin>& bins, int& tries) const {
    if (items.empty() || --tries < 0) return true;
    while (!items.contains(largest_first_[rank])) ++rank;
    const int item = largest_first_[rank];
    for (std::size_t index = 0; index < bins.size(); ++index) {
        const Bin bin = bins[index];
        // Of equal empty compartments, only the first is tried.
        if (index && bins[index - 1].group == bin.group && bins[index - 1].inside.empty()) continue;
        if (!fits_beside(item, *bin.group, bin.inside, bin.load)) continue;
        bins[index] = {bin.group, bin.inside.with(item), bin.load + problem.size[item]};
        if (pack_from(rank + 1, items.without(item), bins, tries)) return true;
        bins[index] = bin;
    }
    return false;
}

}  // namespace stackroute::dp
