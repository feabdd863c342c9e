#pragma once

#include <array>
#include <bit>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <initializer_list>

namespace stackroute::model {

// A set of the numbers 0 to Bits - 1. Unlike std::bitset, it is ordered and lists its members quickly.
template <int Bits>
struct BitSet {
    static constexpr int kCapacity = Bits, kWords = (Bits + 63) / 64;

    // Number i is bit i % 64 of word i / 64.
    std::array<std::uint64_t, kWords> words{};

    BitSet() = default;
    constexpr BitSet(std::initializer_list<int> members) {
        for (int member : members) insert(member);
    }
    // The set of the numbers from 0 to count - 1.
    static constexpr BitSet first(int count) {
        BitSet set;
        for (int i = 0; i < kWords; ++i, count -= 64) {
            set.words[i] = count >= 64 ? ~std::uint64_t{0} : count > 0 ? bit(count) - 1 : 0;
        }
        return set;
    }
    // The set of the numbers from 0 to count - 1 that pass a test.
    static constexpr BitSet where(int count, auto test) {
        BitSet set;
        for (int member = 0; member < count; ++member) {
            if (test(member)) set.insert(member);
        }
        return set;
    }
    // The set whose members are the bits of one word.
    static constexpr BitSet from_word(std::uint64_t word) {
        BitSet set;
        set.words[0] = word;
        return set;
    }

    constexpr bool contains(int member) const {
        // Without a variable index, a small set can stay in registers.
        if constexpr (kWords <= 2) return (member < 64 ? words[0] : words[kWords - 1]) >> (member & 63) & 1;
        return words[member >> 6] >> (member & 63) & 1;
    }
    constexpr void insert(int member) {
        change(member, [](std::uint64_t word, std::uint64_t mask) { return word | mask; });
    }
    constexpr void erase(int member) {
        change(member, [](std::uint64_t word, std::uint64_t mask) { return word & ~mask; });
    }
    // A copy with one more member.
    constexpr BitSet with(int member) const {
        BitSet set = *this;
        set.insert(member);
        return set;
    }
    // A copy with one member fewer.
    constexpr BitSet without(int member) const {
        BitSet set = *this;
        set.erase(member);
        return set;
    }

    constexpr bool empty() const {
        std::uint64_t any = 0;
        for (std::uint64_t word : words) any |= word;
        return !any;
    }
    constexpr int size() const {
        int count = 0;
        for (std::uint64_t word : words) count += word ? std::popcount(word) : 0;
        return count;
    }
    // A hash of 32 bits, of which the low ones are well mixed.
    constexpr std::size_t hash() const {
        std::uint64_t rest = 0;
        for (int i = 1; i < kWords; ++i) rest = (rest ^ words[i]) * 0xD6E8FEB86659FD93;
        return (words[0] ^ words[0] >> 32 ^ rest) * 0x9E3779B97F4A7C15 >> 32;
    }

    // Union, intersection, symmetric difference and difference.
    constexpr BitSet operator|(BitSet other) const {
        for (int i = 0; i < kWords; ++i) other.words[i] |= words[i];
        return other;
    }
    constexpr BitSet operator&(BitSet other) const {
        for (int i = 0; i < kWords; ++i) other.words[i] &= words[i];
        return other;
    }
    constexpr BitSet operator^(BitSet other) const {
        for (int i = 0; i < kWords; ++i) other.words[i] ^= words[i];
        return other;
    }
    constexpr BitSet operator-(BitSet other) const {
        for (int i = 0; i < kWords; ++i) other.words[i] = words[i] & ~other.words[i];
        return other;
    }
    constexpr BitSet& operator|=(const BitSet& other) { return *this = *this | other; }

    // The set with every member raised, or lowered, by `offset`. Those that fall outside are lost.
    constexpr BitSet operator<<(int offset) const
        requires(kWords == 1)
    {
        return from_word(words[0] << offset);
    }
    constexpr BitSet operator>>(int offset) const
        requires(kWords == 1)
    {
        return from_word(words[0] >> offset);
    }

    // Sets compare as their words do, beginning with the first.
    constexpr bool operator==(const BitSet& other) const { return (*this ^ other).empty(); }
    constexpr std::strong_ordering operator<=>(const BitSet& other) const {
        int i = 0;
        while (i + 1 < kWords && words[i] == other.words[i]) ++i;
        return words[i] <=> other.words[i];
    }

    // Calls `visit` on each member in rising order. In an inner loop it is quicker than a range-for.
    template <class Visit>
    constexpr void for_each(Visit visit) const {
        for (int i = 0; i < kWords; ++i) {
            for (auto rest = words[i]; rest; rest &= rest - 1) visit(64 * i + std::countr_zero(rest));
        }
    }

    // Lists the members in rising order. The set must outlive it.
    class Iterator {
    public:
        explicit Iterator(const BitSet& set) : set_(set), rest_(set.words[0]) { skip_empty_words(); }
        int operator*() const { return 64 * word_ + std::countr_zero(rest_); }
        void operator++() {
            rest_ &= rest_ - 1;
            skip_empty_words();
        }
        bool operator!=(std::nullptr_t) const { return rest_ != 0; }

    private:
        void skip_empty_words() {
            while (!rest_ && word_ + 1 < kWords) rest_ = set_.words[++word_];
        }
        const BitSet& set_;
        std::uint64_t rest_;
        int word_ = 0;
    };
    Iterator begin() const { return Iterator(*this); }
    std::nullptr_t end() const { return nullptr; }

private:
    static constexpr std::uint64_t bit(int member) { return std::uint64_t{1} << (member & 63); }

    constexpr void change(int member, auto apply) {
        if constexpr (kWords == 1) {
            words[0] = apply(words[0], bit(member));
        } else if constexpr (kWords == 2) {
            words = {apply(words[0], member < 64 ? bit(member) : 0),
                     apply(words[1], member < 64 ? 0 : bit(member))};
        } else {
            words[member >> 6] = apply(words[member >> 6], bit(member));
        }
    }
};

}  // namespace stackroute::model
