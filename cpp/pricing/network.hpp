#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "common/matrix.hpp"

namespace stackroute::pricing {

using Word = std::uint64_t;
using Path = std::vector<int>;

constexpr double kInfinity = std::numeric_limits<double>::infinity();

using Flags = DenseMatrix<std::uint8_t>;

// `top_lifo` is the hybrid relaxation: only the last `kappa` items loaded keep their order.
enum class Access { free, lifo, rehandle, preventive, top_lifo };

struct Compartment {
    double capacity, min_capacity;
    Access access;
    int kind;  // Compartments of one kind can swap their contents.
};

// What one kind of vehicle sees. Pickups are 0..n-1 and deliveries n..2n-1; the start and the end follow.
// colgen/network.py fills it in and explains the fields.
struct Network {
    int requests = 0;
    DenseMatrix<double> travel, shortest;
    std::vector<double> early, late, ready_late, size, weight;
    Flags together, nests, clashes, follows, accepts;
    std::vector<Compartment> compartments;
    double capacity = 0, max_weight = 0, rehandle_time = 0;
    int kappa = 0;
    bool ordered = false, movable_walls = false, reversible = false, subset_dominance = false;
    bool look_ahead = false, empty_symmetry = false, dominance_symmetry = false;

    int nodes() const { return 2 * requests + 2; }
    int start() const { return 2 * requests; }
    int end() const { return 2 * requests + 1; }
    bool is_pickup(int node) const { return node < requests; }

    // Whether a vertex of the hold graph says all that there is to know about the hold.
    bool vertex_is_hold() const {
        return ordered || (compartments.size() == 1 && compartments[0].access == Access::free);
    }
};

// Thrown when a search would outgrow its budget, or is told to stop.
struct SearchAborted {};

}  // namespace stackroute::pricing
