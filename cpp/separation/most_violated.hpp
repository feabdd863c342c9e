#pragma once

#include <algorithm>
#include <vector>

namespace stackroute {

// How many cuts a search should return, and by how much each must be violated.
struct Wanted {
    int count;
    double violation;
};

// Keeps the most violated of the distinct findings that it is offered.
template <typename Finding>
class MostViolated {
public:
    explicit MostViolated(Wanted wanted) : wanted_(wanted) {}

    // What a finding must exceed to be kept.
    double threshold() const {
        return full() && !kept_.empty() ? kept_.back().first + 1e-9 : wanted_.violation;
    }

    void offer(double violation, const Finding& finding) {
        if (violation <= threshold()) return;
        if (std::ranges::any_of(kept_, [&](const auto& entry) { return entry.second == finding; })) return;
        const auto weaker =
            std::ranges::find_if(kept_, [&](const auto& entry) { return entry.first < violation; });
        kept_.emplace(weaker, violation, finding);
        if (std::ssize(kept_) > wanted_.count) kept_.pop_back();
    }

    std::vector<Finding> findings() const {
        std::vector<Finding> found;
        for (const auto& entry : kept_) found.push_back(entry.second);
        return found;
    }

private:
    bool full() const { return std::ssize(kept_) >= wanted_.count; }

    Wanted wanted_;
    std::vector<std::pair<double, Finding>> kept_;
};

}  // namespace stackroute
