#pragma once

#include <algorithm>
#include <span>

#include "common/stop_token.hpp"
#include "hold_search/mask.hpp"

namespace stackroute::hold_search {

constexpr int kWidthBits = 26;

struct Link {
    std::uint32_t parent : kWidthBits, last : 32 - kWidthBits;
};

// The cheapest known way from one end of the tour to a state.
template <typename Hold>
struct Label {
    Mask done;
    double slack;
    float rest;  // the guide's bound on the slack still to come
    Link link;
    [[no_unique_address]] Hold hold;

    double total() const { return slack + rest; }
};

constexpr auto same_stops = [](const auto& a, const auto& b) { return a.done == b.done; };

// By stops and then by hold. It works in pieces so that it can be stopped, and then returns false.
template <typename Hold>
bool sort_labels(std::span<Label<Hold>> labels, StopToken& stop) {
    const auto less = [](const Label<Hold>& a, const Label<Hold>& b) {
        return a.done != b.done ? a.done < b.done : a.hold.compare(b.hold) < 0;
    };
    if (stop.stopped()) return false;
    if (labels.size() <= bit(18)) return std::ranges::sort(labels, less), true;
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

}  // namespace stackroute::hold_search
