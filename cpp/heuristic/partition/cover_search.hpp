#pragma once

#include <cstdint>
#include <deque>

#include "heuristic/partition/lagrangian.hpp"

namespace stackroute::heuristic {

// Depth-first search for the cheapest partition. It branches on the request with the fewest columns left,
// and drops each column whose reduced cost no longer fits between the bound and the best solution.
class CoverSearch {
public:
    CoverSearch(const Columns& columns, const LagrangianBound& pricing, double known, StopToken& stop);

    // Looks at about `work` columns. True if nothing cheaper than `best` or the known cost is left.
    bool run(double work);
    // Empty unless it is cheaper than the known cost.
    const std::vector<int>& best() const { return best_; }

private:
    struct Candidate {
        double reduced;
        int column;
    };

    void branch(std::size_t depth, int uncovered, double reduced, double cost);
    int scarcest_request(const std::vector<Candidate>& live);
    bool overlap(int one, int other) const;
    double gap() const { return std::min(width_, known_ - pricing_.bound); }

    const Columns& columns_;
    const LagrangianBound& pricing_;
    StopToken& stop_;
    double known_, width_ = 0, work_ = 0;
    std::int64_t nodes_ = 0;
    const std::size_t words_;
    std::vector<std::uint64_t> masks_;         // by column and word: its requests
    std::vector<int> room_, counts_;           // by row
    std::deque<std::vector<Candidate>> live_;  // by depth, cheapest first
    std::vector<int> chosen_, best_;
};

}  // namespace stackroute::heuristic
