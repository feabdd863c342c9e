#include "pricing/pricer.hpp"

#include "pricing/half_way.hpp"
#include "pricing/loading/loading_search.hpp"

namespace stackroute::pricing {
namespace {

// Restores the delivery triangle inequality: moves cost from each pickup to its delivery until leaving a
// delivery out never makes a path dearer. A route's total stays as it was.
void restore_delivery_triangle(const Network& network, DenseMatrix<double>& costs, StopToken& stop) {
    const std::size_t nodes = costs.columns;
    std::vector<double> direct(costs.values.size()), via(direct.size());
    for (std::size_t arc = 0; arc < direct.size(); ++arc) {
        const bool usable = network.travel.values[arc] < kInfinity && costs.values[arc] < kInfinity;
        direct[arc] = usable ? costs.values[arc] : -kInfinity;
        via[arc] = usable ? costs.values[arc] : kInfinity;
    }
    std::vector<double> excess(nodes);
    for (int request = 0; request < network.requests; ++request) {
        if (stop.stopped()) throw SearchAborted{};
        const std::size_t delivery = request + network.requests;
        std::ranges::fill(excess, -kInfinity);
        for (std::size_t from = 0; from < nodes; ++from) {
            const double there = via[from * nodes + delivery];
            if (there == kInfinity) continue;
            for (std::size_t to = 0; to < nodes; ++to)
                excess[to] = std::max(excess[to], direct[from * nodes + to] - there);
        }
        double shift = -kInfinity;
        for (std::size_t to = 0; to < nodes; ++to)
            shift = std::max(shift, excess[to] - via[delivery * nodes + to]);
        if (shift == -kInfinity) continue;
        for (std::size_t to = 0; to < nodes; ++to) {
            costs.values[delivery * nodes + to] += shift;
            costs.values[request * nodes + to] -= shift;
        }
    }
}

// Whether a whole route is within the limits of all resources.
bool within_resources(const Network& network, const Path& route) {
    const resources::AllResources all(network.vehicle);
    std::vector<double> segment(all.width()), next(all.width());
    all.at(network.record(route[0]), segment.data());
    for (std::size_t position = 1; position < route.size(); ++position) {
        const int from = route[position - 1], to = route[position];
        resources::Leg leg{};
        if (network.distances.direct.rows)
            leg = {network.distances.direct(from, to), network.durations.direct(from, to)};
        all.at(network.record(to), next.data());
        all.join(segment.data(), leg, next.data(), segment.data());
    }
    return all.feasible(segment.data());
}

// The reduced cost of a route's arcs and subset rows.
double cost_without_idle_time(const DirectedPricing& out, const Path& route) {
    const NgAndCutState& cuts = out.ng_and_cuts;
    std::vector<Word> state(cuts.words());
    double cost = 0;
    for (std::size_t position = 1; position < route.size(); ++position) {
        const int node = route[position];
        cost +=
            out.data.legs[route[position - 1] * out.data.nodes + node].cost + cuts.charge(state.data(), node);
        cuts.visit(state.data(), node, cuts.reach().at(node, out.data.first), state.data());
    }
    return cost;
}

}  // namespace

Pricer::Pricer(Network network)
    : network_(std::move(network)),
      reach_{{network_, forward}, {network_, backward}},
      resources_{{network_, forward}, {network_, backward}} {}

PricingResult Pricer::price(const Graph* graph, ReducedCosts reduced_costs, const PricingOptions& options,
                            StopToken& stop) {
    LabelingLimits limits = options.limits;
    StateGraph states{graph};
    if (!graph) {
        if (!implicit_graph_ || implicit_graph_->bytes() > limits.bytes / 8)
            implicit_graph_.emplace(network_);
        states = {nullptr, &*implicit_graph_, network_.subset_dominance};
        if (states.subsets_dominate) restore_delivery_triangle(network_, reduced_costs.arcs, stop);
    }
    Directions directions = graph ? options.directions : Directions::one_way;
    const bool reversible = network_.reversible || (graph && graph->unfolded());
    if (directions == Directions::half_way && !reversible) directions = Directions::one_way;
    const DirectedPricing out = directed(reduced_costs, forward), back = directed(reduced_costs, backward);

    PricingResult priced;
    std::optional<CompletionBounds> to_sink, from_source;
    if (graph && options.bounds) {
        std::future<std::optional<CompletionBounds>> other;
        if (directions == Directions::half_way) {
            other = std::async(options.two_threads ? std::launch::async : std::launch::deferred,
                               [&] { return relaxed_bounds(*graph, out.data, stop); });
        }
        to_sink = relaxed_bounds(*graph, back.data, stop);
        if (other.valid()) from_source = other.get();
        if (to_sink)
            priced.least = priced.relaxed_least =
                std::min(limits.threshold, to_sink->completion(source, out.data.first));
    }
    const Directions wished = directions;
    const auto search = [&]<class Rule>(Rule& out_rule, Rule& back_rule) {
        directions = wished;
        LabelingLimits each = limits;
        if (directions == Directions::half_way) each.bytes /= 2;
        Labeling ahead(states, out, out_rule, to_sink, each, stop);
        if (directions != Directions::half_way) ahead.finish();
        if (directions == Directions::both_ways && ahead.finished().empty()) directions = Directions::one_way;
        priced.exact = true;
        if (directions != Directions::one_way) {
            if (directions == Directions::both_ways) {
                from_source = ahead.completion_bounds();
                // This labeling only adds variety, so it need not be complete.
                each.beam = limits.beam ? limits.beam : 8;
            }
            Labeling behind(states, back, back_rule, from_source, each, stop);
            if (directions == Directions::half_way) {
                priced.half_way_threads = meet_half_way(ahead, behind, options.two_threads);
            } else {
                behind.finish();
            }
            const auto can_drive = [&](const Path& route) {
                if constexpr (std::is_same_v<Rule, CompartmentRule>) {
                    if (!network_.reversible)
                        return LoadingSearch(network_, out_rule, stop)(route, true).has_value();
                }
                return true;
            };
            const auto joins =
                joins_by_node(*graph, ahead, behind, out.ng_and_cuts, limits.threshold, reversible, stop);
            take_joined(joins, ahead, behind, can_drive, priced.routes);
            priced.exact = directions == Directions::both_ways || behind.exact();
            priced.labels += behind.labels().size();
        }
        take_finished(ahead, priced.routes.size() + options.routes, priced.routes);
        priced.exact &= ahead.exact();
        priced.labels += ahead.labels().size();
    };
    if (to_sink && options.threshold_share * priced.least < limits.threshold) {
        limits.threshold = options.threshold_share * priced.least;
        with_rules(graph, limits.bytes, search);
        limits.threshold = options.limits.threshold;
    }
    if (priced.routes.empty()) with_rules(graph, limits.bytes, search);
    if (priced.exact) {
        priced.least = limits.threshold;
        for (const auto& [route, cost] : priced.routes) priced.least = std::min(priced.least, cost);
    }
    if (out.idle_rate > 0) {
        for (auto& [route, cost] : priced.routes) cost = cost_without_idle_time(out, route);
    }
    return priced;
}

CompletionBounds Pricer::exact_bounds(const Graph& graph, const DirectedPricing& directed,
                                      const std::optional<CompletionBounds>& bounds, LabelingLimits limits,
                                      StopToken& stop) {
    return with_rules(&graph, limits.bytes, [&](auto& out_rule, auto& back_rule) {
        auto& rule = directed.data.direction == forward ? out_rule : back_rule;
        // The budget is for this labeling, not for what is already in the rule's cache.
        if constexpr (requires { rule.bytes(); }) limits.bytes += 2 * rule.bytes();
        Labeling labeling({&graph}, directed, rule, bounds, limits, stop);
        labeling.finish();
        return labeling.completion_bounds();
    });
}

std::optional<std::vector<StopLoading>> Pricer::load(const Path& path, bool whole_route,
                                                     StopToken& stop) const {
    if (whole_route && !within_resources(network_, path)) return std::nullopt;
    CompartmentRule rule(network_, forward, false);
    const auto steps = LoadingSearch(network_, rule, stop)(path, whole_route);
    if (!steps) return std::nullopt;
    std::vector<StopLoading> loadings;
    for (const Step& step : *steps) {
        loadings.push_back({step.compartment, {}});
        for (const Word entry : rule.contents(step.hold, step.compartment).last(step.moved)) {
            loadings.back().rehandled.push_back(pile::item(entry));
        }
    }
    return loadings;
}

}  // namespace stackroute::pricing
