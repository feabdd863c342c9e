#pragma once

#include <span>
#include <vector>

#include "common/stop_token.hpp"
#include "master/gram_factor.hpp"

namespace stackroute::master {

// Projects a target onto the polyhedron of some inequalities `normal . point <= limit`, here called faces.
// This is the quadratic program of the bundle method.
//
// It is Goldfarb and Idnani's dual active-set method, resumed from the faces that were tight last time.
class Polyhedron {
public:
    explicit Polyhedron(std::size_t dimension);

    // The numbers of coordinates and of faces, and the last projection.
    std::size_t dimension() const { return point_.size(); }
    std::size_t size() const { return faces_.size(); }
    const std::vector<double>& point() const { return point_; }

    // Adds an inequality as the next face.
    void add(std::span<const double> normal, double limit);
    // Changes a face's limit, which waives it if infinite. The point is stale until the next projection.
    void set_limit(std::size_t face, double limit);

    // Moves the point to the nearest to `target`. False if stopped, or if rounding got in the way.
    bool project(std::span<const double> target, StopToken& stop);

    // The slack of each face at the point.
    std::vector<double> slacks() const;

    // Drops the faces that are not `wanted`, but for the tight ones. Returns the old numbers of the rest.
    std::vector<int> keep(std::span<const bool> wanted);

private:
    struct Term {
        std::size_t index;
        double value;
    };
    struct Face {
        std::vector<Term> terms;
        double limit, length;
        bool tight = false;

        double times(std::span<const double> vector) const;
        void add_to(std::span<double> vector, double factor) const;
    };

    void resume(std::span<const double> target, StopToken& stop);
    void correct();
    std::vector<int> most_violated() const;
    bool tighten(int face);
    void release(std::size_t position);

    std::vector<Face> faces_;
    std::vector<double> point_;
    // The point is the target less these multiples of the tight faces' normals.
    std::vector<int> tight_;
    std::vector<double> multipliers_;
    GramFactor factor_;
    std::vector<double> dense_, column_, shift_;
};

}  // namespace stackroute::master
