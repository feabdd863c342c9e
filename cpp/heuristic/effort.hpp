#pragma once

#include <algorithm>
#include <cstdint>

#include "common/stop_token.hpp"

namespace stackroute::heuristic {

// What a phase may spend. It ends with whichever of the two runs out first.
struct Effort {
    double iterations, seconds;
};

// Measures how much of an effort is spent.
class EffortMeter {
public:
    EffortMeter(Effort effort, StopToken& stop) : effort_(effort), stop_(stop), started_(stop.elapsed()) {}

    // Counts one iteration, or returns false if the effort is spent.
    bool tick() {
        if (count_ >= effort_.iterations || effort_.seconds <= 0) return false;
        if (count_ % kPeriod == 0) {
            progress_ = std::max(count_ / effort_.iterations, (stop_.elapsed() - started_) / effort_.seconds);
            if (progress_ >= 1 || stop_.stopped()) return false;
        }
        ++count_;
        return true;
    }
    // The share of the effort that is spent.
    double progress() const { return progress_; }

private:
    static constexpr int kPeriod = 4;

    const Effort effort_;
    StopToken& stop_;
    const double started_;
    std::int64_t count_ = 0;
    double progress_ = 0;
};

}  // namespace stackroute::heuristic
