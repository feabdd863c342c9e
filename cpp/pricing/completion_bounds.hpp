#pragma once

#include <optional>
#include <span>
#include <vector>

#include "common/stop_token.hpp"
#include "pricing/direction_data.hpp"

namespace stackroute::pricing {

// For each vertex, the least cost of getting there by each time. One direction's completion_bounds are the
// other's completion bounds.
class CompletionBounds {
public:
    struct Point {
        double time, cost;
    };
    struct Arrival {
        double time, cost;
        int vertex;
    };

    // `arrivals` are in the order of time, and each is cheaper than those before it at its vertex.
    CompletionBounds(int vertices, const std::vector<Arrival>& arrivals);

    std::span<const Point> operator[](int vertex) const {
        return {points_.data() + offsets_[vertex], points_.data() + offsets_[vertex + 1]};
    }

    // For a label of the other direction.
    double completion(int vertex, double time) const {
        for (auto index = offsets_[vertex + 1]; index-- > offsets_[vertex];) {
            if (points_[index].time + time <= 0) return points_[index].cost;
        }
        return kInfinity;
    }

    double least(int vertex) const { return least_[vertex]; }

private:
    std::vector<std::uint32_t> offsets_;
    std::vector<Point> points_;
    std::vector<double> least_;
};

// The completion_bounds of paths that may repeat requests, pay no cut and obey only what the graph itself
// says. Nothing if wide windows let such paths circle for long. Throws SearchAborted when stopped.
std::optional<CompletionBounds> relaxed_bounds(const Graph& graph, const DirectionData& data,
                                               StopToken& stop);

}  // namespace stackroute::pricing
