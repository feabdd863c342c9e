#pragma once

#include <exception>
#include <optional>
#include <vector>

#include "common/stop_token.hpp"

namespace stackroute {

// Every limit here is already widened by the tolerance.
struct PackingCompartment {
    double capacity;
    double min_capacity;
    bool lifo;
    std::vector<bool> accepts;  // one entry an item

    bool operator==(const PackingCompartment&) const = default;
};

struct PackingItem {
    double size;
    double weight;
    std::vector<bool> incompatible;  // one entry an item
};

struct PackingProblem {
    std::vector<PackingCompartment> compartments;
    std::vector<PackingItem> items;
    double capacity;
    double max_weight;
    bool movable_walls;  // whether `capacity` is less than the compartments could take together
};

struct PackingStopped : std::exception {};

// The compartment of each item (-1 for those that the path does not touch), or nothing if there is no
// loading. `path` lists nodes: item i is picked up at i + 1 and delivered at n + i + 1; others are skipped.
// It may be any part of a tour, and has no loading only if no tour that contains it has one.
// Throws PackingStopped when the token fires first.
std::optional<std::vector<int>> pack(const PackingProblem& problem, const std::vector<int>& path,
                                     StopToken& stop);

}  // namespace stackroute
