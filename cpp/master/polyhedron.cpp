#include "master/polyhedron.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace stackroute::master {
namespace {

constexpr double violation_tolerance = 2e-7, dependence_tolerance = 1e-9;
// So many faces are tried between two passes over all of them.
constexpr std::size_t candidates = 24;

}  // namespace

double Polyhedron::Face::times(std::span<const double> vector) const {
    const auto product = [&](std::size_t term) { return terms[term].value * vector[terms[term].index]; };
    double sum = 0;
    std::size_t term = 0;
    // Summing in groups of four lets the processor overlap the additions.
    for (; term + 4 <= terms.size(); term += 4)
        sum += (product(term) + product(term + 1)) + (product(term + 2) + product(term + 3));
    for (; term < terms.size(); ++term) sum += product(term);
    return sum;
}

void Polyhedron::Face::add_to(std::span<double> vector, double factor) const {
    for (const Term& term : terms) vector[term.index] += factor * term.value;
}

Polyhedron::Polyhedron(std::size_t dimension)
    : point_(dimension), factor_(dimension), dense_(dimension), column_(dimension), shift_(dimension) {}

void Polyhedron::add(std::span<const double> normal, double limit) {
    Face face{{}, limit, 0};
    face.terms.reserve(normal.size() - std::ranges::count(normal, 0.0));
    for (std::size_t index = 0; index < normal.size(); ++index) {
        if (normal[index] != 0) face.terms.push_back({index, normal[index]});
    }
    face.length = std::sqrt(face.times(normal));
    faces_.push_back(std::move(face));
}

void Polyhedron::set_limit(std::size_t face, double limit) {
    if (faces_[face].tight && faces_[face].limit != limit)
        release(std::ranges::find(tight_, static_cast<int>(face)) - tight_.begin());
    faces_[face].limit = limit;
}

bool Polyhedron::project(std::span<const double> target, StopToken& stop) {
    resume(target, stop);
    for (std::size_t pass = 0; pass < 100 + 10 * dimension() && !stop.stopped(); ++pass) {
        std::vector<int> violated = most_violated();
        if (violated.empty()) {
            correct();
            return true;
        }
        while (!violated.empty()) {
            int worst = -1;
            double depth = 0;
            std::erase_if(violated, [&](int index) {
                const Face& face = faces_[index];
                const double excess = face.times(point_) - face.limit;
                if (face.tight || excess <= violation_tolerance) return true;
                if (excess > depth * face.length) worst = index, depth = excess / face.length;
                return false;
            });
            // Faces are left and none is the worst only if the numbers have overflowed.
            if (!violated.empty() && (worst < 0 || !tighten(worst))) return false;
        }
    }
    return false;
}

std::vector<double> Polyhedron::slacks() const {
    std::vector<double> slacks;
    for (const Face& face : faces_) slacks.push_back(face.limit - face.times(point_));
    return slacks;
}

std::vector<int> Polyhedron::keep(std::span<const bool> wanted) {
    std::vector<int> kept, numbers(size());
    std::vector<Face> faces;
    for (std::size_t index = 0; index < size(); ++index) {
        if (!wanted[index] && !faces_[index].tight) continue;
        numbers[index] = static_cast<int>(kept.size());
        kept.push_back(static_cast<int>(index));
        faces.push_back(std::move(faces_[index]));
    }
    faces_ = std::move(faces);
    for (int& index : tight_) index = numbers[index];
    return kept;
}

// Projects onto the old tight faces, after releasing those whose multipliers would be negative.
void Polyhedron::resume(std::span<const double> target, StopToken& stop) {
    while (!tight_.empty() && !stop.stopped()) {
        for (std::size_t position = 0; position < tight_.size(); ++position) {
            const Face& face = faces_[tight_[position]];
            multipliers_[position] = face.times(target) - face.limit;
        }
        factor_.solve_lower(multipliers_);
        factor_.solve_upper(multipliers_);
        const auto least = std::ranges::min_element(multipliers_);
        if (*least >= 0) break;
        release(least - multipliers_.begin());
    }
    std::ranges::copy(target, point_.begin());
    for (std::size_t position = 0; position < tight_.size(); ++position)
        faces_[tight_[position]].add_to(point_, -multipliers_[position]);
    correct();
}

// Moves the point back onto its tight faces, from which rounding lets it drift.
void Polyhedron::correct() {
    for (std::size_t position = 0; position < tight_.size(); ++position) {
        const Face& face = faces_[tight_[position]];
        shift_[position] = face.times(point_) - face.limit;
    }
    factor_.solve_lower(shift_);
    factor_.solve_upper(shift_);
    for (std::size_t position = 0; position < tight_.size(); ++position) {
        faces_[tight_[position]].add_to(point_, -shift_[position]);
        multipliers_[position] = std::max(0.0, multipliers_[position] + shift_[position]);
    }
}

std::vector<int> Polyhedron::most_violated() const {
    std::vector<std::pair<double, int>> depths;
    for (std::size_t index = 0; index < size(); ++index) {
        const Face& face = faces_[index];
        const double excess = face.tight ? 0 : face.times(point_) - face.limit;
        if (excess > violation_tolerance) depths.emplace_back(-excess / face.length, static_cast<int>(index));
    }
    const auto last = depths.begin() + static_cast<std::ptrdiff_t>(std::min(candidates, depths.size()));
    std::partial_sort(depths.begin(), last, depths.end());
    std::vector<int> faces;
    for (auto each = depths.begin(); each != last; ++each) faces.push_back(each->second);
    return faces;
}

// Moves along the tight faces to this one, and releases each whose multiplier comes to 0 on the way.
bool Polyhedron::tighten(int index) {
    constexpr double endless = std::numeric_limits<double>::infinity();
    Face& face = faces_[index];
    std::ranges::fill(dense_, 0.0);
    face.add_to(dense_, 1);
    std::vector<double> products;
    for (const int other : tight_) products.push_back(faces_[other].times(dense_));
    const double squared_length = face.length * face.length;
    double excess = face.times(point_) - face.limit, multiplier = 0;
    // How the multipliers change in all; the point follows at the end.
    std::vector<double> changes(tight_.size());
    while (true) {
        const std::size_t count = tight_.size();
        std::ranges::copy(products, column_.begin());
        factor_.solve_lower(column_);
        double squared_height = squared_length;
        for (std::size_t position = 0; position < count; ++position)
            squared_height -= column_[position] * column_[position];
        const bool independent =
            count < dimension() && squared_height > dependence_tolerance * squared_length;
        shift_ = column_;
        factor_.solve_upper(shift_);

        double step = independent ? excess / squared_height : endless;
        std::size_t blocking = count;
        for (std::size_t position = 0; position < count; ++position) {
            if (shift_[position] > 1e-9 && multipliers_[position] < step * shift_[position])
                step = multipliers_[position] / shift_[position], blocking = position;
        }
        if (!(step < endless)) return false;
        multiplier += step;
        if (independent) excess = std::max(0.0, excess - step * squared_height);
        for (std::size_t position = 0; position < count; ++position) {
            multipliers_[position] = std::max(0.0, multipliers_[position] - step * shift_[position]);
            changes[position] += step * shift_[position];
        }
        if (blocking == count) {
            factor_.append(column_, std::sqrt(squared_height));
            break;
        }
        faces_[tight_[blocking]].add_to(point_, changes[blocking]);
        changes.erase(changes.begin() + static_cast<std::ptrdiff_t>(blocking));
        products.erase(products.begin() + static_cast<std::ptrdiff_t>(blocking));
        release(blocking);
    }
    for (std::size_t position = 0; position < tight_.size(); ++position)
        faces_[tight_[position]].add_to(point_, changes[position]);
    face.add_to(point_, -multiplier);
    face.tight = true;
    tight_.push_back(index);
    multipliers_.push_back(multiplier);
    return true;
}

void Polyhedron::release(std::size_t position) {
    faces_[tight_[position]].tight = false;
    tight_.erase(tight_.begin() + static_cast<std::ptrdiff_t>(position));
    multipliers_.erase(multipliers_.begin() + static_cast<std::ptrdiff_t>(position));
    factor_.remove(position);
}

}  // namespace stackroute::master
