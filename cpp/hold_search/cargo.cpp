#include "hold_search/cargo.hpp"

#include <algorithm>
#include <stdexcept>

namespace stackroute::hold_search {
namespace {

constexpr int kMostAnswerBits = 19;
constexpr int kPackingTries = 500;
constexpr std::size_t kMostKinds = 200;  // a Stowage names items and kinds in one byte

Mask items_in(const std::vector<bool>& flags) {
    Mask items = 0;
    for (int index = 0; index < std::ssize(flags); ++index) items |= flags[index] ? bit(index + 1) : 0;
    return items;
}

}  // namespace

Cargo::Cargo(const PackingProblem& problem, std::vector<std::vector<int>> shares)
    : packing(problem),
      requests(static_cast<int>(problem.items.size())),
      shares_(std::move(shares)),
      answer_shift_(64 - std::min(requests + 2, kMostAnswerBits)),
      answers_(bit(64 - answer_shift_), 1) {
    const auto& all = problem.compartments;
    if (requests > kMaxRequests || all.size() > kMostKinds) throw std::invalid_argument("too large a hold");
    for (const PackingItem& item : problem.items) {
        largest_first_.push_back(static_cast<int>(sizes.size()));
        sizes.push_back(item.size);
        weights_.push_back(item.weight);
        clashes_.push_back(items_in(item.incompatible));
    }
    std::ranges::stable_sort(largest_first_, std::greater{}, [&](int item) { return sizes[item]; });
    for (auto part = all.begin(); part != all.end(); ++part) {
        if (std::find(all.begin(), part, *part) != part) continue;
        const auto count = static_cast<int>(std::ranges::count(all, *part));
        kinds.push_back({part->capacity, part->lifo, items_in(part->accepts), count});
    }
}

bool Cargo::fit_together(Mask items) const {
    double weight = 0;
    for_each(items, [&](int item) { weight += weights_[item]; });
    if (weight > packing.max_weight) return false;
    for (const auto& shares : shares_) {
        int total = 0;
        for_each(items, [&](int item) { total += shares[item - 1]; });
        if (total > kShares) return false;
    }
    std::vector<Bin> bins;
    for (const Kind& kind : kinds) bins.insert(bins.end(), kind.count, Bin{&kind});
    int tries = kPackingTries;
    return pack_from(0, items, bins, tries);
}

bool Cargo::pack_from(std::size_t rank, Mask items, std::vector<Bin>& bins, int& tries) const {
    if (!items || --tries < 0) return true;
    while (!has(items, largest_first_[rank])) ++rank;
    const int item = largest_first_[rank];
    for (std::size_t index = 0; index < bins.size(); ++index) {
        const Bin bin = bins[index];
        const bool follows_empty_twin = index && bins[index - 1].kind == bin.kind && !bins[index - 1].inside;
        if (follows_empty_twin || !fits_beside(item, *bin.kind, bin.inside, bin.load)) continue;
        bins[index] = {bin.kind, bin.inside | bit(item), bin.load + sizes[item]};
        if (pack_from(rank + 1, items ^ bit(item), bins, tries)) return true;
        bins[index] = bin;
    }
    return false;
}

}  // namespace stackroute::hold_search
