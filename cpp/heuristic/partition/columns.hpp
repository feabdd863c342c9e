#pragma once

#include <span>
#include <vector>

namespace stackroute::heuristic {

// A set partitioning problem. Each of the first `requests` rows is covered once, and each later row at
// most as often as its side says.
struct Columns {
    int requests = 0;
    std::vector<int> sides;     // by row
    std::vector<double> costs;  // by column
    std::vector<int> starts{0}, entries;

    int size() const { return static_cast<int>(costs.size()); }
    std::span<const int> rows(int column) const {
        return {entries.data() + starts[column], entries.data() + starts[column + 1]};
    }
    void add(double cost, std::span<const int> covered) {
        costs.push_back(cost);
        entries.insert(entries.end(), covered.begin(), covered.end());
        starts.push_back(static_cast<int>(entries.size()));
    }
    Columns only(std::span<const int> kept) const {
        Columns part;
        part.requests = requests, part.sides = sides;
        for (const int column : kept) part.add(costs[column], rows(column));
        return part;
    }
};

}  // namespace stackroute::heuristic
