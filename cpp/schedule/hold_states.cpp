#include "schedule/hold_states.hpp"

#include <algorithm>

namespace stackroute::schedule {

void HoldStates::clear() {
    numbers_.clear(), states_.clear(), complete_ = true;
    State empty;
    for (const auto& part : vehicle_.compartments) empty.push_back({{}, part.min_capacity});
    move_to(std::move(empty), 0, {});
}

std::vector<HoldStates::Move> HoldStates::moves(int hold, const model::Node& node, std::size_t most) {
    std::vector<Move> found;
    if (node.sign > 0) {
        load(*states_[hold], node.request, found);
    } else {
        unload(*states_[hold], node, most, found);
    }
    return found;
}

void HoldStates::load(const State& state, int request, std::vector<Move>& moves) {
    const auto& parts = vehicle_.compartments;
    for (std::size_t index = 0; index < parts.size(); ++index) {
        bool fits = problem_.admits(parts[index], request);
        for (std::size_t other = 0; other < index; ++other) {
            fits &= parts[other].group != parts[index].group || state[other] != state[index];
        }
        double load = problem_.size[request];
        for (const Level& level : state[index].levels) {
            for (const int item : level)
                load += problem_.size[item], fits &= !problem_.incompatible(request, item);
        }
        if (!fits || load > parts[index].capacity) continue;
        State after = state;
        Contents& contents = after[index];
        if (vehicle_.movable_walls) {
            contents.size = std::max(contents.size, load);
            double total = 0;
            for (const Contents& each : after) total += each.size;
            if (total > vehicle_.capacity) continue;
        }
        if (contents.levels.empty() || !model::is_free(parts[index].access)) contents.levels.emplace_back();
        Level& top = contents.levels.back();
        top.insert(std::ranges::lower_bound(top, request), request);
        moves.push_back(move_to(std::move(after), static_cast<int>(index), {}));
    }
}

void HoldStates::unload(const State& state, const model::Node& node, std::size_t most,
                        std::vector<Move>& moves) {
    State after = state;
    int index = 0;
    std::size_t height = 0;
    while (height >= after[index].levels.size() || !std::erase(after[index].levels[height], node.request)) {
        if (++height >= after[index].levels.size()) ++index, height = 0;
    }
    const model::Access access = vehicle_.compartments[index].access;
    std::vector<Level>& levels = after[index].levels;
    // What stays to the end of the route comes out in any order, at no cost.
    if (!node.is_stop || !model::rehandles(access)) {
        const bool blocked = (model::is_stack(access) && height + 1 < levels.size()) ||
                             (model::is_queue(access) && height > 0);
        if (!node.is_stop || !blocked) moves.push_back(move_to(std::move(after), index, {}));
        return;
    }
    Level above;
    const auto lift_top_level = [&] {
        above.insert(above.end(), levels.back().begin(), levels.back().end());
        levels.pop_back();
    };
    while (levels.size() > height + 1) lift_top_level();
    moves.push_back(move_to(after, index, above));
    // Preventive rehandling takes any part of a level, together with all the levels above it.
    for (; model::rehandles_preventively(access) && !levels.empty(); lift_top_level()) {
        const Level level = levels.back();
        for (std::size_t subset = 1; level.size() >= 60 || subset >> level.size() == 0; ++subset) {
            if (moves.size() > most) {
                complete_ = false;
                return;
            }
            Level rehandled = above;
            levels.back().clear();
            for (std::size_t at = 0; at < level.size(); ++at) {
                (at < 60 && subset >> at & 1 ? rehandled : levels.back()).push_back(level[at]);
            }
            moves.push_back(move_to(after, index, rehandled));
        }
        levels.back() = level;
    }
}

// The rehandled items have left the state, and go back as a new top level.
HoldStates::Move HoldStates::move_to(State state, int compartment, const Level& rehandled) {
    std::vector<Level>& levels = state[compartment].levels;
    std::ranges::sort(levels.emplace_back(rehandled));
    std::erase_if(levels, [](const Level& level) { return level.empty(); });
    const auto [entry, is_new] = numbers_.emplace(std::move(state), static_cast<int>(states_.size()));
    if (is_new) states_.push_back(&entry->first);
    double size = 0;
    for (const int item : rehandled) size += problem_.size[item];
    return {entry->second, size, {compartment, rehandled}};
}

}  // namespace stackroute::schedule
