#pragma once

#include <array>
#include <bit>
#include <compare>
#include <cstddef>
#include <cstdint>

namespace stackroute::double_tour {

// Ranks must fit in a signed byte.
inline constexpr int kMaxItems = 127;

// The items that a tour has yet to visit.
struct ItemSet {
    std::uint64_t low = 0, high = 0;

    static ItemSet all(int count) {
        ItemSet set;
        for (int item = 0; item < count; ++item) set = set.toggled(item);
        return set;
    }

    ItemSet toggled(int item) const {
        const std::uint64_t bit = std::uint64_t{1} << (item & 63);
        return item < 64 ? ItemSet{low ^ bit, high} : ItemSet{low, high ^ bit};
    }

    bool contains(int item) const { return (item < 64 ? low : high) >> (item & 63) & 1; }
    int size() const { return std::popcount(low) + std::popcount(high); }
    std::size_t hash() const {
        return (low ^ low >> 32 ^ high * 0xD6E8FEB86659FD93) * 0x9E3779B97F4A7C15 >> 32;
    }
    ItemSet operator&(ItemSet other) const { return {low & other.low, high & other.high}; }
    ItemSet without(ItemSet other) const { return {low & ~other.low, high & ~other.high}; }
    auto operator<=>(const ItemSet&) const = default;

    template <class Visit>
    void for_each(Visit visit) const {
        for (auto bits = low; bits; bits &= bits - 1) visit(std::countr_zero(bits));
        for (auto bits = high; bits; bits &= bits - 1) visit(64 + std::countr_zero(bits));
    }

    // Writes the members to `items` and returns their number.
    int list(std::array<int, kMaxItems>& items) const {
        int count = 0;
        for_each([&](int item) { items[count++] = item; });
        return count;
    }
};

}  // namespace stackroute::double_tour
