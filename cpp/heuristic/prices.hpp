#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace stackroute::heuristic {

// What it costs to leave each request out. A request's price rises for as long as it is absent, and sinks
// back to a base. The base rises while complete solutions are rare, since only those count in the end.
class Prices {
public:
    // With an infinite `leg`, no request may stay out.
    void reset(int requests, double leg) {
        leg_ = leg, base_ = kLeastBase, steps_ = complete_ = 0;
        values.assign(requests, base_ * leg_);
    }

    // After each iteration.
    void move(std::span<const int> absent) {
        for (const int request : absent) values[request] *= 1 + kRise;
        complete_ += absent.empty();
        if (++steps_ < kPeriod) return;
        if (complete_ < kRare) base_ = std::min(kMostBase, base_ * kBaseStep);
        if (complete_ > kCommon) base_ = std::max(kLeastBase, base_ / kBaseStep);
        for (double& price : values) price += kDecay * (base_ * leg_ - price);
        steps_ = complete_ = 0;
    }

    std::vector<double> values;  // by request

private:
    // In mean legs.
    static constexpr double kLeastBase = 10, kMostBase = 100;
    // The rise for each iteration; the share of the excess that goes in each period.
    static constexpr double kRise = 0.004, kDecay = 0.07, kBaseStep = 1.15;
    // In iterations.
    static constexpr int kPeriod = 100, kRare = 10, kCommon = 40;

    double leg_ = 0, base_ = kLeastBase;
    int steps_ = 0, complete_ = 0;
};

}  // namespace stackroute::heuristic
