#include "master/gram_factor.hpp"

#include <algorithm>
#include <cmath>

#include "common/vectorised.hpp"

namespace stackroute::master {
namespace {

STACKROUTE_VECTORISED void substitute_forward(const double* row, std::size_t stride, std::size_t size,
                                              double* __restrict values) {
    for (std::size_t i = 0; i < size; ++i, row += stride) {
        const double value = values[i] /= row[i];
        for (std::size_t j = i + 1; j < size; ++j) values[j] -= value * row[j];
    }
}

STACKROUTE_VECTORISED void substitute_backward(const double* rows, std::size_t stride, std::size_t size,
                                               double* __restrict values) {
    constexpr std::size_t lanes = 8;
    for (std::size_t i = size; i-- > 0;) {
        const double* row = rows + i * stride;
        // Separate sums do not wait for each other. The values that were solved last are read last.
        double sums[lanes] = {};
        std::size_t end = size;
        for (; end > i + lanes; end -= lanes) {
            for (std::size_t lane = 0; lane < lanes; ++lane)
                sums[lane] += row[end - lanes + lane] * values[end - lanes + lane];
        }
        double rest = values[i];
        for (const double sum : sums) rest -= sum;
        while (--end > i) rest -= row[end] * values[end];
        values[i] = rest / row[i];
    }
}

// Rotates two rows so that the lower starts with 0.
STACKROUTE_VECTORISED void rotate(double* __restrict upper, double* __restrict lower, std::size_t size) {
    const double length = std::sqrt(upper[0] * upper[0] + lower[0] * lower[0]);
    const double cosine = upper[0] / length, sine = lower[0] / length;
    for (std::size_t j = 0; j < size; ++j) {
        const double above = upper[j], below = lower[j];
        upper[j] = cosine * above + sine * below;
        lower[j] = cosine * below - sine * above;
    }
}

}  // namespace

void GramFactor::solve_lower(std::span<double> values) const {
    substitute_forward(entries_.data(), stride_, size_, values.data());
}

void GramFactor::solve_upper(std::span<double> values) const {
    substitute_backward(entries_.data(), stride_, size_, values.data());
}

void GramFactor::append(std::span<const double> column, double height) {
    for (std::size_t i = 0; i < size_; ++i) row(i)[size_] = column[i];
    row(size_)[size_] = height;
    ++size_;
}

void GramFactor::remove(std::size_t index) {
    for (std::size_t i = 0; i < size_; ++i) {
        const std::size_t first = std::max(i, index + 1);
        std::copy(row(i) + first, row(i) + size_, row(i) + first - 1);
    }
    --size_;
    for (std::size_t i = index; i < size_; ++i) rotate(row(i) + i, row(i + 1) + i, size_ - i);
}

}  // namespace stackroute::master
