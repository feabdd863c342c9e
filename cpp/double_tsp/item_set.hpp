#pragma once

#include <array>

#include "model/bit_set.hpp"

namespace stackroute::double_tsp {

// A position in a tour must fit in a signed byte.
inline constexpr int kMaxItems = 127;

// A set of items, which have the numbers of their requests.
using ItemSet = model::BitSet<kMaxItems>;

// Writes the members of a set to `items`, and returns their number.
inline int list_members(ItemSet set, std::array<int, kMaxItems>& items) {
    int count = 0;
    set.for_each([&](int item) { items[count++] = item; });
    return count;
}

}  // namespace stackroute::double_tsp
