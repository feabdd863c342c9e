#pragma once

#include <algorithm>
#include <span>

#include "common/stop_token.hpp"
#include "dp/stop_set.hpp"

namespace stackroute::dp {

constexpr int kWidthBits = 26;
constexpr std::size_t kMaxWidth = std::size_t{1} << kWidthBits;

// A label's last stop, and the index of the label in the layer before that it extends.
struct Link {
    std::uint32_t parent : kWidthBits, last : 32 - kWidthBits;
};

// The cheapest known path from one end of the tour to a state. All costs are reduced costs.
template <typename Loading>
struct Label {
    StopSet visited;
    double cost;
    float completion;  // a lower bound on the cost still to come
    Link link;
    [[no_unique_address]] Loading loading;

    // A lower bound on every tour that begins with this path.
    double bound() const { return cost + completion; }
};

// Whether two labels have visited the same stops.
constexpr auto same_stops = [](const auto& a, const auto& b) { return a.visited == b.visited; };

// Sorts labels by their stops and then by their loading. It works in pieces so that it can be stopped, and
// then returns false.
template <typename Loading>
bool sort_labels(std::span<Label<Loading>> labels, StopToken& stop) {
    const auto less = [](const Label<Loading>& a, const Label<Loading>& b) {
        return a.visited != b.visited ? a.visited < b.visited : a.loading.compare(b.loading) < 0;
    };
    if (stop.stopped()) return false;
    if (labels.size() <= 1 << 18) return std::ranges::sort(labels, less), true;
    const std::size_t half = labels.size() / 2;
    std::ranges::nth_element(labels, labels.begin() + static_cast<std::ptrdiff_t>(half), less);
    return sort_labels(labels.first(half), stop) && sort_labels(labels.subspan(half), stop);
}

// Calls `action` on each run of neighbours that are `alike`, until it returns false.
template <typename Item>
bool for_each_run(std::span<const Item> items, auto alike, auto action) {
    for (std::size_t begin = 0, end = 0; begin < items.size(); begin = end) {
        while (++end < items.size() && alike(items[begin], items[end])) continue;
        if (!action(items.subspan(begin, end - begin))) return false;
    }
    return true;
}

}  // namespace stackroute::dp
