#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace stackroute::heuristic {

// SplitMix64. The standard distributions differ between libraries, and a seed must mean one plan.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) {}

    std::uint64_t bits() {
        std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15;
        mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
        return mixed ^ (mixed >> 31);
    }
    int below(std::size_t count) { return static_cast<int>(((bits() >> 32) * count) >> 32); }
    int between(int low, int high) { return low + below(high - low + 1); }
    // In (0, 1], so that it has a logarithm.
    double unit() { return static_cast<double>((bits() >> 11) + 1) * 0x1p-53; }
    bool chance(double probability) { return unit() <= probability; }

    template <class T>
    void shuffle(std::vector<T>& items) {
        for (std::size_t left = items.size(); left > 1; --left)
            std::swap(items[left - 1], items[below(left)]);
    }

private:
    std::uint64_t state_;
};

}  // namespace stackroute::heuristic
