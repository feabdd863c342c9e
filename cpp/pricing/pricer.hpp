#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "pricing/concatenation.hpp"
#include "pricing/loading/compartment_rule.hpp"
#include "pricing/loading/vertex_rule.hpp"

namespace stackroute::pricing {

// How the two directions are used. `both_ways` labels the whole horizon twice, for varied routes; `half_way`
// splits it at a dynamic half-way point, for fewer labels.
enum class Directions { one_way, both_ways, half_way };

// How one round of pricing searches.
struct PricingOptions {
    LabelingLimits limits;
    Directions directions = Directions::one_way;
    bool bounds = false, two_threads = false;
    std::size_t routes = 1;
    // Routes are first sought below this share of the completion bounds' least reduced cost.
    double threshold_share = 0;
};

// The routes that a round of pricing found, and what it proved.
struct PricingResult {
    // Their reduced costs leave out the cost of idle time, though `least` and the threshold count it.
    PricedColumns routes;
    // No elementary route costs less.
    double least = -kInfinity;
    // The lower bound on that from the completion bounds alone.
    double relaxed_least = -kInfinity;
    bool exact = false;
    std::size_t labels = 0;
    // The threads on which the directions met half way, or 0 if they did not.
    int half_way_threads = 0;
};

// What a route enumeration seeks.
struct EnumerationOptions {
    LabelingLimits limits;
    // The arc costs by which the orders of one set of requests are compared. Without them the enumeration is
    // an exact pricing: it finds the route of least reduced cost and some others, however long that takes.
    std::optional<DenseMatrix<double>> costs;
    std::size_t max_routes;
    // If given, what a route costs beyond its arcs: 0 or more, and infinite if it is forbidden.
    std::function<double(const Path&)> extra_cost;
};

// The cheapest route that an enumeration found for one set of requests.
struct EnumeratedRoute {
    Path path;
    double cost;
    // The least among all orders of the route's stops.
    double reduced_cost;
};

// The compartment of a stop, and the requests that are rehandled there.
struct StopLoading {
    int compartment;
    std::vector<int> rehandled;
};

// The searches for one vehicle type. Each throws SearchAborted when it is stopped or runs out of memory.
class Pricer {
public:
    explicit Pricer(Network network);
    Pricer(const Pricer&) = delete;

    // The network that it searches.
    const Network& network() const { return network_; }

    // Finds routes below the threshold by labeling. Without a graph, vertices are made as labels come to
    // them, and only the forward direction runs.
    PricingResult price(const Graph* graph, ReducedCosts reduced_costs, const PricingOptions& options,
                        StopToken& stop);

    // The graph with a vertex for each way to stow a cargo. Throws SearchAborted past `max_arcs`.
    std::shared_ptr<Graph> unfold(const Graph& graph, std::size_t max_arcs, StopToken& stop) const;

    // Reduced-cost arc fixing: the part of `graph` that routes below the threshold use. Relaxed completion
    // bounds stand in if exact ones outgrow `limits.bytes`. Null if there are neither.
    std::shared_ptr<Graph> fix_arcs(const Graph& graph, const ReducedCosts& reduced_costs,
                                    LabelingLimits limits, StopToken& stop);

    // For each set of requests, the cheapest of its routes with a reduced cost below the threshold.
    std::vector<EnumeratedRoute> enumerate_routes(const Graph& graph, const ReducedCosts& reduced_costs,
                                                  const EnumerationOptions& options, StopToken& stop);

    // A loading for each node of a path, if there is one. A `whole_route` must also respect the windows and
    // every resource; otherwise the path may be any segment of a route.
    std::optional<std::vector<StopLoading>> load(const Path& path, bool whole_route, StopToken& stop) const;

private:
    DirectedPricing directed(const ReducedCosts& reduced_costs, Direction direction) const {
        return {DirectionData(network_, reduced_costs.arcs, direction),
                NgAndCutState(network_, reduced_costs, reach_[direction], direction), resources_[direction],
                network_, reduced_costs.extra_scale * network_.vehicle.schedule.cost_per_duration};
    }

    // Calls `work(forward rule, backward rule)`, with a VertexRule if the vertices determine the hold, and
    // else with a CompartmentRule.
    template <class Work>
    auto with_rules(const Graph* graph, std::size_t bytes, Work work) {
        VertexRule plain;
        if (network_.vertex_is_hold() || (graph && graph->unfolded())) return work(plain, plain);
        for (const Direction direction : {forward, backward}) {
            if (rules_[direction] &&
                rules_[direction]->bytes() < std::max<std::size_t>(bytes / 8, 50'000'000))
                continue;
            rules_[direction].emplace(network_, direction, network_.dominance_symmetry);
        }
        try {
            return work(*rules_[forward], *rules_[backward]);
        } catch (...) {
            // The exception may have left a rule's cache half updated.
            for (auto& rule : rules_) rule.reset();
            throw;
        }
    }

    // The completion bounds from real labels, which obey the loading rule, remember requests and pay cuts.
    CompletionBounds exact_bounds(const Graph& graph, const DirectedPricing& directed,
                                  const std::optional<CompletionBounds>& bounds, LabelingLimits limits,
                                  StopToken& stop);

    const Network network_;
    const ReachableRequests reach_[2];
    const ResourceExtension resources_[2];
    std::optional<ImplicitGraph> implicit_graph_;
    std::optional<CompartmentRule> rules_[2];
};

}  // namespace stackroute::pricing
