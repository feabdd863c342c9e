#pragma once

#include <atomic>
#include <future>

#include "pricing/labeling.hpp"

namespace stackroute::pricing {

// Bidirectional labeling with a dynamic half-way point. Advances both directions until their times cross, and
// returns the number of threads that it ran on. The direction with less to do gets further.
template <class Rule>
int meet_half_way(Labeling<Rule>& ahead, Labeling<Rule>& behind, bool two_threads) {
    constexpr std::size_t stride = 128;
    // The source has no backward label to join, so it must be extended even if the other direction is done at
    // once.
    ahead.advance(1);
    int threads = 1;
    if (two_threads) {
        std::atomic<double> times[2] = {ahead.time(), behind.time()};
        const auto run = [&](Labeling<Rule>& labeling, Direction direction) {
            try {
                while (times[forward] + times[backward] <= 0) {
                    labeling.advance(stride);
                    times[direction] = labeling.time();
                }
            } catch (...) {
                times[direction] = kInfinity;
                throw;
            }
        };
        auto other = std::async(std::launch::async, [&] { run(behind, backward); });
        run(ahead, forward);
        other.get();
        ++threads;
    }
    while (ahead.time() + behind.time() <= 0)
        (ahead.popped() <= behind.popped() ? ahead : behind).advance(stride);
    // A route's first label past the half-way point is the one that finds its backward partner.
    ahead.finish(false);
    return threads;
}

}  // namespace stackroute::pricing
