#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace stackroute::double_tsp {

// The number of outer tours in a block. Vector instructions process them together, one in each lane.
inline constexpr int kLanes = 64;

// One byte for each tour of a block.
struct alignas(64) Lanes : std::array<std::int8_t, kLanes> {};

// Outer tours in blocks of kLanes, stored by the rank (position) of each item. The more alike the tours of a
// block are, the more of the inner search they share.
class Batch {
public:
    explicit Batch(int n) : n_(n) {}

    // The number of tours.
    int size() const { return static_cast<int>(lengths_.size()); }
    // The length of each tour.
    const std::vector<double>& lengths() const { return lengths_; }
    // For each item, its position in each tour of the block.
    const Lanes* ranks(int block) const { return &ranks_[block * n_]; }
    // Removes the tours, and keeps the memory.
    void clear() { lengths_.clear(); }

    // Appends a tour.
    void add(const std::vector<int>& tour, double length) {
        const int n = n_, block = size() / kLanes, lane = size() % kLanes;
        if (std::ssize(ranks_) == block * n) ranks_.resize((block + 1) * n);
        Lanes* ranks = &ranks_[block * n];
        std::int8_t rank = 0;
        for (int item : tour) ranks[item][lane] = rank++;
        lengths_.push_back(length);
    }

    // Returns the tour with this index.
    std::vector<int> tour(int index) const {
        std::vector<int> tour(n_);
        for (int item = 0; item < n_; ++item) tour[ranks(index / kLanes)[item][index % kLanes]] = item;
        return tour;
    }

private:
    int n_;
    std::vector<double> lengths_;
    std::vector<Lanes> ranks_;
};

}  // namespace stackroute::double_tsp
