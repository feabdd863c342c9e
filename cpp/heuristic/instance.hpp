#pragma once

#include <cstddef>
#include <limits>
#include <vector>

namespace stackroute::heuristic {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Request r has the nodes 2r and 2r + 1. Each vehicle's start and end follow those of the requests.
inline int pickup_of(int request) { return 2 * request; }
inline int delivery_of(int request) { return 2 * request + 1; }
inline int request_of(int node) { return node >> 1; }
inline bool is_pickup(int node) { return !(node & 1); }

// Every limit here is already widened by the tolerance. A delivery's size and weight are negative.
struct Node {
    int place;
    double early, late, service, size, weight;
};

enum class Access { free, lifo, rehandle, preventive };

struct Compartment {
    double capacity, min_capacity;
    Access access;
    std::vector<char> accepts;  // by goods
    int kind;                   // equal for interchangeable compartments of one vehicle
};

struct Vehicle {
    int count;
    double fixed_cost, capacity, max_weight, rehandle_time;
    std::vector<Compartment> hold;
};

// A row or a column of a matrix.
struct Line {
    const double* first;
    std::size_t stride;
    double operator[](int place) const { return first[place * stride]; }
};

// A view of a square matrix by place.
class Matrix {
public:
    Matrix(const double* values, std::size_t size, bool symmetric);

    double operator()(int origin, int target) const { return values_[origin * size_ + target]; }
    const double* from(int origin) const { return values_ + origin * size_; }
    Line into(int target) const { return symmetric_ ? Line{from(target), 1} : Line{values_ + target, size_}; }
    bool symmetric() const { return symmetric_; }
    // The most that a detour was seen to save: zero under the triangle inequality.
    double shortcut() const { return shortcut_; }

private:
    const double* values_;
    std::size_t size_;
    bool symmetric_;
    double shortcut_ = 0;
};

struct Instance {
    Matrix distance, duration;
    std::vector<Node> nodes;
    std::vector<Vehicle> vehicles;
    std::vector<int> goods;                  // by request
    std::vector<std::vector<char>> clashes;  // by goods and goods
    bool pickups_first, vehicles_first, timed;

    int requests() const { return static_cast<int>(goods.size()); }
    int start_of(int vehicle) const { return 2 * (requests() + vehicle); }
    double size(int request) const { return nodes[pickup_of(request)].size; }
    bool clash(int request, int other) const { return clashes[goods[request]][goods[other]]; }
    bool admits(const Compartment& compartment, int request) const {
        return compartment.accepts[goods[request]] && size(request) <= compartment.capacity;
    }
};

}  // namespace stackroute::heuristic
