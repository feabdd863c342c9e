#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "pricing/network.hpp"

namespace stackroute::pricing {

// A hash with one more word mixed in.
inline Word mixed(Word hash, Word word) {
    hash = (hash ^ word) * 0x9E3779B97F4A7C15ULL;
    return hash ^ (hash >> 29);
}

// A hash table that numbers sequences of words in the order in which they are first seen.
class WordTable {
public:
    // The number of sequences, where one begins among all words, and the number of those.
    int size() const { return static_cast<int>(offsets_.size()) - 1; }
    std::size_t offset(int id) const { return offsets_[id]; }
    std::size_t words() const { return words_.size(); }

    // The sequence with this number. It is valid until the next insertion.
    std::span<const Word> operator[](int id) const {
        return {words_.data() + offsets_[id], words_.data() + offsets_[id + 1]};
    }

    // The number of `key`, which must not point into the table, and whether it is new.
    std::pair<int, bool> insert(std::span<const Word> key) {
        if (2 * offsets_.size() > slots_.size()) grow();
        Word hash = 0x243F6A8885A308D3ULL;
        for (const Word word : key) hash = mixed(hash, word);
        const auto tag = static_cast<std::uint32_t>(hash >> 32);
        const std::size_t mask = slots_.size() - 1;
        std::size_t place = tag & mask;
        for (; slots_[place].id >= 0; place = (place + 1) & mask) {
            const Slot slot = slots_[place];
            if (slot.tag == tag &&
                std::ranges::equal((*this)[slot.id], key, [](Word a, Word b) { return a == b; }))
                return {slot.id, false};
        }
        slots_[place] = {tag, size()};
        words_.insert(words_.end(), key.begin(), key.end());
        offsets_.push_back(words_.size());
        return {size() - 1, true};
    }

    // The same for a pair of numbers.
    std::pair<int, bool> insert(int first, int second) {
        const Word key = static_cast<Word>(first) << 32 | static_cast<std::uint32_t>(second);
        return insert({&key, 1});
    }

private:
    struct Slot {
        std::uint32_t tag = 0;
        int id = -1;
    };

    void grow() {
        std::vector<Slot> larger(std::max<std::size_t>(64, 2 * slots_.size()));
        const std::size_t mask = larger.size() - 1;
        for (const Slot slot : slots_) {
            if (slot.id < 0) continue;
            std::size_t place = slot.tag & mask;
            while (larger[place].id >= 0) place = (place + 1) & mask;
            larger[place] = slot;
        }
        slots_ = std::move(larger);
    }

    std::vector<Word> words_;
    std::vector<std::size_t> offsets_{0};
    std::vector<Slot> slots_;
};

}  // namespace stackroute::pricing
