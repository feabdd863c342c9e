#pragma once

#include <memory>
#include <optional>

#include "pricing/concatenation.hpp"
#include "pricing/loading/compartment_rule.hpp"
#include "pricing/loading/vertex_rule.hpp"

namespace stackroute::pricing {

// `both_ways` sweeps the whole horizon twice, for varied routes; `half_way` splits it, for fewer labels.
enum class Directions { one_way, both_ways, half_way };

struct PricingOptions {
    LabelingLimits limits;
    Directions directions = Directions::one_way;
    bool bounds = false, two_threads = false;
    std::size_t routes = 1;
    // Routes are first sought below this share of what the bounds promise.
    double threshold_share = 0;
};

struct PricingResult {
    PricedColumns routes;
    // No elementary route costs less.
    double least = -kInfinity;
    // What the completion bounds alone say of it.
    double relaxed_least = -kInfinity;
    bool exact = false;
    std::size_t labels = 0;
};

struct EnumeratedRoute {
    Path path;
    double cost;
    // The least among all orders of the route's stops.
    double reduced_cost;
};

struct StopLoading {
    int compartment;
    std::vector<int> rehandled;
};

// The searches for one kind of vehicle. Each throws SearchAborted when it is stopped or runs out of room.
class Pricer {
public:
    explicit Pricer(Network network);
    Pricer(const Pricer&) = delete;

    const Network& network() const { return network_; }

    // Without a graph, vertices are made as labels come to them, and only the forward direction runs.
    PricingResult price(const Graph* graph, ReducedCosts reduced_costs, const PricingOptions& options,
                        StopToken& stop);

    // The graph with a vertex for each way to stow a cargo. Throws SearchAborted past `max_arcs`.
    std::shared_ptr<Graph> unfold(const Graph& graph, std::size_t max_arcs, StopToken& stop) const;

    // The part of `graph` that routes cheaper than the threshold use.
    // Relaxed completion_bounds stand in if exact ones outgrow `limits.bytes`. Null if there are neither.
    std::shared_ptr<Graph> fix_arcs(const Graph& graph, const ReducedCosts& reduced_costs,
                                    LabelingLimits limits, StopToken& stop);

    // For each set of requests, the cheapest by `costs` of its routes with a reduced cost below the
    // threshold.
    std::vector<EnumeratedRoute> enumerate_routes(const Graph& graph, const ReducedCosts& reduced_costs,
                                                  const DenseMatrix<double>& costs, LabelingLimits limits,
                                                  std::size_t max_routes, StopToken& stop);

    std::optional<std::vector<StopLoading>> load(const Path& path, bool timed, StopToken& stop) const;

private:
    struct DirectedPricing {
        DirectionData data;
        NgAndCutState ng_and_cuts;
    };

    DirectedPricing directed(const ReducedCosts& reduced_costs, Direction direction) const {
        return {DirectionData(network_, reduced_costs.arcs, direction),
                NgAndCutState(network_, reduced_costs, reach_[direction], direction)};
    }

    // Calls `work(forward rule, backward rule)` with the simplest rule that says enough.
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
            // A step may be half recorded.
            for (auto& rule : rules_) rule.reset();
            throw;
        }
    }

    // The completion_bounds of real labels, which obey the loading rule, remember requests and pay cuts.
    CompletionBounds exact_bounds(const Graph& graph, const DirectedPricing& directed,
                                  const CompletionBounds& bounds, LabelingLimits limits, StopToken& stop);

    const Network network_;
    const ReachableRequests reach_[2];
    std::optional<ImplicitGraph> space_;
    std::optional<CompartmentRule> rules_[2];
};

}  // namespace stackroute::pricing
