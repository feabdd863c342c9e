#pragma once

#include <memory>
#include <optional>

#include "labeling/harvest.hpp"
#include "labeling/partition.hpp"
#include "labeling/rules/compartment_rule.hpp"
#include "labeling/rules/vertex_rule.hpp"

namespace stackroute::labeling {

// `both_ways` sweeps the whole horizon twice, for varied routes; `half_way` splits it, for fewer labels.
enum class Scheme { one_way, both_ways, half_way };

struct PricingOptions {
    SweepLimits limits;
    Scheme scheme = Scheme::one_way;
    bool bounds = false, two_threads = false;
    std::size_t routes = 1;
    // Routes are first sought below this share of what the bounds promise.
    double ambition = 0;
};

struct Priced {
    Harvest routes;
    // No elementary route costs less.
    double least = -unlimited;
    // What the completion bounds alone say of it.
    double promised = -unlimited;
    bool exact = false;
    std::size_t labels = 0;
};

struct Stowing {
    int compartment;
    std::vector<int> rehandled;
};

// The searches for one kind of vehicle. Each throws GivenUp when it is stopped or runs out of room.
class Pricer {
public:
    explicit Pricer(Network network);
    Pricer(const Pricer&) = delete;

    const Network& network() const { return network_; }

    // Without a graph, vertices are made as labels come to them, and only the forward direction runs.
    Priced price(const Graph* graph, Prices prices, const PricingOptions& options, StopToken& stop);

    // The graph with a vertex for each way to stow a cargo. Throws GivenUp past `most_arcs`.
    std::shared_ptr<Graph> unfold(const Graph& graph, std::size_t most_arcs, StopToken& stop) const;

    // The part of `graph` that routes cheaper than the threshold use.
    // Relaxed fronts stand in if exact ones outgrow `limits.bytes`. Null if there are neither.
    std::shared_ptr<Graph> narrow(const Graph& graph, const Prices& prices, SweepLimits limits,
                                  StopToken& stop);

    // For each set of requests, the cheapest by `costs` of its routes with a reduced cost below the
    // threshold.
    std::vector<ListedRoute> list_routes(const Graph& graph, const Prices& prices,
                                         const Matrix<double>& costs, SweepLimits limits,
                                         std::size_t most_routes, StopToken& stop);

    std::optional<std::vector<Stowing>> load(const Path& path, bool timed, StopToken& stop) const;

private:
    struct Side {
        Course course;
        Memory memory;
    };

    Side side(const Prices& prices, Direction direction) const {
        return {Course(network_, prices.arcs, direction),
                Memory(network_, prices, reach_[direction], direction)};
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

    // The fronts of real labels, which obey the loading rule, remember requests and pay cuts.
    Fronts exact_fronts(const Graph& graph, const Side& side, const Fronts& bounds, SweepLimits limits,
                        StopToken& stop);

    const Network network_;
    const Reach reach_[2];
    std::optional<CargoSpace> space_;
    std::optional<CompartmentRule> rules_[2];
};

}  // namespace stackroute::labeling
