#pragma once

#include "model/bit_set.hpp"

namespace stackroute::dp {

// The nodes are those of model::Problem: n pickups, n deliveries, the start and the end.
constexpr int kMaxNodes = 64;
constexpr int kMaxRequests = (kMaxNodes - 2) / 2;

// A set of stops. An item has the number of its pickup, so it also serves as a set of items.
using StopSet = model::BitSet<kMaxNodes>;

// A scaled load is a load in units of 1 / kLoadScale of its limit, rounded down. Any sum of them fits 16
// bits.
constexpr int kLoadScaleBits = 10;
constexpr int kLoadScale = 1 << kLoadScaleBits;

}  // namespace stackroute::dp
