#pragma once

#include <algorithm>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "common/matrix.hpp"

namespace stackroute::master {

using Path = std::vector<int>;

// The master's rows, for computing the coefficients of routes. The first rows cover the requests.
class RowTable {
public:
    RowTable(int requests, int nodes)
        : requests_(requests), nodes_(nodes), rows_(requests), remembering_(requests) {}

    // Adds a row that counts the uses of some arcs, each given as `tail * nodes + head`.
    void add_arc_row(const std::vector<std::int64_t>& arcs) {
        for (const auto arc : arcs) arc_rows_[arc].push_back(rows_);
        ++rows_;
    }

    // Adds a limited-memory subset row.
    void add_subset_row(const std::vector<int>& members, const std::vector<int>& remembered) {
        for (const int request : remembered) {
            remembering_[request].push_back({rows_, std::ranges::count(members, request) > 0});
        }
        ++rows_;
    }

    // A matrix with the coefficients of each route as one of its rows.
    DenseMatrix<double> coefficients(const std::vector<Path>& routes) const {
        DenseMatrix<double> matrix{routes.size(), rows_, std::vector<double>(routes.size() * rows_)};
        // For each row, the number of the pickup after which its count was last odd.
        std::vector<std::int64_t> odd_after(rows_, -1);
        std::int64_t pickups = 0;
        double* column = matrix.values.data();
        for (const Path& route : routes) {
            ++pickups;
            for (std::size_t position = 1; position < route.size(); ++position) {
                const int node = route[position];
                if (const auto found = arc_rows_.find(route[position - 1] * nodes_ + node);
                    found != arc_rows_.end()) {
                    for (const std::size_t row : found->second) ++column[row];
                }
                if (node >= requests_) continue;
                ++column[node];
                ++pickups;
                for (const auto& [row, is_member] : remembering_[node]) {
                    const bool odd = odd_after[row] == pickups - 1;
                    if (odd && is_member) ++column[row];
                    if (odd != is_member) odd_after[row] = pickups;
                }
            }
            column += rows_;
        }
        return matrix;
    }

private:
    int requests_;
    std::int64_t nodes_;
    std::size_t rows_;
    std::unordered_map<std::int64_t, std::vector<std::size_t>> arc_rows_;
    std::vector<std::vector<std::pair<std::size_t, bool>>> remembering_;
};

}  // namespace stackroute::master
