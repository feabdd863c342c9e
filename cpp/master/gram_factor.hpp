#pragma once

#include <span>
#include <vector>

namespace stackroute::master {

// The Cholesky factor U of the Gram matrix of some independent vectors, updated as one is added or removed.
class GramFactor {
public:
    explicit GramFactor(std::size_t most) : stride_(most), entries_(most * most) {}

    // Solves U' x = values in place.
    void solve_lower(std::span<double> values) const;
    // Solves U x = values in place.
    void solve_upper(std::span<double> values) const;

    // Adds a vector, given by its inner products after `solve_lower` and its distance from the others' span.
    void append(std::span<const double> column, double height);
    // Removes a vector.
    void remove(std::size_t index);

private:
    double* row(std::size_t index) { return &entries_[index * stride_]; }

    std::size_t stride_, size_ = 0;
    std::vector<double> entries_;
};

}  // namespace stackroute::master
