#include "labeling/pricer.hpp"

#include "labeling/half_way.hpp"
#include "labeling/rules/replay.hpp"

namespace stackroute::labeling {
namespace {

// Moves cost from each pickup to its delivery until leaving a delivery out never makes a path dearer.
// A route's total stays as it was.
void restore_delivery_triangle(const Network& network, Matrix<double>& costs, StopToken& stop) {
    const std::size_t nodes = costs.columns;
    std::vector<double> direct(costs.values.size()), via(direct.size());
    for (std::size_t arc = 0; arc < direct.size(); ++arc) {
        const bool usable = network.travel.values[arc] < unlimited && costs.values[arc] < unlimited;
        direct[arc] = usable ? costs.values[arc] : -unlimited;
        via[arc] = usable ? costs.values[arc] : unlimited;
    }
    std::vector<double> excess(nodes);
    for (int request = 0; request < network.requests; ++request) {
        if (stop.stopped()) throw GivenUp{};
        const std::size_t delivery = request + network.requests;
        std::ranges::fill(excess, -unlimited);
        for (std::size_t from = 0; from < nodes; ++from) {
            const double there = via[from * nodes + delivery];
            if (there == unlimited) continue;
            for (std::size_t to = 0; to < nodes; ++to)
                excess[to] = std::max(excess[to], direct[from * nodes + to] - there);
        }
        double shift = -unlimited;
        for (std::size_t to = 0; to < nodes; ++to)
            shift = std::max(shift, excess[to] - via[delivery * nodes + to]);
        if (shift == -unlimited) continue;
        for (std::size_t to = 0; to < nodes; ++to) {
            costs.values[delivery * nodes + to] += shift;
            costs.values[request * nodes + to] -= shift;
        }
    }
}

const Fronts* pointer(const std::optional<Fronts>& fronts) { return fronts ? &*fronts : nullptr; }

}  // namespace

Pricer::Pricer(Network network)
    : network_(std::move(network)), reach_{{network_, forward}, {network_, backward}} {}

Priced Pricer::price(const Graph* graph, Prices prices, const PricingOptions& options, StopToken& stop) {
    SweepLimits limits = options.limits;
    Terrain terrain{graph};
    if (!graph) {
        if (!space_ || space_->bytes() > limits.bytes / 8) space_.emplace(network_);
        terrain = {nullptr, &*space_, network_.subset_dominance};
        if (terrain.lighter_dominates) restore_delivery_triangle(network_, prices.arcs, stop);
    }
    Scheme scheme = graph ? options.scheme : Scheme::one_way;
    const bool reversible = network_.reversible || (graph && graph->unfolded());
    if (scheme == Scheme::half_way && !reversible) scheme = Scheme::one_way;
    const Side out = side(prices, forward), back = side(prices, backward);

    Priced priced;
    std::optional<Fronts> to_sink, from_source;
    if (graph && options.bounds) {
        std::future<std::optional<Fronts>> other;
        if (scheme == Scheme::half_way) {
            other = std::async(options.two_threads ? std::launch::async : std::launch::deferred,
                               [&] { return relaxed_fronts(*graph, out.course, stop); });
        }
        to_sink = relaxed_fronts(*graph, back.course, stop);
        if (other.valid()) from_source = other.get();
        if (to_sink)
            priced.least = priced.promised =
                std::min(limits.threshold, to_sink->completion(source, out.course.first));
    }
    const Scheme wished = scheme;
    const auto search = [&]<class Rule>(Rule& out_rule, Rule& back_rule) {
        scheme = wished;
        SweepLimits each = limits;
        if (scheme == Scheme::half_way) each.bytes /= 2;
        Sweep ahead(terrain, out.course, out.memory, out_rule, pointer(to_sink), each, stop);
        if (scheme != Scheme::half_way) ahead.finish();
        if (scheme == Scheme::both_ways && ahead.finished().empty()) scheme = Scheme::one_way;
        priced.exact = true;
        if (scheme != Scheme::one_way) {
            if (scheme == Scheme::both_ways) {
                from_source = ahead.fronts();
                // This sweep only adds variety, so it need not be complete.
                each.beam = limits.beam ? limits.beam : 8;
            }
            Sweep behind(terrain, back.course, back.memory, back_rule, pointer(from_source), each, stop);
            scheme == Scheme::half_way ? meet_half_way(ahead, behind, options.two_threads) : behind.finish();
            const auto can_drive = [&](const Path& route) {
                if constexpr (std::is_same_v<Rule, CompartmentRule>) {
                    if (!network_.reversible)
                        return Replay(network_, out_rule, stop)(route, true).has_value();
                }
                return true;
            };
            const auto joins =
                joins_by_node(*graph, ahead, behind, out.memory, limits.threshold, reversible, stop);
            take_joined(joins, ahead, behind, can_drive, priced.routes);
            priced.exact = scheme == Scheme::both_ways || behind.exact();
            priced.labels += behind.labels().size();
        }
        take_finished(ahead, priced.routes.size() + options.routes, priced.routes);
        priced.exact &= ahead.exact();
        priced.labels += ahead.labels().size();
    };
    if (to_sink && options.ambition * priced.least < limits.threshold) {
        limits.threshold = options.ambition * priced.least;
        with_rules(graph, limits.bytes, search);
        limits.threshold = options.limits.threshold;
    }
    if (priced.routes.empty()) with_rules(graph, limits.bytes, search);
    if (priced.exact) {
        priced.least = limits.threshold;
        for (const auto& [route, cost] : priced.routes) priced.least = std::min(priced.least, cost);
    }
    return priced;
}

Fronts Pricer::exact_fronts(const Graph& graph, const Side& side, const Fronts& bounds, SweepLimits limits,
                            StopToken& stop) {
    return with_rules(&graph, limits.bytes, [&](auto& out_rule, auto& back_rule) {
        auto& rule = side.course.direction == forward ? out_rule : back_rule;
        // The budget is for this sweep, not for what the rule has learnt before.
        if constexpr (requires { rule.bytes(); }) limits.bytes += 2 * rule.bytes();
        Sweep sweep({&graph}, side.course, side.memory, rule, &bounds, limits, stop);
        sweep.finish();
        return sweep.fronts();
    });
}

std::optional<std::vector<Stowing>> Pricer::load(const Path& path, bool timed, StopToken& stop) const {
    CompartmentRule rule(network_, forward, false);
    const auto steps = Replay(network_, rule, stop)(path, timed);
    if (!steps) return std::nullopt;
    std::vector<Stowing> stowings;
    for (const Step& step : *steps) {
        stowings.push_back({step.compartment, {}});
        for (const Word entry : rule.contents(step.hold, step.compartment).last(step.moved)) {
            stowings.back().rehandled.push_back(pile::item(entry));
        }
    }
    return stowings;
}

}  // namespace stackroute::labeling
