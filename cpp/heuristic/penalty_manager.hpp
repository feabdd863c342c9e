#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace stackroute::heuristic {

// The penalty for leaving each request unassigned. It rises for as long as the request is unassigned, and
// decays towards a base. The base rises while complete solutions are rare, since only those count in the end.
class PenaltyManager {
public:
    // Sets all penalties to the least base, in units of `leg`. If that is infinite, no request may stay out.
    void reset(int requests, double leg) {
        leg_ = leg, base_ = kLeastBase, steps_ = complete_ = 0;
        values.assign(requests, base_ * leg_);
    }

    // Adapts the penalties to the outcome of one iteration.
    void update(std::span<const int> unassigned) {
        for (const int request : unassigned) values[request] *= 1 + kRise;
        complete_ += unassigned.empty();
        if (++steps_ < kPeriod) return;
        if (complete_ < kRare) base_ = std::min(kMostBase, base_ * kBaseStep);
        if (complete_ > kCommon) base_ = std::max(kLeastBase, base_ / kBaseStep);
        for (double& penalty : values) penalty += kDecay * (base_ * leg_ - penalty);
        steps_ = complete_ = 0;
    }

    std::vector<double> values;  // by request

private:
    // The range of the base, in mean legs.
    static constexpr double kLeastBase = 10, kMostBase = 100;
    // The rise in each iteration, the share of the excess that decays in each period, and the base's factor.
    static constexpr double kRise = 0.004, kDecay = 0.07, kBaseStep = 1.15;
    // The iterations of a period, and how many of them end complete when that is rare or common.
    static constexpr int kPeriod = 100, kRare = 10, kCommon = 40;

    double leg_ = 0, base_ = kLeastBase;
    int steps_ = 0, complete_ = 0;
};

}  // namespace stackroute::heuristic
