#pragma once

#include <algorithm>
#include <vector>

namespace stackroute {

// How many cuts a search should return, and by how much each must be violated.
struct SeparationLimits {
    int count;
    double violation;
};

// Keeps the most violated of the distinct cuts that it is offered.
template <typename Cut>
class MostViolated {
public:
    explicit MostViolated(SeparationLimits wanted) : wanted_(wanted) {}

    // Returns the violation that a cut must exceed to be kept.
    double threshold() const {
        return full() && !kept_.empty() ? kept_.back().first + 1e-9 : wanted_.violation;
    }

    // Keeps a cut if it is new and violated enough.
    void offer(double violation, const Cut& cut) {
        if (violation <= threshold()) return;
        if (std::ranges::any_of(kept_, [&](const auto& entry) { return entry.second == cut; })) return;
        const auto weaker =
            std::ranges::find_if(kept_, [&](const auto& entry) { return entry.first < violation; });
        kept_.emplace(weaker, violation, cut);
        if (std::ssize(kept_) > wanted_.count) kept_.pop_back();
    }

    // Returns the cuts, the most violated first.
    std::vector<Cut> cuts() const {
        std::vector<Cut> found;
        for (const auto& entry : kept_) found.push_back(entry.second);
        return found;
    }

private:
    // Whether it holds as many cuts as are wanted.
    bool full() const { return std::ssize(kept_) >= wanted_.count; }

    SeparationLimits wanted_;
    std::vector<std::pair<double, Cut>> kept_;
};

}  // namespace stackroute
