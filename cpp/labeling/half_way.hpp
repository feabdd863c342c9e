#pragma once

#include <atomic>
#include <future>

#include "labeling/sweep.hpp"

namespace stackroute::labeling {

// Advances two directions until they pass each other. The one with less to do gets further.
template <class Rule>
void meet_half_way(Sweep<Rule>& ahead, Sweep<Rule>& behind, bool two_threads) {
    constexpr std::size_t stride = 128;
    // The source is on no shelf, so it must be extended even if the other direction is done at once.
    ahead.advance(1);
    if (two_threads) {
        std::atomic<double> times[2] = {ahead.time(), behind.time()};
        const auto run = [&](Sweep<Rule>& sweep, Direction direction) {
            try {
                while (times[forward] + times[backward] <= 0) {
                    sweep.advance(stride);
                    times[direction] = sweep.time();
                }
            } catch (...) {
                times[direction] = unlimited;
                throw;
            }
        };
        auto other = std::async(std::launch::async, [&] { run(behind, backward); });
        run(ahead, forward);
        other.get();
    }
    while (ahead.time() + behind.time() <= 0)
        (ahead.effort() <= behind.effort() ? ahead : behind).advance(stride);
    // A route's first label past the half-way point is the one that finds its backward partner.
    ahead.finish(false);
}

}  // namespace stackroute::labeling
