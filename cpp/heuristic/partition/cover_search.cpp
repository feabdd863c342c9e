#include "heuristic/partition/cover_search.hpp"

#include <algorithm>

namespace stackroute::heuristic {
namespace {

// A smaller gain is rounding.
constexpr double kLeastGain = 1e-9;
// A search that cannot finish should have seen the likeliest solutions, so it widens in these shares of the
// gap.
constexpr double kWidths[] = {0.1, 0.2, 0.35, 0.5, 0.7, 1};
// With more routes the search could not finish, and its recursion would be deep.
constexpr std::size_t kDeepest = 200;

}  // namespace

CoverSearch::CoverSearch(const Columns& columns, const LagrangianBound& pricing, double known,
                         StopToken& stop)
    : columns_(columns),
      pricing_(pricing),
      stop_(stop),
      known_(known * (1 - kLeastGain)),
      words_((columns.requests + 63) / 64),
      masks_(words_ * columns.size()),
      room_(columns.sides),
      counts_(columns.sides.size()),
      live_(1) {
    for (int column = 0; column < columns.size(); ++column) {
        for (const int row : columns.rows(column)) {
            if (row < columns.requests) masks_[column * words_ + row / 64] |= std::uint64_t{1} << row % 64;
        }
    }
}

bool CoverSearch::run(double work) {
    work_ = work;
    const double whole = known_ - pricing_.bound;
    const std::vector<int> order = pricing_.cheapest(columns_.size());
    for (const double share : kWidths) {
        width_ = share * whole;
        live_[0].clear();
        for (const int column : order) {
            const double reduced = std::max(0.0, pricing_.reduced[column]);
            if (reduced < gap()) live_[0].push_back({reduced, column});
        }
        branch(0, columns_.requests, 0, 0);
        if (work_ <= 0 || width_ >= known_ - pricing_.bound) break;
    }
    return work_ > 0;
}

void CoverSearch::branch(std::size_t depth, int uncovered, double reduced, double cost) {
    if (uncovered == 0) {
        if (cost < known_) known_ = cost * (1 - kLeastGain), best_ = chosen_;
        return;
    }
    if (depth > kDeepest || (++nodes_ % 64 == 0 && stop_.stopped())) work_ = 0;
    if (live_.size() == depth + 1) live_.emplace_back();
    const std::vector<Candidate>& live = live_[depth];
    const int request = scarcest_request(live);
    if (request < 0) return;
    for (const auto& [price, column] : live) {
        if (work_ <= 0 || reduced + price >= gap()) return;
        if (!(masks_[column * words_ + request / 64] >> request % 64 & 1)) continue;
        const auto rows = columns_.rows(column);
        int covered = 0;
        bool fits = true;
        for (const int row : rows) covered += row < columns_.requests, fits &= --room_[row] >= 0;
        if (fits) {
            std::vector<Candidate>& next = live_[depth + 1];
            next.clear();
            const double left = gap() - reduced - price;
            auto other = live.begin();
            for (; other != live.end() && other->reduced < left; ++other) {
                if (!overlap(column, other->column)) next.push_back(*other);
            }
            work_ -= static_cast<double>(other - live.begin() + 2 * next.size() + columns_.requests / 8 + 1);
            chosen_.push_back(column);
            branch(depth + 1, uncovered - covered, reduced + price, cost + columns_.costs[column]);
            chosen_.pop_back();
        }
        for (const int row : rows) ++room_[row];
    }
}

// Negative if some request has no column left.
int CoverSearch::scarcest_request(const std::vector<Candidate>& live) {
    std::ranges::fill(counts_, 0);
    for (const Candidate& candidate : live) {
        for (const int row : columns_.rows(candidate.column)) ++counts_[row];
    }
    int scarcest = -1;
    for (int request = 0; request < columns_.requests; ++request) {
        if (room_[request] == 0) continue;
        if (counts_[request] == 0) return -1;
        if (scarcest < 0 || counts_[request] < counts_[scarcest]) scarcest = request;
    }
    return scarcest;
}

bool CoverSearch::overlap(int one, int other) const {
    std::uint64_t shared = 0;
    for (std::size_t word = 0; word < words_; ++word)
        shared |= masks_[one * words_ + word] & masks_[other * words_ + word];
    return shared != 0;
}

}  // namespace stackroute::heuristic
