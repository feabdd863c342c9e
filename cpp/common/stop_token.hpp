#pragma once

#include <atomic>
#include <chrono>

namespace stackroute {

// Why a token has fired.
enum class StopReason { none, time_limit, memory_limit, interrupt };

// One deadline, memory limit and interrupt flag, shared by every kernel and thread of a solve.
class StopToken {
public:
    // A token with a parent also stops when the parent does. The parent must outlive it.
    StopToken(double seconds, double megabytes, StopToken* parent);

    // Whether the work must end. It reads the clock (about 30 ns), so poll it once per unit of real work.
    bool stopped() { return reason() != StopReason::none; }
    // Returns why the work must end, or `none`.
    StopReason reason();
    // Fires the token as Ctrl-C does.
    void interrupt() { reason_ = StopReason::interrupt; }
    // Fires the token for a lack of memory that it cannot see itself. An earlier reason stays.
    void run_out_of_memory() { settle(StopReason::memory_limit); }
    // Returns the seconds since the token was made.
    double elapsed() const;
    // Returns the seconds until its deadline or its parent's.
    double remaining() const;

private:
    // Records a reason, unless there is one already.
    void settle(StopReason reason);

    const std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    const double seconds_;
    const double megabytes_;
    StopToken* const parent_;
    std::atomic<StopReason> reason_ = StopReason::none;
    std::atomic<double> next_memory_check_ = 0.0;
};

}  // namespace stackroute
