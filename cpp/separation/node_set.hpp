#pragma once

#include <array>
#include <bit>
#include <compare>
#include <cstdint>
#include <initializer_list>

namespace stackroute {

// A set of graph nodes, or of items named by their pickup nodes.
class NodeSet {
    static constexpr int kWords = 4;

public:
    static constexpr int kCapacity = 64 * kWords;

    NodeSet() = default;
    NodeSet(std::initializer_list<int> nodes) {
        for (int node : nodes) insert(node);
    }

    bool contains(int node) const { return words_[node >> 6] >> (node & 63) & 1; }
    void insert(int node) { words_[node >> 6] |= std::uint64_t{1} << (node & 63); }
    void erase(int node) { words_[node >> 6] &= ~(std::uint64_t{1} << (node & 63)); }
    bool empty() const { return !(words_[0] | words_[1] | words_[2] | words_[3]); }

    int size() const {
        int count = 0;
        for (std::uint64_t word : words_) count += word ? std::popcount(word) : 0;
        return count;
    }

    NodeSet operator|(NodeSet other) const {
        for (int i = 0; i < kWords; ++i) other.words_[i] |= words_[i];
        return other;
    }
    NodeSet operator&(NodeSet other) const {
        for (int i = 0; i < kWords; ++i) other.words_[i] &= words_[i];
        return other;
    }
    NodeSet operator-(NodeSet other) const {
        for (int i = 0; i < kWords; ++i) other.words_[i] = words_[i] & ~other.words_[i];
        return other;
    }
    NodeSet& operator|=(const NodeSet& other) { return *this = *this | other; }
    auto operator<=>(const NodeSet&) const = default;

    class Iterator {
    public:
        explicit Iterator(const NodeSet& set) : set_(set), rest_(set.words_[0]) { skip_empty_words(); }
        int operator*() const { return 64 * word_ + std::countr_zero(rest_); }
        void operator++() {
            rest_ &= rest_ - 1;
            skip_empty_words();
        }
        bool operator!=(std::nullptr_t) const { return rest_ != 0; }

    private:
        void skip_empty_words() {
            while (!rest_ && word_ + 1 < kWords) rest_ = set_.words_[++word_];
        }
        const NodeSet& set_;
        std::uint64_t rest_;
        int word_ = 0;
    };
    Iterator begin() const { return Iterator(*this); }
    std::nullptr_t end() const { return nullptr; }

private:
    std::array<std::uint64_t, kWords> words_{};
};

}  // namespace stackroute
