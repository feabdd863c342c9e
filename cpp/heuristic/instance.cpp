#include "heuristic/instance.hpp"

#include <algorithm>

#include "heuristic/random.hpp"

namespace stackroute::heuristic {

Matrix::Matrix(const double* values, std::size_t size, bool symmetric)
    : values_(values), size_(size), symmetric_(symmetric) {
    // The last place is the end of open routes, which no detour passes through.
    const std::size_t places = size - 1;
    const std::size_t samples = std::min<std::size_t>(8 * places * places * places, 50'000);
    Random random(0);
    for (std::size_t sample = 0; sample < samples; ++sample) {
        const int origin = random.below(places), via = random.below(places), target = random.below(places);
        const double direct = (*this)(origin, target);
        const double saved = direct - (*this)(origin, via) - (*this)(via, target);
        if (saved > 1e-9 * direct) shortcut_ = std::max(shortcut_, saved);
    }
}

Instance::Instance(model::Problem problem, Matrix distances, Matrix durations, std::vector<int> places,
                   ExtraCost route_rules)
    : model::Problem(std::move(problem)),
      distance(distances),
      duration(durations),
      place(std::move(places)),
      extra_cost(std::move(route_rules)) {
    for (const Node& node : nodes) load_change.push_back(node.sign ? node.sign * size[node.request] : 0);
    for (const VehicleType& vehicle : vehicle_types) {
        has_resources |= resources.emplace_back(vehicle).width() > 0;
        has_deadlines |= vehicle.has_deadlines;
    }
}

}  // namespace stackroute::heuristic
