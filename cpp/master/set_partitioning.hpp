#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "common/stop_token.hpp"
#include "model/problem.hpp"

namespace stackroute::master {

// A set partitioning problem whose columns are routes. It has a row for each request, which is covered
// exactly once. A row for each vehicle type and one for the whole fleet follow, covered at most as often as
// `sides` says.
struct Columns {
    int requests;
    std::vector<int> sides;     // by row
    std::vector<double> costs;  // by column
    std::vector<int> starts{0}, entries;

    // A problem without columns. `counts` are by vehicle type.
    Columns(int request_count, std::span<const int> counts, int most_routes);

    int size() const { return static_cast<int>(costs.size()); }
    // The rows that a column covers, and those of them that are requests.
    std::span<const int> rows(int column) const {
        return {entries.data() + starts[column], entries.data() + starts[column + 1]};
    }
    std::span<const int> served(int column) const { return rows(column).subspan(2); }
    // Adds a route of a vehicle type. Nodes that are not pickups are skipped.
    void add(double cost, int vehicle, std::span<const int> nodes);
    // The problem with only these columns.
    Columns only(std::span<const int> kept) const;
};

// What a SetPartitioningSearch looks for, and may spend.
struct PartitionLimits {
    // About how many columns it may look at, in all its runs.
    double work;
    int fewest_routes = 0;
    // Only cheaper partitions are sought.
    double upper_bound = model::kInfinity;
    // No partition may cost less than this plus its positive reduced costs. Each one found then narrows the
    // gap.
    double lower_bound = -model::kInfinity;
};

// Depth-first search for the cheapest partition whose positive reduced costs sum to less than a gap. It
// branches on the request with the fewest columns left. Where the gap is small it takes milliseconds, and a
// MIP solver seconds.
class SetPartitioningSearch {
public:
    // `reduced_costs` are by column. The columns and the token must outlive the search.
    SetPartitioningSearch(const Columns& columns, std::span<const double> reduced_costs,
                          PartitionLimits limits, StopToken& stop);

    // Searches within a gap. Returns false if it was stopped or ran out of work, so that `best` is not
    // proved.
    bool run(double gap);
    // The columns of the cheapest partition of all runs, or none.
    const std::vector<int>& best() const { return best_; }
    // The gap beyond which no partition is cheaper than that one and the upper bound.
    double largest_gap() const { return limits_.upper_bound - limits_.lower_bound; }

private:
    struct Candidate {
        double reduced_cost;
        int column;
    };

    void branch(std::size_t depth, int unserved, double reduced_cost, double cost);
    int scarcest_request(const std::vector<Candidate>& live, double room);
    bool overlap(int one, int other) const;

    const Columns& columns_;
    PartitionLimits limits_;
    StopToken& stop_;
    double gap_ = 0;
    std::int64_t nodes_ = 0;
    const std::size_t words_;
    std::vector<std::uint64_t> masks_;         // by column and word: its requests
    std::vector<Candidate> sorted_;            // all columns, by rising reduced cost
    std::deque<std::vector<Candidate>> live_;  // by depth: those that still fit, in that order
    std::vector<int> room_;                    // by row
    std::vector<int> uses_;                    // by request: its live columns
    std::vector<double> shares_;               // by request: its least share of a live column's reduced cost
    std::vector<int> chosen_, best_;
};

}  // namespace stackroute::master
