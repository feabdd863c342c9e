#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace stackroute::labeling {

// The Cholesky factor U of the inner products of some independent vectors, which come and go one by one.
class GramFactor {
public:
    explicit GramFactor(std::size_t most) : stride_(most), entries_(most * most) {}

    // Solves U' x = values in place.
    void solve_lower(std::span<double> values) const {
        for (std::size_t i = 0; i < size_; ++i) {
            const double* own = row(i);
            const double value = values[i] /= own[i];
            for (std::size_t j = i + 1; j < size_; ++j) values[j] -= value * own[j];
        }
    }

    // Solves U x = values in place.
    void solve_upper(std::span<double> values) const {
        for (std::size_t i = size_; i-- > 0;) {
            const double* own = row(i);
            // Separate sums do not wait for each other.
            double sums[4] = {};
            std::size_t j = i + 1;
            for (; j + 4 <= size_; j += 4) {
                for (std::size_t lane = 0; lane < 4; ++lane) sums[lane] += own[j + lane] * values[j + lane];
            }
            for (; j < size_; ++j) sums[0] += own[j] * values[j];
            values[i] = (values[i] - ((sums[0] + sums[1]) + (sums[2] + sums[3]))) / own[i];
        }
    }

    // `column` is the new vector's inner products after `solve_lower`, and `height` its distance from the
    // rest.
    void append(std::span<const double> column, double height) {
        for (std::size_t i = 0; i < size_; ++i) row(i)[size_] = column[i];
        row(size_)[size_] = height;
        ++size_;
    }

    void remove(std::size_t index) {
        for (std::size_t i = 0; i < size_; ++i) {
            const std::size_t first = std::max(i, index + 1);
            std::copy(row(i) + first, row(i) + size_, row(i) + first - 1);
        }
        --size_;
        // Rotations clear what now lies below the diagonal.
        for (std::size_t i = index; i < size_; ++i) {
            double *upper = row(i), *lower = row(i + 1);
            const double length = std::sqrt(upper[i] * upper[i] + lower[i] * lower[i]);
            const double cosine = upper[i] / length, sine = lower[i] / length;
            for (std::size_t j = i; j < size_; ++j) {
                const double above = upper[j], below = lower[j];
                upper[j] = cosine * above + sine * below;
                lower[j] = cosine * below - sine * above;
            }
        }
    }

private:
    double* row(std::size_t index) { return &entries_[index * stride_]; }
    const double* row(std::size_t index) const { return &entries_[index * stride_]; }

    std::size_t stride_, size_ = 0;
    std::vector<double> entries_;
};

}  // namespace stackroute::labeling
