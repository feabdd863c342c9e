#pragma once

#include <bit>
#include <cstdint>

namespace stackroute::hold_search {

// Node 0 is the start, 1..n the pickups, n+1..2n the deliveries and 2n+1 the end.
// An item has the number of its pickup, so one kind of mask serves for both.
using Mask = std::uint64_t;
constexpr int kMaxNodes = 64;
constexpr int kMaxRequests = 31;

// Loads are also measured in whole shares of a limit, rounded down. Any sum of them fits 16 bits.
constexpr int kShareBits = 10;
constexpr int kShares = 1 << kShareBits;

constexpr Mask bit(int index) { return Mask{1} << index; }
constexpr bool has(Mask mask, int index) { return mask >> index & 1; }
constexpr Mask first_stops(int count) { return bit(count + 1) - 2; }

template <typename Action>
void for_each(Mask mask, Action action) {
    for (; mask; mask &= mask - 1) action(std::countr_zero(mask));
}

}  // namespace stackroute::hold_search
