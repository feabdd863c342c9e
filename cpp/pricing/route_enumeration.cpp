#include "pricing/loading/loading_search.hpp"
#include "pricing/pricer.hpp"

namespace stackroute::pricing {
namespace {

// A depth-first search over the elementary routes that the completion bounds leave. It uses no dominance
// between partial routes, so it meets every order of the stops that is below the threshold.
class RouteEnumeration {
public:
    RouteEnumeration(const Network& network, const Graph& graph, const DirectedPricing& forward_pricing,
                     const CompletionBounds& to_sink, const EnumerationOptions& options, StopToken& stop)
        : network_(network),
          graph_(graph),
          data_(forward_pricing.data),
          ng_and_cuts_(forward_pricing.ng_and_cuts),
          resources_(forward_pricing.resources),
          to_sink_(to_sink),
          options_(options),
          threshold_(options.limits.threshold),
          stop_(stop),
          rule_(network, forward, true),
          scheduling_(network, forward, forward_pricing.idle_rate),
          schedules_(network.scheduled ? network.nodes() : 0, std::vector<PartialSchedule>(1)),
          served_((network.requests + 63) / 64),
          states_(network.nodes() * ng_and_cuts_.words()),
          segments_((network.nodes() + 1) * resources_.width()),
          path_{network.start()} {
        if (resources_.width())
            std::copy_n(resources_.at(network.start()), resources_.width(), segments_.data());
    }

    std::vector<EnumeratedRoute> run() {
        search(source, data_.first, 0, 0);
        return std::move(routes_);
    }

private:
    static constexpr std::size_t kStepsPerRoute = 100;

    // Without costs, the search serves as the exact pricing, which must not give up.
    bool is_pricing() const { return !options_.costs; }

    void search(int vertex, double time, double reduced, double cost) {
        if (vertex == sink) return record(reduced, is_pricing() ? reduced : cost);
        if (++steps_ > kStepsPerRoute * options_.max_routes && !is_pricing()) throw SearchAborted{};
        if (steps_ % 1024 == 0 && stop_.stopped()) throw SearchAborted{};
        const int node = path_.back();
        const std::size_t depth = path_.size() - 1, width = resources_.width(), mark = scheduling_.mark();
        Word* state = &states_[depth * ng_and_cuts_.words()];
        double* segment = segments_.data() + depth * width;
        const auto reach = [&](const Arc& arc, double arrival, double total) {
            const Word bit = network_.problem.is_pickup(arc.node) ? Word{1} << arc.node % 64 : 0;
            Word& word = served_[bit ? arc.node / 64 : 0];
            if (word & bit) return;
            total += ng_and_cuts_.charge(state, arc.node);
            if (total + to_sink_.completion(arc.vertex, arrival) >= threshold_) return;
            if (width && !resources_.extend(segment, node, arc.node, segment + width)) return;
            if (network_.scheduled) {
                scheduling_.forget_since(mark);
                scheduling_.extend_all(schedules_[depth], node, arc.node, schedules_[depth + 1]);
                std::erase_if(schedules_[depth + 1], [&](const PartialSchedule& made) {
                    return total + made.idle_cost + to_sink_.completion(arc.vertex, made.time) >= threshold_;
                });
                if (schedules_[depth + 1].empty()) return;
                arrival = schedules_[depth + 1].front().time;
            }
            ng_and_cuts_.visit(state, arc.node, ng_and_cuts_.reach().at(arc.node, arrival),
                               state + ng_and_cuts_.words());
            word ^= bit;
            path_.push_back(arc.node);
            search(arc.vertex, arrival, total, is_pricing() ? 0 : cost + (*options_.costs)(node, arc.node));
            path_.pop_back();
            word ^= bit;
        };
        data_.for_each_arc(graph_, vertex, time, reduced, reach);
    }

    // A lower bound on the extra cost of the path in hand.
    double least_idle_cost() const {
        if (!network_.scheduled) return 0;
        return std::ranges::min(schedules_[path_.size() - 1], {}, &PartialSchedule::idle_cost).idle_cost;
    }

    void record(double reduced, double cost) {
        const auto [set, is_new] = sets_.insert(served_);
        if (is_new) places_.push_back(-1);
        int& place = places_[set];
        const double idle = least_idle_cost();
        if (place >= 0 && cost + idle >= routes_[place].cost && reduced + idle >= routes_[place].reduced_cost)
            return;
        if (!network_.vertex_is_hold() && !graph_.unfolded()) {
            steps_ += path_.size();
            if (!LoadingSearch(network_, rule_, stop_)(path_, true)) return;
        }
        if (options_.extra_cost) {
            if (stop_.stopped()) throw SearchAborted{};
            const double extra = options_.extra_cost(path_);
            cost += extra;
            if ((reduced += extra) >= threshold_) return;
        }
        const bool full = routes_.size() >= options_.max_routes;
        // Pricing needs only the best route, but others that are half as good save the master rounds.
        if (is_pricing()) threshold_ = std::min(threshold_, full ? reduced : reduced / 2);
        if (place < 0) {
            if (full && !is_pricing()) throw SearchAborted{};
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
    const ResourceExtension& resources_;
    const CompletionBounds& to_sink_;
    const EnumerationOptions& options_;
    double threshold_;
    StopToken& stop_;
    CompartmentRule rule_;
    ScheduleExtension scheduling_;
    std::vector<std::vector<PartialSchedule>> schedules_;  // by depth
    std::vector<Word> served_, states_;
    std::vector<double> segments_;
    Path path_;
    std::size_t steps_ = 0;
    WordTable sets_;
    std::vector<int> places_;
    std::vector<EnumeratedRoute> routes_;
};

}  // namespace

std::vector<EnumeratedRoute> Pricer::enumerate_routes(const Graph& graph, const ReducedCosts& reduced_costs,
                                                      const EnumerationOptions& options, StopToken& stop) {
    const DirectedPricing out = directed(reduced_costs, forward), back = directed(reduced_costs, backward);
    const auto from_source = relaxed_bounds(graph, out.data, stop);
    if (!from_source && options.costs) throw SearchAborted{};
    const CompletionBounds to_sink = exact_bounds(graph, back, from_source, options.limits, stop);
    return RouteEnumeration(network_, graph, out, to_sink, options, stop).run();
}

}  // namespace stackroute::pricing
