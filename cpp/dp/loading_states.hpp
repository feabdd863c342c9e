#pragma once

// What a state of the dynamic program knows of the loading, with one type for each RelaxationLevel. Each has
// `compare`, which orders the states that have the same items on board, and `Transitions`, which lists the
// states that one more stop can lead to.

#include <array>
#include <cstring>

#include "dp/bin_packing.hpp"

namespace stackroute::dp {

// Knows only which items are on board, which the visited stops tell. This relaxes the LIFO rule.
struct ItemSetState {
    int compare(const ItemSetState&) const { return 0; }

    // Any item can be loaded or unloaded, and the state stays the same.
    struct Transitions {
        Transitions(const BinPacking&, const ItemSetState&, StopSet on_board) : accessible(on_board) {}
        void load(int, auto offer) const { offer(ItemSetState{}); }
        ItemSetState unload(int) const { return {}; }

        const StopSet accessible;
    };
};

// An ItemSetState that is never merged with another, so that a pass lists whole tours for `loading::pack`.
struct PathState : ItemSetState {
    PathState(ItemSetState = {}) {}
};

// Knows what each item lies on: another item, or the floor of a compartment of some group. Equal compartments
// are not told apart, and one with free access is kept in the order of the items, so that layouts which allow
// the same completions are equal byte for byte.
struct LayoutState {
    // An entry of `below` is an item, or kFloor plus the index of a group, or kNotOnBoard.
    static constexpr int kFloor = kMaxRequests + 1, kNotOnBoard = 255;
    std::array<std::uint8_t, kFloor> below;

    LayoutState() { below.fill(kNotOnBoard); }
    int compare(const LayoutState& other) const { return std::memcmp(&below, &other.below, sizeof below); }

    // The layouts that loading or unloading one item leads to.
    class Transitions {
    public:
        Transitions(const BinPacking& packing, const LayoutState& layout, StopSet on_board)
            : packing_(packing), layout_(layout) {
            StopSet tops = on_board;
            on_board.for_each([&](int item) {
                if (layout.below[item] < kFloor) tops.erase(layout.below[item]);
            });
            tops.for_each([&](int top) {
                StopSet inside;
                double load = 0;
                int under = top;
                for (; under < kFloor; under = layout.below[under]) {
                    inside.insert(under);
                    load += packing.problem.size[under];
                }
                accessible |= packing.groups[under - kFloor].is_stack ? StopSet{top} : inside;
                used_[count_++] = {top, under - kFloor, inside.words[0], load};
            });
        }

        // Calls `offer` with the layout for each compartment that can take the item.
        void load(int item, auto offer) const {
            for (int index = 0; index < std::ssize(packing_.groups); ++index) {
                const CompartmentGroup& group = packing_.groups[index];
                int empty = group.count;
                for (int number = 0; number < count_; ++number) {
                    const UsedCompartment& used = used_[number];
                    if (used.group != index) continue;
                    --empty;
                    if (packing_.fits_beside(item, group, StopSet::from_word(used.inside), used.load))
                        offer(with(item, used.top, group.is_stack));
                }
                if (empty && packing_.fits_beside(item, group, {}, 0))
                    offer(with(item, kFloor + index, true));
            }
        }

        // Returns the layout without an accessible item.
        LayoutState unload(int item) const {
            LayoutState next = layout_;
            for (std::uint8_t& under : next.below) under = under == item ? layout_.below[item] : under;
            next.below[item] = kNotOnBoard;
            return next;
        }

        StopSet accessible;  // the items that can be unloaded

    private:
        // A compartment that is not empty. It holds no StopSet, so that an array of them need not be cleared.
        struct UsedCompartment {
            int top, group;
            std::uint64_t inside;
            double load;
        };

        // Returns the layout with the item on `top`, or else below it at its place in the order of the items.
        LayoutState with(int item, int top, bool on_top) const {
            LayoutState next = layout_;
            int above = -1, under = top;
            while (!on_top && item < under && under < kFloor) above = under, under = next.below[under];
            if (above >= 0) next.below[above] = static_cast<std::uint8_t>(item);
            next.below[item] = static_cast<std::uint8_t>(under);
            return next;
        }

        const BinPacking& packing_;
        const LayoutState& layout_;
        std::array<UsedCompartment, kMaxRequests> used_;
        int count_ = 0;
    };
};

}  // namespace stackroute::dp
