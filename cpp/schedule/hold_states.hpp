#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "model/problem.hpp"

namespace stackroute::schedule {

// What happens in the hold at one stop.
struct StopLoading {
    int compartment = 0;
    std::vector<int> rehandled;
};

// The states of a hold along one path, numbered from 0 for the empty one, and the moves between them.
class HoldStates {
public:
    struct Move {
        int hold;
        double rehandled_size;
        StopLoading loading;
    };

    HoldStates(const model::Problem& problem, const model::VehicleType& vehicle)
        : problem_(problem), vehicle_(vehicle) {}

    // Forgets all states but the empty one.
    void clear();
    // The ways to load or unload the request of a node. Of the ways to rehandle more than is needed, at most
    // about `most` are listed.
    std::vector<Move> moves(int hold, const model::Node& node, std::size_t most);
    // Whether `moves` has listed every way since the last `clear`.
    bool complete() const { return complete_; }

private:
    // The items of one level, in ascending order. No item is above another of its own level.
    using Level = std::vector<int>;
    struct Contents {
        std::vector<Level> levels;  // from the bottom up
        double size;                // the room that the compartment takes, where walls can move
        auto operator<=>(const Contents&) const = default;
    };
    using State = std::vector<Contents>;

    void load(const State& state, int request, std::vector<Move>& moves);
    void unload(const State& state, const model::Node& node, std::size_t most, std::vector<Move>& moves);
    Move move_to(State state, int compartment, const Level& rehandled);

    const model::Problem& problem_;
    const model::VehicleType& vehicle_;
    std::map<State, int> numbers_;
    std::vector<const State*> states_;
    bool complete_ = true;
};

}  // namespace stackroute::schedule
