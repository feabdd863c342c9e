#pragma once

#include <algorithm>
#include <vector>

#include "pricing/completion_bounds.hpp"
#include "pricing/label_bucket.hpp"
#include "pricing/loading/loading_rule.hpp"
#include "pricing/ng_and_cut_state.hpp"
#include "pricing/resource_extension.hpp"
#include "pricing/schedule_extension.hpp"
#include "pricing/time_queue.hpp"

namespace stackroute::pricing {

// A partial route. `vertex` gives its node and open requests, and `hold` is the loading rule's number for
// where those items lie. Its ng and cut state and its resource segment are stored beside it.
struct Label {
    double time, cost;
    int vertex, hold, parent;
    int schedule = 0;  // the number of its partial schedule, if the labeling keeps those
};

// The hold graph, either explicit or implicit. In an implicit one, a label may dominate another whose open
// requests include its own (subset dominance).
struct StateGraph {
    const Graph* graph = nullptr;
    ImplicitGraph* implicit = nullptr;
    bool subsets_dominate = false;

    int node(int vertex) const { return graph ? graph->nodes()[vertex] : implicit->node(vertex); }
};

// All that one direction of the labeling reads at one set of duals.
struct DirectedPricing {
    DirectionData data;
    NgAndCutState ng_and_cuts;
    const ResourceExtension& resources;
    const Network& network;
    double idle_rate;
};

// What a labeling seeks, and the memory that it may take.
struct LabelingLimits {
    // Only routes that cost less are sought.
    double threshold = 0;
    // If positive, a label is also dropped when this many at its vertex are as early and as cheap.
    std::size_t beam = 0;
    std::size_t bytes = 0;
};

// The labeling algorithm in one direction. Labels are taken in the order of time, so one that is kept is
// never dominated later. `extend` has the resource extensions, and `dominated` the dominance rule.
//
// A forward label has served its node. A backward label has served what comes after its node.
template <LoadingRule Rule>
class Labeling {
public:
    // Labels are pruned by `bounds`, if there are any. All references must outlive the labeling.
    Labeling(StateGraph states, const DirectedPricing& directed, Rule& rule,
             const std::optional<CompletionBounds>& bounds, LabelingLimits limits, StopToken& stop)
        : graph_(states),
          data_(directed.data),
          ng_and_cuts_(directed.ng_and_cuts),
          resources_(directed.resources),
          width_(resources_.width()),
          scheduled_(directed.network.scheduled),
          scheduling_(directed.network, data_.direction, directed.idle_rate),
          rule_(rule),
          bounds_(bounds ? &*bounds : nullptr),
          limits_(limits),
          stop_(stop),
          queue_(data_.first, data_.last),
          time_(data_.first),
          state_(ng_and_cuts_.words()),
          segment_(2 * width_),
          at_node_(states.subsets_dominate ? data_.nodes : 0) {
        queue_.push({data_.first, 0, data_.origin, 0, -1});
        if (width_) std::copy_n(resources_.at(states.node(data_.origin)), width_, segment_.data());
        if (states.graph) by_vertex_.resize(states.graph->vertices());
    }

    // The time before which every label has been extended.
    double time() const { return queue_.empty() ? kInfinity : time_; }
    // The number of labels taken from the queue.
    std::size_t popped() const { return popped_; }
    // Whether the beam has dropped nothing.
    bool exact() const { return exact_; }

    // The loading rule, the labels that were kept, and their buckets.
    const Rule& rule() const { return rule_; }
    const std::vector<Label>& labels() const { return labels_; }
    const std::vector<LabelBucket>& buckets() const { return buckets_; }
    // The bucket of a vertex, or null if it has no label.
    const LabelBucket* bucket(int vertex) const {
        return by_vertex_[vertex].bucket < 0 ? nullptr : &buckets_[by_vertex_[vertex].bucket];
    }
    // The labels that have come to the far end.
    const std::vector<int>& finished() const { return finished_; }

    // Takes up to `count` labels from the queue, and keeps and extends those that are not dominated.
    void advance(std::size_t count, bool extending = true) {
        if (stop_.stopped() || bytes() > limits_.bytes) throw SearchAborted{};
        for (; count > 0 && !queue_.empty(); --count, ++popped_) {
            const Label label = queue_.pop();
            time_ = label.time;
            if (keep(label) && extending) extend(static_cast<int>(labels_.size()) - 1);
        }
    }

    // Advances until the queue is empty.
    void finish(bool extending = true) {
        while (!queue_.empty()) advance(256, extending);
    }

    // The nodes from the label's own back to where its direction began.
    Path path_to_origin(int label) const {
        Path nodes;
        for (; label >= 0; label = labels_[label].parent) nodes.push_back(node_of(label));
        return nodes;
    }

    // The completion bounds that these labels give the other direction.
    CompletionBounds completion_bounds() const {
        std::vector<double> least(by_vertex_.size(), kInfinity);
        std::vector<CompletionBounds::Arrival> arrivals;
        for (const Label& label : labels_) {
            if (label.cost >= least[label.vertex]) continue;
            least[label.vertex] = label.cost;
            arrivals.push_back({label.time, label.cost, label.vertex});
        }
        return {static_cast<int>(by_vertex_.size()), arrivals};
    }

    // Whether the path resources allow a label followed by one of the other direction at the same vertex.
    bool resources_join(int label, const Labeling& other, int rest) const {
        if (!width_) return true;
        // Both segments cover the shared node, so the parent's is taken.
        const int parent = labels_[label].parent;
        return resources_.joins(segment(parent), node_of(parent), node_of(label), other.segment(rest),
                                segment_.data());
    }

    // The cost of joining the schedules of a forward and a backward label; infinite if they do not fit.
    double schedules_join(const Label& label, const Labeling& other, const Label& rest) const {
        if (!scheduled_) return 0;
        return scheduling_.concatenation_cost(schedules_[label.schedule], other.scheduling_,
                                              other.schedules_[rest.schedule]);
    }

private:
    struct VertexLabels {
        double beam_cost = kInfinity;
        CompletionBounds::Point waiting{kInfinity, kInfinity};
        int bucket = -1;
    };
    struct CargoBucket {
        Word signature;
        int bucket;
    };

    // An estimate of the memory in use. It is doubled, since vectors may reserve twice their size.
    std::size_t bytes() const {
        std::size_t total = labels_.size() * (48 + 16 * ng_and_cuts_.words() + 8 * width_) +
                            32 * queue_.size() + 64 * buckets_.size() +
                            sizeof(PartialSchedule) * schedules_.size() + scheduling_.bytes();
        if constexpr (requires { rule_.bytes(); }) total += rule_.bytes();
        return 2 * (total + (graph_.implicit ? graph_.implicit->bytes() : 0));
    }

    bool beyond_beam(int vertex, double cost) {
        if (limits_.beam == 0 || cost < by_vertex_[vertex].beam_cost) return false;
        exact_ = false;
        return true;
    }

    // Whether a label in the queue for this vertex is as early and as cheap. A beam of width 1 would then
    // drop the new label, so it need not be queued.
    bool dominated_in_queue(int vertex, double time, double cost) {
        CompletionBounds::Point& waiting = by_vertex_[vertex].waiting;
        if (time >= waiting.time && cost >= waiting.cost && vertex != data_.goal) {
            exact_ = false;
            return true;
        }
        if (cost <= waiting.cost) waiting = {time, cost};
        return false;
    }

    bool keep(const Label& label) {
        const int node = graph_.node(label.vertex), index = static_cast<int>(labels_.size());
        if (graph_.implicit) by_vertex_.resize(graph_.implicit->vertices());
        const Word* reachable = ng_and_cuts_.reach().at(node, label.time);
        if (label.parent >= 0) {
            const int served = data_.direction == forward ? node : node_of(label.parent);
            ng_and_cuts_.visit(state(label.parent), served, reachable, state_.data());
            if (width_)
                resources_.extend(segment(label.parent), node_of(label.parent), node, segment_.data());
        }
        const bool last = label.vertex == data_.goal;
        if (!last && (beyond_beam(label.vertex, label.cost) || dominated(label, node, reachable)))
            return false;
        labels_.push_back(label);
        states_.insert(states_.end(), state_.begin(), state_.end());
        if (width_) segments_.insert(segments_.end(), segment_.data(), segment_.data() + width_);
        if (last) {
            finished_.push_back(index);
            return false;
        }
        VertexLabels& here = by_vertex_[label.vertex];
        if (here.bucket < 0) {
            here.bucket = static_cast<int>(buckets_.size());
            buckets_.emplace_back(label.vertex, ng_and_cuts_.words());
            if (graph_.subsets_dominate)
                at_node_[node].push_back({graph_.implicit->signature(label.vertex), here.bucket});
        }
        buckets_[here.bucket].add(label.cost, index, rule_.shape(label.hold), state_.data());
        if (limits_.beam) here.beam_cost = buckets_[here.bucket].cost(limits_.beam);
        return true;
    }

    bool dominated(const Label& label, int node, const Word* reachable) {
        const auto beats = [&](LabelBucket::Entry entry) {
            return ng_and_cuts_.dominates(entry.ng_and_cuts(), state_.data(), reachable,
                                          label.cost - entry.cost()) &&
                   rule_.dominates(labels_[entry.label()].hold, label.hold) &&
                   (!scheduled_ || schedule_dominates(entry, label, reachable)) &&
                   (!width_ || resources_.dominates(segment(entry.label()), segment_.data()));
        };
        const std::uint32_t shape = rule_.shape(label.hold);
        const LabelBucket* own = bucket(label.vertex);
        if (own && own->any_of(label.cost, [&](LabelBucket::Entry entry) {
                return entry.shape() == shape && beats(entry);
            })) {
            return true;
        }
        const auto nearly_beats = [&](LabelBucket::Entry entry) {
            return rule_.nearly_dominates(labels_[entry.label()].hold, label.hold) &&
                   ng_and_cuts_.dominates(entry.ng_and_cuts(), state_.data(), reachable,
                                          label.cost - entry.cost());
        };
        if (own && limits_.beam && !graph_.graph && own->any_of(label.cost, nearly_beats)) {
            exact_ = false;
            return true;
        }
        if (!graph_.subsets_dominate) return false;
        const Word missing = ~graph_.implicit->signature(label.vertex);
        return std::ranges::any_of(at_node_[node], [&](const CargoBucket& candidate) {
            if (candidate.signature & missing) return false;
            const LabelBucket& other = buckets_[candidate.bucket];
            if (&other == own || other.cost(1) > label.cost) return false;
            if (!graph_.implicit->lighter(other.vertex, label.vertex)) return false;
            return (limits_.beam == 1 && !exact_) || other.any_of(label.cost, beats);
        });
    }

    void extend(int index) {
        const Label label = labels_[index];
        const int node = graph_.node(label.vertex);
        const Word* own = state(index);
        const auto reach = [&](const Arc& arc, double time, double cost) {
            if (bounds_ && cost + bounds_->least(arc.vertex) >= limits_.threshold) return;
            const int served = data_.direction == forward ? arc.node : node;
            if (ng_and_cuts_.forbids(own, served)) return;
            cost += ng_and_cuts_.charge(own, served);
            if (!promising(arc.vertex, time, cost) || beyond_beam(arc.vertex, cost)) return;
            if (width_ && !resources_.extend(segment(index), node, arc.node, segment_.data())) return;
            for (const Step& step : rule_.steps(label.hold, served)) {
                const double ready = time + step.delay;
                if (step.delay > 0 && (ready > arc.limit || !promising(arc.vertex, ready, cost))) continue;
                if (scheduled_) {
                    push_scheduled(index, arc, cost, step);
                    continue;
                }
                if (limits_.beam == 1 && dominated_in_queue(arc.vertex, ready, cost)) continue;
                queue_.push({ready, cost, arc.vertex, step.hold, index});
            }
        };
        if (graph_.graph)
            return data_.for_each_arc(*graph_.graph, label.vertex, label.time, label.cost, reach);
        const auto moves = graph_.implicit->moves(label.vertex);
        by_vertex_.resize(graph_.implicit->vertices());
        data_.for_each_arc(moves, false, node, label.time, label.cost, reach);
    }

    // Queues a label for each way to schedule the arc. Kept out of line, it costs other problems nothing.
    [[gnu::noinline]] void push_scheduled(int parent, const Arc& arc, double cost, const Step& step) {
        const PartialSchedule before = schedules_[labels_[parent].schedule];
        const std::size_t mark = scheduling_.mark(), count = schedules_.size();
        for (const PartialSchedule& made :
             scheduling_.extend(before, node_of(parent), arc.node, step.delay)) {
            const double total = cost + (made.idle_cost - before.idle_cost);
            if (made.time > arc.limit || !promising(arc.vertex, made.time, total)) continue;
            if (limits_.beam == 1 && dominated_in_queue(arc.vertex, made.time, total)) continue;
            queue_.push(
                {made.time, total, arc.vertex, step.hold, parent, static_cast<int>(schedules_.size())});
            schedules_.push_back(made);
        }
        if (schedules_.size() == count) scheduling_.forget_since(mark);
    }

    // Whether an entry that dominates the label in hand in all else still does so with its schedule.
    bool schedule_dominates(LabelBucket::Entry entry, const Label& label, const Word* reachable) const {
        const double surcharge =
            scheduling_.surcharge(schedules_[labels_[entry.label()].schedule], schedules_[label.schedule]);
        const double slack = label.cost - entry.cost() - surcharge;
        return surcharge == 0 ||
               (slack >= 0 && ng_and_cuts_.dominates(entry.ng_and_cuts(), state_.data(), reachable, slack));
    }

    bool promising(int vertex, double time, double cost) const {
        if (bounds_) return cost + bounds_->completion(vertex, time) < limits_.threshold;
        return vertex != data_.goal || cost < limits_.threshold;
    }

    int node_of(int label) const { return graph_.node(labels_[label].vertex); }
    const double* segment(int label) const { return &segments_[label * width_]; }
    const Word* state(int label) const { return &states_[label * ng_and_cuts_.words()]; }

    const StateGraph graph_;
    const DirectionData& data_;
    const NgAndCutState& ng_and_cuts_;
    const ResourceExtension& resources_;
    const std::size_t width_;
    const bool scheduled_;
    ScheduleExtension scheduling_;
    std::vector<PartialSchedule> schedules_{1};
    Rule& rule_;
    const CompletionBounds* bounds_;
    const LabelingLimits limits_;
    StopToken& stop_;
    TimeQueue<Label> queue_;
    double time_;
    std::size_t popped_ = 0;
    bool exact_ = true;
    std::vector<Label> labels_;
    // The ng and cut states of all labels, and that of the label in hand. The resource segments likewise.
    std::vector<Word> states_, state_;
    std::vector<double> segments_;
    mutable std::vector<double> segment_;
    std::vector<VertexLabels> by_vertex_;
    std::vector<LabelBucket> buckets_;
    std::vector<std::vector<CargoBucket>> at_node_;
    std::vector<int> finished_;
};

}  // namespace stackroute::pricing
