#include "labeling/pricer.hpp"
#include "labeling/rules/replay.hpp"

namespace stackroute::labeling {
namespace {

// A depth-first walk over the elementary routes that the bounds leave.
class Listing {
public:
    Listing(const Network& network, const Graph& graph, const Course& course, const Memory& memory,
            const Fronts& to_sink, const Matrix<double>& costs, double threshold, std::size_t most_routes,
            StopToken& stop)
        : network_(network),
          graph_(graph),
          course_(course),
          memory_(memory),
          to_sink_(to_sink),
          costs_(costs),
          threshold_(threshold),
          most_routes_(most_routes),
          stop_(stop),
          rule_(network, forward, true),
          served_((network.requests + 63) / 64),
          states_(network.nodes() * memory.words()),
          path_{network.start()} {}

    std::vector<ListedRoute> run() {
        walk(source, course_.first, 0, 0);
        return std::move(routes_);
    }

private:
    static constexpr std::size_t steps_for_each_route = 100;

    void walk(int vertex, double time, double reduced, double cost) {
        if (vertex == sink) return record(reduced, cost);
        if (++steps_ > steps_for_each_route * most_routes_ || (steps_ % 1024 == 0 && stop_.stopped()))
            throw GivenUp{};
        const int node = path_.back();
        Word* state = &states_[(path_.size() - 1) * memory_.words()];
        const auto reach = [&](const Arc& arc, double arrival, double total) {
            const Word bit = network_.is_pickup(arc.node) ? Word{1} << arc.node % 64 : 0;
            Word& word = served_[bit ? arc.node / 64 : 0];
            if (word & bit) return;
            total += memory_.charge(state, arc.node);
            if (total + to_sink_.completion(arc.vertex, arrival) >= threshold_) return;
            memory_.visit(state, arc.node, memory_.reach().at(arc.node, arrival), state + memory_.words());
            word ^= bit;
            path_.push_back(arc.node);
            walk(arc.vertex, arrival, total, cost + costs_(node, arc.node));
            path_.pop_back();
            word ^= bit;
        };
        course_.drive(graph_, vertex, time, reduced, reach);
    }

    void record(double reduced, double cost) {
        const auto [set, is_new] = sets_.insert(served_);
        if (is_new) places_.push_back(-1);
        int& place = places_[set];
        if (place >= 0 && cost >= routes_[place].cost && reduced >= routes_[place].reduced_cost) return;
        if (!network_.vertex_is_hold() && !graph_.unfolded()) {
            steps_ += path_.size();
            if (!Replay(network_, rule_, stop_)(path_, true)) return;
        }
        if (place < 0) {
            if (routes_.size() == most_routes_) throw GivenUp{};
            place = static_cast<int>(routes_.size());
            routes_.push_back({path_, cost, reduced});
        }
        ListedRoute& route = routes_[place];
        if (cost < route.cost) route = {path_, cost, route.reduced_cost};
        route.reduced_cost = std::min(route.reduced_cost, reduced);
    }

    const Network& network_;
    const Graph& graph_;
    const Course& course_;
    const Memory& memory_;
    const Fronts& to_sink_;
    const Matrix<double>& costs_;
    const double threshold_;
    const std::size_t most_routes_;
    StopToken& stop_;
    CompartmentRule rule_;
    std::vector<Word> served_, states_;
    Path path_;
    std::size_t steps_ = 0;
    WordTable sets_;
    std::vector<int> places_;
    std::vector<ListedRoute> routes_;
};

}  // namespace

std::vector<ListedRoute> Pricer::list_routes(const Graph& graph, const Prices& prices,
                                             const Matrix<double>& costs, SweepLimits limits,
                                             std::size_t most_routes, StopToken& stop) {
    const Side out = side(prices, forward), back = side(prices, backward);
    const auto from_source = relaxed_fronts(graph, out.course, stop);
    if (!from_source) throw GivenUp{};
    const Fronts to_sink = exact_fronts(graph, back, *from_source, limits, stop);
    return Listing(network_, graph, out.course, out.memory, to_sink, costs, limits.threshold, most_routes,
                   stop)
        .run();
}

}  // namespace stackroute::labeling
