#pragma once

#include <cstddef>
#include <vector>

namespace stackroute {

// A dense matrix, stored row by row.
template <class T>
struct DenseMatrix {
    std::size_t rows = 0, columns = 0;
    std::vector<T> values;

    T operator()(std::size_t row, std::size_t column) const { return values[row * columns + column]; }
};

}  // namespace stackroute
