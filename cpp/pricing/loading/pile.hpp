#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "pricing/network.hpp"

// The contents of one compartment, and what each access rule does with them.
//
// An entry packs compartment, level and item so that sorting orders them from the bottom up. No item is above
// another of its level. Level 0 is for items without any order.
namespace stackroute::pricing::pile {

using View = std::span<const Word>;
using Pile = std::vector<Word>;

// Packs an entry, reads its three fields, and moves it to another level.
inline Word entry(Word compartment, Word level, Word item) { return compartment << 48 | level << 24 | item; }
inline Word compartment(Word entry) { return entry >> 48; }
inline Word level(Word entry) { return entry >> 24 & 0xFFFFFF; }
inline int item(Word entry) { return static_cast<int>(entry & 0xFFFFFF); }
inline Word at_level(Word old, Word level) { return entry(compartment(old), level, item(old)); }

// Sorts, and closes the gaps between levels.
inline void tidy(Pile& pile) {
    std::ranges::sort(pile);
    Word seen = 0, next = 0;
    for (Word& each : pile) {
        next += level(each) != seen;
        seen = level(each);
        each = at_level(each, next);
    }
}

// Puts an item on top. With a positive `kappa`, a stack keeps only that many items in order.
inline void load(Pile& pile, Word compartment, int item, Access access, int kappa) {
    const Word top = pile.empty() ? 0 : level(pile.back());
    pile.push_back(entry(compartment, is_free(access) ? 0 : top + 1, item));
    if (kappa > 0 && is_stack(access) && top + 1 > static_cast<Word>(kappa)) {
        for (Word& each : pile) each = at_level(each, level(each) == 1 ? 0 : level(each));
    }
    tidy(pile);
}

// Puts an item below all others, as a queue is filled when a route is read backward.
inline void load_below(Pile& pile, Word compartment, int item) {
    for (Word& each : pile) each = at_level(each, level(each) + 1);
    pile.insert(pile.begin(), entry(compartment, 1, item));
}

// Calls `leave(rest, moved)` for each way to take out the entry at `position`. The last `moved` entries of
// `rest` were rehandled.
template <class Leave>
void unload(Pile pile, std::size_t position, Access access, Leave leave) {
    const Word own = level(pile[position]), top = level(pile.back());
    pile.erase(pile.begin() + static_cast<std::ptrdiff_t>(position));
    // Moves all that is above `floor`, and the items of that level that `chosen` has a bit for.
    const auto rehandle = [&](Word floor, Word chosen) {
        Pile rest = pile;
        int moved = 0;
        for (Word& each : rest) {
            const bool moves = level(each) > floor || (level(each) == floor && (chosen & 1));
            if (level(each) == floor) chosen >>= 1;
            if (moves) each = at_level(each, top + 1);
            moved += moves;
        }
        tidy(rest);
        leave(rest, moved);
    };
    switch (access) {
        case Access::fifo:
            if (position == 0) rehandle(top, 0);
            return;
        case Access::free:
        case Access::lifo:
            if (own == top) rehandle(own, 0);
            return;
        case Access::rehandle:
            return rehandle(own, 0);
        case Access::preventive:
            rehandle(own, 0);
    }
    for (Word floor = own; floor > 0; --floor) {
        const auto count = std::ranges::count_if(pile, [&](Word each) { return level(each) == floor; });
        if (count > 16) throw SearchAborted{};
        for (Word chosen = 1; chosen < Word{1} << count; ++chosen) rehandle(floor, chosen);
    }
}

// Whether two piles have the same items at the same levels.
inline bool same(View one, View other) {
    return std::ranges::equal(one, other,
                              [](Word a, Word b) { return level(a) == level(b) && item(a) == item(b); });
}

// The dominance rule for one compartment: whether each item of `easy` is in `hard`, and each that lies above
// another in `easy` also does so in `hard`.
inline bool dominates(View easy, View hard, Access access) {
    switch (access) {
        case Access::rehandle:
            // Compulsory rehandling can undo a bad order, so that a worse pile may turn out better.
            return same(easy, hard);
        case Access::free:
        case Access::lifo:
        case Access::fifo:
        case Access::preventive:
            break;
    }
    Word needed = 0, highest = 0;
    for (std::size_t position = 0; position < easy.size(); ++position) {
        const auto twin = std::ranges::find(hard, item(easy[position]), item);
        if (twin == hard.end()) return false;
        if (position > 0 && level(easy[position]) > level(easy[position - 1])) needed = highest + 1;
        if (level(*twin) < needed) return false;
        highest = std::max(highest, level(*twin));
    }
    return true;
}

}  // namespace stackroute::pricing::pile
