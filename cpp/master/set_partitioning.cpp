#include "master/set_partitioning.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>

namespace stackroute::master {
namespace {

using Word = std::uint64_t;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

class Search {
public:
    Search(const std::vector<std::vector<PartitionColumn>>& routes_by_kind, PartitionLimits limits,
           StopToken& stop)
        : limits_(std::move(limits)),
          stop_(stop),
          width_((limits_.requests + 63) / 64),
          served_(limits_.requests),
          uses_(limits_.requests),
          shares_(limits_.requests) {
        for (int kind = 0; kind < std::ssize(routes_by_kind); ++kind) {
            for (int index = 0; index < std::ssize(routes_by_kind[kind]); ++index) {
                const auto& [requests, cost, reduced_cost] = routes_by_kind[kind][index];
                columns_.push_back({cost, reduced_cost, kind, index, requests});
            }
        }
        std::ranges::stable_sort(columns_, {}, &Column::reduced_cost);
        sets_.resize(columns_.size() * width_);
        for (std::size_t column = 0; column < columns_.size(); ++column) {
            open_.push_back(static_cast<int>(column));
            for (const int request : columns_[column].requests)
                sets_[column * width_ + request / 64] |= Word{1} << request % 64;
        }
    }

    std::vector<std::pair<int, int>> run() {
        search(0, limits_.requests, limits_.gap, 0);
        return best_;
    }

private:
    struct Column {
        double cost, reduced_cost;
        int kind, index;
        std::vector<int> requests;
    };

    // The columns that still fit are `open_` from `first` on.
    void search(std::size_t first, std::size_t unserved, double room, double cost) {
        if (unserved == 0 && std::ssize(chosen_) >= limits_.fewest_routes && cost < least_cost_) {
            least_cost_ = cost;
            best_ = chosen_;
        }
        if (unserved == 0 || std::ssize(chosen_) == limits_.most_routes) return;
        const std::size_t last = open_.size();
        const int request = scarcest(std::span(open_).subspan(first), room);
        for (std::size_t place = first; request >= 0 && place < last; ++place) {
            const int taken = open_[place];
            const Column& column = columns_[taken];
            if (!(sets_[taken * width_ + request / 64] >> request % 64 & 1) ||
                limits_.counts[column.kind] == 0)
                continue;
            const double left = room - column.reduced_cost;
            std::size_t other = first;
            for (; other < last && columns_[open_[other]].reduced_cost < left; ++other) {
                if (disjoint(taken, open_[other])) open_.push_back(int{open_[other]});
            }
            spend(other - first + 1);
            chosen_.emplace_back(column.kind, column.index);
            mark(column, true);
            search(last, unserved - column.requests.size(), left, cost + column.cost);
            mark(column, false);
            chosen_.pop_back();
            open_.resize(last);
        }
    }

    // The request with the fewest columns, or -1 if the requests' cheapest shares already fill the room.
    int scarcest(std::span<const int> columns, double room) {
        std::ranges::fill(uses_, 0);
        std::ranges::fill(shares_, kInfinity);
        for (const int index : columns) {
            const Column& column = columns_[index];
            const double share = column.reduced_cost / static_cast<double>(column.requests.size());
            for (const int request : column.requests) {
                ++uses_[request];
                shares_[request] = std::min(shares_[request], share);
            }
        }
        spend(2 * columns.size() + uses_.size() / 4);
        int found = -1;
        for (int request = 0; request < limits_.requests; ++request) {
            if (served_[request]) continue;
            if ((room -= shares_[request]) <= 0) return -1;
            if (found < 0 || uses_[request] < uses_[found]) found = request;
        }
        return found;
    }

    bool disjoint(int one, int other) const {
        Word shared = 0;
        for (std::size_t word = 0; word < width_; ++word)
            shared |= sets_[one * width_ + word] & sets_[other * width_ + word];
        return shared == 0;
    }

    void mark(const Column& column, bool served) {
        limits_.counts[column.kind] += served ? -1 : 1;
        for (const int request : column.requests) served_[request] = served;
    }

    void spend(std::size_t steps) {
        if ((steps_ += steps) > limits_.most_steps || (++calls_ % 256 == 0 && stop_.stopped()))
            throw SearchAborted{};
    }

    PartitionLimits limits_;
    StopToken& stop_;
    const std::size_t width_;
    std::vector<Column> columns_;
    std::vector<Word> sets_;
    std::vector<int> open_;
    std::vector<char> served_;
    std::vector<int> uses_;
    std::vector<double> shares_;
    std::vector<std::pair<int, int>> chosen_, best_;
    double least_cost_ = kInfinity;
    std::size_t steps_ = 0, calls_ = 0;
};

}  // namespace

std::vector<std::pair<int, int>> cheapest_partition(
    const std::vector<std::vector<PartitionColumn>>& routes_by_kind, PartitionLimits limits,
    StopToken& stop) {
    return Search(routes_by_kind, std::move(limits), stop).run();
}

}  // namespace stackroute::master
