#pragma once

#include <optional>
#include <span>
#include <vector>

#include "common/stop_token.hpp"
#include "pricing/direction_data.hpp"

namespace stackroute::pricing {

// For each vertex, the Pareto front of time and reduced cost over one direction's partial routes. It bounds
// the cost of completing a label of the other direction.
class CompletionBounds {
public:
    // A point of a front.
    struct Point {
        double time, cost;
    };
    // A point, with its vertex.
    struct Arrival {
        double time, cost;
        int vertex;
    };

    // `arrivals` are in the order of time, and each is cheaper than those before it at its vertex.
    CompletionBounds(int vertices, const std::vector<Arrival>& arrivals);

    // The front of a vertex, in the order of time.
    std::span<const Point> operator[](int vertex) const {
        return {points_.data() + offsets_[vertex], points_.data() + offsets_[vertex + 1]};
    }

    // A lower bound on completing a label of the other direction that is at `vertex` at `time`.
    double completion(int vertex, double time) const {
        for (auto index = offsets_[vertex + 1]; index-- > offsets_[vertex];) {
            if (points_[index].time + time <= 0) return points_[index].cost;
        }
        return kInfinity;
    }

    // That bound for any time.
    double least(int vertex) const { return least_[vertex]; }

private:
    std::vector<std::uint32_t> offsets_;
    std::vector<Point> points_;
    std::vector<double> least_;
};

// The completion bounds from paths that may repeat requests, pay no subset-row penalty and obey only the
// graph and the windows. Empty if wide windows allow too many cycles. Throws SearchAborted when stopped.
std::optional<CompletionBounds> relaxed_bounds(const Graph& graph, const DirectionData& data,
                                               StopToken& stop);

}  // namespace stackroute::pricing
