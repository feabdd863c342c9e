#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "heuristic/instance.hpp"

namespace stackroute::heuristic {

// The penalty for leaving each request unassigned. It rises for as long as the request is unassigned, and
// decays towards a base. The base rises while complete solutions are rare, since only those count in the end.
// A request with a penalty of its own keeps that, and goods on board never stay out.
class PenaltyManager {
public:
    explicit PenaltyManager(const Instance& instance) : instance_(instance) {}

    // Sets all penalties to the least base, in units of `leg`. If that is infinite, no request may stay out.
    void reset(double leg) {
        leg_ = leg, base_ = kLeastBase, steps_ = complete_ = 0;
        values = instance_.penalty;
        // A request that must be served is dearer than any that need not be.
        for (const double own : values) leg_ = std::max(leg_, own < kInfinity ? 2 * own / kLeastBase : 0);
        for (int request = 0; request < instance_.requests; ++request) {
            if (adapts(request)) values[request] = base_ * leg_;
        }
    }

    // Adapts the penalties to the outcome of one iteration.
    void update(std::span<const int> unassigned, bool complete) {
        for (const int request : unassigned) values[request] *= 1 + kRise * adapts(request);
        complete_ += complete;
        if (++steps_ < kPeriod) return;
        if (complete_ < kRare) base_ = std::min(kMostBase, base_ * kBaseStep);
        if (complete_ > kCommon) base_ = std::max(kLeastBase, base_ / kBaseStep);
        for (int request = 0; request < instance_.requests; ++request) {
            if (adapts(request)) values[request] += kDecay * (base_ * leg_ - values[request]);
        }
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

    bool adapts(int request) const { return instance_.urgency[request] == 1; }

    const Instance& instance_;
    double leg_ = 0, base_ = kLeastBase;
    int steps_ = 0, complete_ = 0;
};

}  // namespace stackroute::heuristic
