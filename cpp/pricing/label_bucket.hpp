#pragma once

#include <bit>
#include <vector>

#include "pricing/network.hpp"

namespace stackroute::pricing {

// The labels kept at one vertex, the cheapest last, with all that dominance reads side by side.
class LabelBucket {
public:
    // A view of one label's cost, number, hold shape, and ng and cut state.
    struct Entry {
        const Word* words;

        double cost() const { return std::bit_cast<double>(words[0]); }
        int label() const { return static_cast<int>(words[1] >> 32); }
        std::uint32_t shape() const { return static_cast<std::uint32_t>(words[1]); }
        const Word* ng_and_cuts() const { return words + 2; }
    };

    LabelBucket(int at, std::size_t state_words) : vertex(at), stride_(state_words + 2) {
        words_.reserve(4 * stride_);
    }

    // Inserts a label at its place in the order of cost.
    void add(double cost, int label, std::uint32_t shape, const Word* ng_and_cuts) {
        std::size_t place = words_.size();
        while (place > 0 && Entry{&words_[place - stride_]}.cost() < cost) place -= stride_;
        const auto entry = words_.insert(words_.begin() + static_cast<std::ptrdiff_t>(place), stride_, 0);
        entry[0] = std::bit_cast<Word>(cost);
        entry[1] = static_cast<Word>(label) << 32 | shape;
        std::copy_n(ng_and_cuts, stride_ - 2, entry + 2);
    }

    // Whether `test` holds for an entry that costs at most `most`, which it may lower. The cheapest come
    // first.
    template <class Test>
    bool any_of(const double& most, Test test) const {
        for (const Word* next = words_.data() + words_.size(); next != words_.data();) {
            const Entry entry{next -= stride_};
            if (entry.cost() > most) return false;
            if (test(entry)) return true;
        }
        return false;
    }

    // The cost of the `rank`-th cheapest label, counted from 1.
    double cost(std::size_t rank) const {
        return rank * stride_ > words_.size() ? kInfinity
                                              : Entry{&words_[words_.size() - rank * stride_]}.cost();
    }

    int vertex;

private:
    std::size_t stride_;
    std::vector<Word> words_;
};

}  // namespace stackroute::pricing
