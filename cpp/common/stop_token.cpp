#include "common/stop_token.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

#if defined(__linux__)
#include <unistd.h>
#elif defined(__APPLE__)
#include <mach/mach.h>
#endif

namespace stackroute {
namespace {

constexpr double kMemoryCheckSeconds = 0.02;

// Zero on other systems, where control/memory.py alone watches the limit.
double resident_megabytes() {
#if defined(__linux__)
    double total_pages = 0, resident_pages = 0;
    std::ifstream("/proc/self/statm") >> total_pages >> resident_pages;
    return resident_pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1e6;
#elif defined(__APPLE__)
    mach_task_basic_info info{};
    mach_msg_type_number_t count = MACH_TASK_BASIC_INFO_COUNT;
    task_info(mach_task_self(), MACH_TASK_BASIC_INFO, reinterpret_cast<task_info_t>(&info), &count);
    return static_cast<double>(info.resident_size) / 1e6;
#else
    return 0;
#endif
}

}  // namespace

StopToken::StopToken(double seconds, double megabytes, StopToken* parent)
    : seconds_(seconds), megabytes_(megabytes), parent_(parent) {}

StopReason StopToken::reason() {
    if (reason_ != StopReason::none) return reason_;
    if (parent_ && parent_->stopped()) return parent_->reason();
    const double now = elapsed();
    if (now >= seconds_) {
        settle(StopReason::time_limit);
    } else if (std::isfinite(megabytes_) && now >= next_memory_check_) {
        next_memory_check_ = now + kMemoryCheckSeconds;
        if (resident_megabytes() > megabytes_) run_out_of_memory();
    }
    return reason_;
}

// Another thread's interrupt must not be overwritten.
void StopToken::settle(StopReason reason) {
    StopReason none = StopReason::none;
    reason_.compare_exchange_strong(none, reason);
}

double StopToken::elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
}

double StopToken::remaining() const {
    const double own = std::max(0.0, seconds_ - elapsed());
    return parent_ ? std::min(own, parent_->remaining()) : own;
}

}  // namespace stackroute
