#pragma once

#include <array>
#include <cstring>

#include "hold_search/cargo.hpp"

namespace stackroute::hold_search {

// The ways to know a hold. Each has a `View`, which lists the holds that one more stop can lead to.

// Knows only which items are aboard, which the visited stops tell. This relaxes the loading rule.
struct Heap {
    int compare(const Heap&) const { return 0; }

    struct View {
        View(const Cargo&, const Heap&, Mask aboard) : within_reach(aboard) {}
        void load(int, auto offer) const { offer(Heap{}); }
        Heap without(int) const { return {}; }

        const Mask within_reach;
    };
};

// A heap that is never merged with another, so that a sweep lists whole tours for the packing kernel.
struct Trail : Heap {
    Trail(Heap = {}) {}
};

// Knows what each item lies on: another item, or the floor of some compartment of one kind. Equal
// compartments have no names, and a free one is kept in the order of the items, so equal holds are equal
// bytes.
struct Stowage {
    static constexpr int kFloor = kMaxRequests + 1;
    std::array<std::uint8_t, kFloor> below{};

    int compare(const Stowage& other) const { return std::memcmp(&below, &other.below, sizeof below); }

    class View {
    public:
        View(const Cargo& cargo, const Stowage& stowage, Mask aboard) : cargo_(cargo), stowage_(stowage) {
            Mask tops = aboard;
            for_each(aboard, [&](int item) {
                if (stowage.below[item] < kFloor) tops &= ~bit(stowage.below[item]);
            });
            for_each(tops, [&](int top) {
                Pile pile{top, 0, 0, 0};
                int under = top;
                for (; under < kFloor; under = stowage.below[under]) {
                    pile.inside |= bit(under);
                    pile.load += cargo.sizes[under];
                }
                pile.kind = under - kFloor;
                within_reach |= cargo.kinds[pile.kind].lifo ? bit(top) : pile.inside;
                piles_[count_++] = pile;
            });
        }

        void load(int item, auto offer) const {
            for (int index = 0; index < std::ssize(cargo_.kinds); ++index) {
                const Kind& kind = cargo_.kinds[index];
                int empty = kind.count;
                for (int number = 0; number < count_; ++number) {
                    const Pile& pile = piles_[number];
                    if (pile.kind != index) continue;
                    --empty;
                    if (cargo_.fits_beside(item, kind, pile.inside, pile.load))
                        offer(with(item, pile.top, kind.lifo));
                }
                if (empty && cargo_.fits_beside(item, kind, 0, 0)) offer(with(item, kFloor + index, true));
            }
        }

        Stowage without(int item) const {
            Stowage next = stowage_;
            for (std::uint8_t& under : next.below) under = under == item ? stowage_.below[item] : under;
            next.below[item] = 0;
            return next;
        }

        Mask within_reach = 0;

    private:
        struct Pile {
            int top, kind;
            Mask inside;
            double load;
        };

        Stowage with(int item, int top, bool on_top) const {
            Stowage next = stowage_;
            int above = 0, under = top;
            while (!on_top && item < under && under < kFloor) above = under, under = next.below[under];
            if (above) next.below[above] = static_cast<std::uint8_t>(item);
            next.below[item] = static_cast<std::uint8_t>(under);
            return next;
        }

        const Cargo& cargo_;
        const Stowage& stowage_;
        std::array<Pile, kMaxRequests> piles_;
        int count_ = 0;
    };
};

}  // namespace stackroute::hold_search
