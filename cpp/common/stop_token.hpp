#pragma once

#include <atomic>
#include <chrono>

namespace stackroute {

enum class StopReason { none, time_limit, memory_limit, interrupt };

// One deadline, memory limit and interrupt flag, shared by every kernel and thread of a solve.
class StopToken {
public:
    // A token with a parent also stops when the parent does. The parent must outlive it.
    StopToken(double seconds, double megabytes, StopToken* parent);

    // Reads the clock (about 30 ns), so poll it once per unit of real work.
    bool stopped() { return reason() != StopReason::none; }
    StopReason reason();
    void interrupt() { reason_ = StopReason::interrupt; }
    // For a lack that the token cannot see itself. An earlier reason stays.
    void run_out_of_memory() { settle(StopReason::memory_limit); }
    double elapsed() const;
    double remaining() const;

private:
    void settle(StopReason reason);

    const std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    const double seconds_;
    const double megabytes_;
    StopToken* const parent_;
    std::atomic<StopReason> reason_ = StopReason::none;
    std::atomic<double> next_memory_check_ = 0.0;
};

}  // namespace stackroute
