#include "pricing/loading/loading_search.hpp"
#include "pricing/pricer.hpp"

namespace stackroute::pricing {
namespace {

// A depth-first walk over the elementary routes that the bounds leave.
class RouteEnumeration {
public:
    RouteEnumeration(const Network& network, const Graph& graph, const DirectionData& data,
                     const NgAndCutState& ng_and_cuts, const CompletionBounds& to_sink,
                     const DenseMatrix<double>& costs, double threshold, std::size_t max_routes,
                     StopToken& stop)
        : network_(network),
          graph_(graph),
          data_(data),
          ng_and_cuts_(ng_and_cuts),
          to_sink_(to_sink),
          costs_(costs),
          threshold_(threshold),
          max_routes_(max_routes),
          stop_(stop),
          rule_(network, forward, true),
          served_((network.requests + 63) / 64),
          states_(network.nodes() * ng_and_cuts.words()),
          path_{network.start()} {}

    std::vector<EnumeratedRoute> run() {
        walk(source, data_.first, 0, 0);
        return std::move(routes_);
    }

private:
    static constexpr std::size_t steps_for_each_route = 100;

    void walk(int vertex, double time, double reduced, double cost) {
        if (vertex == sink) return record(reduced, cost);
        if (++steps_ > steps_for_each_route * max_routes_ || (steps_ % 1024 == 0 && stop_.stopped()))
            throw SearchAborted{};
        const int node = path_.back();
        Word* state = &states_[(path_.size() - 1) * ng_and_cuts_.words()];
        const auto reach = [&](const Arc& arc, double arrival, double total) {
            const Word bit = network_.is_pickup(arc.node) ? Word{1} << arc.node % 64 : 0;
            Word& word = served_[bit ? arc.node / 64 : 0];
            if (word & bit) return;
            total += ng_and_cuts_.charge(state, arc.node);
            if (total + to_sink_.completion(arc.vertex, arrival) >= threshold_) return;
            ng_and_cuts_.visit(state, arc.node, ng_and_cuts_.reach().at(arc.node, arrival),
                               state + ng_and_cuts_.words());
            word ^= bit;
            path_.push_back(arc.node);
            walk(arc.vertex, arrival, total, cost + costs_(node, arc.node));
            path_.pop_back();
            word ^= bit;
        };
        data_.for_each_arc(graph_, vertex, time, reduced, reach);
    }

    void record(double reduced, double cost) {
        const auto [set, is_new] = sets_.insert(served_);
        if (is_new) places_.push_back(-1);
        int& place = places_[set];
        if (place >= 0 && cost >= routes_[place].cost && reduced >= routes_[place].reduced_cost) return;
        if (!network_.vertex_is_hold() && !graph_.unfolded()) {
            steps_ += path_.size();
            if (!LoadingSearch(network_, rule_, stop_)(path_, true)) return;
        }
        if (place < 0) {
            if (routes_.size() == max_routes_) throw SearchAborted{};
            place = static_cast<int>(routes_.size());
            routes_.push_back({path_, cost, reduced});
        }
        EnumeratedRoute& route = routes_[place];
        if (cost < route.cost) route = {path_, cost, route.reduced_cost};
        route.reduced_cost = std::min(route.reduced_cost, reduced);
    }

    const Network& network_;
    const Graph& graph_;
    const DirectionData& data_;
    const NgAndCutState& ng_and_cuts_;
    const CompletionBounds& to_sink_;
    const DenseMatrix<double>& costs_;
    const double threshold_;
    const std::size_t max_routes_;
    StopToken& stop_;
    CompartmentRule rule_;
    std::vector<Word> served_, states_;
    Path path_;
    std::size_t steps_ = 0;
    WordTable sets_;
    std::vector<int> places_;
    std::vector<EnumeratedRoute> routes_;
};

}  // namespace

std::vector<EnumeratedRoute> Pricer::enumerate_routes(const Graph& graph, const ReducedCosts& reduced_costs,
                                                      const DenseMatrix<double>& costs, LabelingLimits limits,
                                                      std::size_t max_routes, StopToken& stop) {
    const DirectedPricing out = directed(reduced_costs, forward), back = directed(reduced_costs, backward);
    const auto from_source = relaxed_bounds(graph, out.data, stop);
    if (!from_source) throw SearchAborted{};
    const CompletionBounds to_sink = exact_bounds(graph, back, *from_source, limits, stop);
    return RouteEnumeration(network_, graph, out.data, out.ng_and_cuts, to_sink, costs, limits.threshold,
                            max_routes, stop)
        .run();
}

}  // namespace stackroute::pricing
