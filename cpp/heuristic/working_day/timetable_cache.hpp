#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "heuristic/working_day/timetable.hpp"

namespace stackroute::heuristic {

// The timetables of the routes met last. A reference to one is valid until the next call of the same method.
class TimetableCache {
public:
    explicit TimetableCache(const Instance& instance) : instance_(instance) {}

    // The timetable of the solution's route with this index. Most steps are undone, so each index keeps a
    // few.
    Timetable& of(const Route& route, int index) {
        if (index >= std::ssize(by_index_)) by_index_.resize(index + 1);
        Timetable& timetable = by_index_[index].claim(route.key, ++uses_);
        if (timetable.key == route.key) return timetable;
        const auto tried = std::ranges::find(trials_.keys, route.key);
        if (tried == trials_.keys.end()) return timetable.assign(instance_, route), timetable;
        std::swap(timetable, trials_.timetables[tried - trials_.keys.begin()]);
        *tried = trials_.timetables[tried - trials_.keys.begin()].key;
        return timetable;
    }

    // The timetable of a route that may soon be in the solution.
    const Timetable& of_trial(const Route& route) {
        Timetable& timetable = trials_.claim(route.key, ++uses_);
        if (timetable.key != route.key) timetable.assign(instance_, route);
        return timetable;
    }

private:
    template <std::size_t kSize>
    struct Slots {
        std::array<std::uint64_t, kSize> keys{}, used{};
        std::array<Timetable, kSize> timetables;

        // The slot of a key, which takes the least recently used one if it has none.
        Timetable& claim(std::uint64_t key, std::uint64_t now) {
            std::size_t slot = std::ranges::find(keys, key) - keys.begin();
            if (slot == kSize) keys[slot = std::ranges::min_element(used) - used.begin()] = key;
            used[slot] = now;
            return timetables[slot];
        }
    };

    const Instance& instance_;
    std::vector<Slots<4>> by_index_;
    Slots<12> trials_;
    std::uint64_t uses_ = 0;
};

}  // namespace stackroute::heuristic
