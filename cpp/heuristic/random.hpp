#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace stackroute::heuristic {

// The SplitMix64 generator. The standard distributions differ between libraries, but a seed must fix a plan.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) {}

    // 64 random bits.
    std::uint64_t bits() {
        std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15;
        mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
        return mixed ^ (mixed >> 31);
    }
    // A whole number from 0 to count - 1, and one from `low` to `high`.
    int below(std::size_t count) { return static_cast<int>(((bits() >> 32) * count) >> 32); }
    int between(int low, int high) { return low + below(high - low + 1); }
    // A number in (0, 1], so that it has a logarithm.
    double unit() { return static_cast<double>((bits() >> 11) + 1) * 0x1p-53; }
    // True with this probability.
    bool chance(double probability) { return unit() <= probability; }

    // Puts the items in a random order.
    template <class T>
    void shuffle(std::vector<T>& items) {
        for (std::size_t left = items.size(); left > 1; --left)
            std::swap(items[left - 1], items[below(left)]);
    }

private:
    std::uint64_t state_;
};

}  // namespace stackroute::heuristic
