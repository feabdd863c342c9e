#pragma once

#include <algorithm>
#include <vector>

#include "labeling/fronts.hpp"
#include "labeling/memory.hpp"
#include "labeling/rules/rule.hpp"
#include "labeling/shelf.hpp"
#include "labeling/time_queue.hpp"

namespace stackroute::labeling {

struct Label {
    double time, cost;
    int vertex, hold, parent;
};

// Either graph is given. In one that is made as it goes, a lighter cargo may dominate a heavier one.
struct Terrain {
    const Graph* graph = nullptr;
    CargoSpace* space = nullptr;
    bool lighter_dominates = false;

    int node(int vertex) const { return graph ? graph->nodes()[vertex] : space->node(vertex); }
};

struct SweepLimits {
    // Only routes that cost less are sought.
    double threshold = 0;
    // If positive, a label is also dropped when this many at its vertex are as early and as cheap.
    std::size_t beam = 0;
    std::size_t bytes = 0;
};

// Labeling in one direction, in the order of time, so that a label that is kept is never dominated later.
//
// A forward label has served its node. A backward label has served what comes after its node.
template <LoadingRule Rule>
class Sweep {
public:
    Sweep(Terrain terrain, const Course& course, const Memory& memory, Rule& rule, const Fronts* bounds,
          SweepLimits limits, StopToken& stop)
        : terrain_(terrain),
          course_(course),
          memory_(memory),
          rule_(rule),
          bounds_(bounds),
          limits_(limits),
          stop_(stop),
          queue_(course.first, course.last),
          time_(course.first),
          state_(memory.words()),
          at_node_(terrain.lighter_dominates ? course.nodes : 0) {
        queue_.push({course.first, 0, course.origin, 0, -1});
        if (terrain.graph) places_.resize(terrain.graph->vertices());
    }

    // Every label before this time has been extended.
    double time() const { return queue_.empty() ? unlimited : time_; }
    std::size_t effort() const { return taken_; }
    // Whether the beam has dropped nothing.
    bool exact() const { return exact_; }

    const Rule& rule() const { return rule_; }
    const std::vector<Label>& labels() const { return labels_; }
    const std::vector<Shelf>& shelves() const { return shelves_; }
    const Shelf* shelf(int vertex) const {
        return places_[vertex].shelf < 0 ? nullptr : &shelves_[places_[vertex].shelf];
    }
    // The labels that have come to the far end.
    const std::vector<int>& finished() const { return finished_; }

    void advance(std::size_t count, bool extending = true) {
        if (stop_.stopped() || bytes() > limits_.bytes) throw GivenUp{};
        for (; count > 0 && !queue_.empty(); --count, ++taken_) {
            const Label label = queue_.pop();
            time_ = label.time;
            if (keep(label) && extending) extend(static_cast<int>(labels_.size()) - 1);
        }
    }

    void finish(bool extending = true) {
        while (!queue_.empty()) advance(256, extending);
    }

    // The nodes from the label's own back to where its direction began.
    Path trail(int label) const {
        Path nodes;
        for (; label >= 0; label = labels_[label].parent)
            nodes.push_back(terrain_.node(labels_[label].vertex));
        return nodes;
    }

    Fronts fronts() const {
        std::vector<double> least(places_.size(), unlimited);
        std::vector<Fronts::Arrival> arrivals;
        for (const Label& label : labels_) {
            if (label.cost >= least[label.vertex]) continue;
            least[label.vertex] = label.cost;
            arrivals.push_back({label.time, label.cost, label.vertex});
        }
        return {static_cast<int>(places_.size()), arrivals};
    }

private:
    struct Place {
        double beam_cost = unlimited;
        Fronts::Point waiting{unlimited, unlimited};
        int shelf = -1;
    };
    struct Neighbour {
        Word signature;
        int shelf;
    };

    // Vectors may hold twice what they use.
    std::size_t bytes() const {
        std::size_t total =
            labels_.size() * (48 + 16 * memory_.words()) + 32 * queue_.size() + 64 * shelves_.size();
        if constexpr (requires { rule_.bytes(); }) total += rule_.bytes();
        return 2 * (total + (terrain_.space ? terrain_.space->bytes() : 0));
    }

    bool beyond_beam(int vertex, double cost) {
        if (limits_.beam == 0 || cost < places_[vertex].beam_cost) return false;
        exact_ = false;
        return true;
    }

    // Spares the queue a label that the narrowest beam would drop for one that is waiting.
    bool outrun(int vertex, double time, double cost) {
        Fronts::Point& waiting = places_[vertex].waiting;
        if (time >= waiting.time && cost >= waiting.cost && vertex != course_.goal) {
            exact_ = false;
            return true;
        }
        if (cost <= waiting.cost) waiting = {time, cost};
        return false;
    }

    bool keep(const Label& label) {
        const int node = terrain_.node(label.vertex), index = static_cast<int>(labels_.size());
        if (terrain_.space) places_.resize(terrain_.space->vertices());
        const Word* reachable = memory_.reach().at(node, label.time);
        if (label.parent >= 0) {
            const int served =
                course_.direction == forward ? node : terrain_.node(labels_[label.parent].vertex);
            memory_.visit(state(label.parent), served, reachable, state_.data());
        }
        const bool last = label.vertex == course_.goal;
        if (!last && (beyond_beam(label.vertex, label.cost) || dominated(label, node, reachable)))
            return false;
        labels_.push_back(label);
        states_.insert(states_.end(), state_.begin(), state_.end());
        if (last) {
            finished_.push_back(index);
            return false;
        }
        Place& place = places_[label.vertex];
        if (place.shelf < 0) {
            place.shelf = static_cast<int>(shelves_.size());
            shelves_.emplace_back(label.vertex, memory_.words());
            if (terrain_.lighter_dominates)
                at_node_[node].push_back({terrain_.space->signature(label.vertex), place.shelf});
        }
        shelves_[place.shelf].add(label.cost, index, rule_.shape(label.hold), state_.data());
        if (limits_.beam) place.beam_cost = shelves_[place.shelf].cost(limits_.beam);
        return true;
    }

    bool dominated(const Label& label, int node, const Word* reachable) {
        const auto beats = [&](Shelf::Entry entry) {
            return memory_.dominates(entry.memory(), state_.data(), reachable, label.cost - entry.cost()) &&
                   rule_.dominates(labels_[entry.label()].hold, label.hold);
        };
        const std::uint32_t shape = rule_.shape(label.hold);
        const Shelf* own = shelf(label.vertex);
        if (own && own->any_of(label.cost,
                               [&](Shelf::Entry entry) { return entry.shape() == shape && beats(entry); })) {
            return true;
        }
        const auto nearly_beats = [&](Shelf::Entry entry) {
            return rule_.nearly_dominates(labels_[entry.label()].hold, label.hold) &&
                   memory_.dominates(entry.memory(), state_.data(), reachable, label.cost - entry.cost());
        };
        if (own && limits_.beam && !terrain_.graph && own->any_of(label.cost, nearly_beats)) {
            exact_ = false;
            return true;
        }
        if (!terrain_.lighter_dominates) return false;
        const Word missing = ~terrain_.space->signature(label.vertex);
        return std::ranges::any_of(at_node_[node], [&](const Neighbour& neighbour) {
            if (neighbour.signature & missing) return false;
            const Shelf& other = shelves_[neighbour.shelf];
            if (&other == own || other.cost(1) > label.cost) return false;
            if (!terrain_.space->lighter(other.vertex, label.vertex)) return false;
            return (limits_.beam == 1 && !exact_) || other.any_of(label.cost, beats);
        });
    }

    void extend(int index) {
        const Label label = labels_[index];
        const int node = terrain_.node(label.vertex);
        const Word* own = state(index);
        const auto reach = [&](const Arc& arc, double time, double cost) {
            if (bounds_ && cost + bounds_->least(arc.vertex) >= limits_.threshold) return;
            const int served = course_.direction == forward ? arc.node : node;
            if (memory_.forbids(own, served)) return;
            cost += memory_.charge(own, served);
            if (!promising(arc.vertex, time, cost) || beyond_beam(arc.vertex, cost)) return;
            for (const Step& step : rule_.steps(label.hold, served)) {
                const double ready = time + step.delay;
                if (step.delay > 0 && (ready > arc.limit || !promising(arc.vertex, ready, cost))) continue;
                if (limits_.beam == 1 && outrun(arc.vertex, ready, cost)) continue;
                queue_.push({ready, cost, arc.vertex, step.hold, index});
            }
        };
        if (terrain_.graph)
            return course_.drive(*terrain_.graph, label.vertex, label.time, label.cost, reach);
        const auto moves = terrain_.space->moves(label.vertex);
        places_.resize(terrain_.space->vertices());
        course_.drive(moves, false, node, label.time, label.cost, reach);
    }

    bool promising(int vertex, double time, double cost) const {
        if (bounds_) return cost + bounds_->completion(vertex, time) < limits_.threshold;
        return vertex != course_.goal || cost < limits_.threshold;
    }

    const Word* state(int label) const { return &states_[label * memory_.words()]; }

    const Terrain terrain_;
    const Course& course_;
    const Memory& memory_;
    Rule& rule_;
    const Fronts* bounds_;
    const SweepLimits limits_;
    StopToken& stop_;
    TimeQueue<Label> queue_;
    double time_;
    std::size_t taken_ = 0;
    bool exact_ = true;
    std::vector<Label> labels_;
    std::vector<Word> states_, state_;
    std::vector<Place> places_;
    std::vector<Shelf> shelves_;
    std::vector<std::vector<Neighbour>> at_node_;
    std::vector<int> finished_;
};

}  // namespace stackroute::labeling
