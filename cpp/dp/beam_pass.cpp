#include "dp/beam_pass.hpp"

#include <algorithm>
#include <stdexcept>
#include <type_traits>

#include "dp/loading_states.hpp"

namespace stackroute::dp {
namespace {

constexpr double kZeroOrInfinity[] = {0, kInfinity};

// One pass. Backwards in time a delivery loads its item and a pickup unloads it, under the same rules.
template <typename Loading>
class BeamPass {
    using Labels = std::span<const Label<Loading>>;
    static constexpr bool kRelaxed = std::is_same_v<Loading, ItemSetState>;
    static constexpr bool kListsPaths = std::is_same_v<Loading, PathState>;

public:
    BeamPass(const StateReducedCosts& costs, BinPacking& packing, const BeamPassOptions& options,
             StopToken& stop)
        : options_(options),
          packing_(packing),
          stop_(stop),
          potential_(costs),
          backward_(options.completion_bounds && !options.completion_bounds->backward),
          direction_(backward_ ? -1 : 1),
          n_(costs.requests),
          loading_(backward_ ? n_ : 0),
          unloading_(n_ - loading_),
          origin_(2 * n_ + backward_),
          goal_(2 * n_ + !backward_),
          items_(StopSet::first(n_)),
          all_stops_(StopSet::first(2 * n_)) {
        for (int from = 0; from < 2 * n_ + 2; ++from) {
            for (int to = 0; to < 2 * n_ + 2; ++to) {
                arcs_[from][to] = backward_ ? costs.arcs[to][from] : costs.arcs[from][to];
            }
        }
    }

    BeamPassResult run() {
        layer_.reserve(2 * options_.width);
        next_.reserve(2 * options_.width);
        layer_.push_back({{}, 0, 0, {0, static_cast<std::uint32_t>(origin_)}, {}});
        result_.bounds = {backward_, std::vector<BoundLayer>(2 * n_ + 1)};
        for (int depth = 0; depth < 2 * n_; ++depth) {
            if (!extend_layer(depth)) return {};
            record(result_.bounds.layers[depth + 1]);
        }
        close_tours();
        result_.finished = true;
        return std::move(result_);
    }

private:
    // Replaces the layer with the next one. Returns false if it was stopped.
    bool extend_layer(int depth) {
        // The opposite pass reached our next stop by way of all the stops that we have not visited.
        opposite_ =
            options_.completion_bounds ? &options_.completion_bounds->layers[2 * n_ - depth] : &no_bounds_;
        unread_ = opposite_->visited.size();
        opposite_pruned_ = options_.restricted ? kInfinity : opposite_->least_pruned;
        unlisted_completion_ = rounded_down(opposite_pruned_);
        // A state that costs more than a pruned path would not improve the next pass's bounds.
        cutoff_ = std::min({options_.upper_bound, options_.threshold, least_pruned_ + opposite_pruned_});
        next_.clear();
        if (!for_each_run(Labels(layer_), same_stops, [&](Labels group) { return extend(group); }))
            return false;
        truncate_to_width();
        layer_.swap(next_);
        result_.states += layer_.size();
        return sort_labels(std::span(layer_), stop_);
    }

    // Returns the next stops for which the opposite pass lists a bound, and puts those into `completions_`.
    StopSet read_completions(StopSet visited) {
        const StopSet unvisited = all_stops_ - visited;
        while (unread_ && opposite_->visited[unread_ - 1] > unvisited) --unread_;
        StopSet listed;
        for (; unread_ && opposite_->visited[unread_ - 1] == unvisited; --unread_) {
            listed.insert(opposite_->last[unread_ - 1]);
            completions_[opposite_->last[unread_ - 1]] = opposite_->cost[unread_ - 1];
        }
        return listed;
    }

    // Extends labels that have all visited the same stops. Returns false if it was stopped.
    bool extend(Labels group) {
        const StopSet visited = group[0].visited, listed = read_completions(visited);
        const StopSet waiting = items_ - (visited >> loading_);
        const StopSet on_board = items_ - waiting - (visited >> unloading_);
        const StopSet useful = opposite_pruned_ < kInfinity ? all_stops_ : listed;
        if (useful.empty()) return true;
        const NodeValues& potential = potential_after(visited);
        const auto same_loading = [](const auto& a, const auto& b) {
            return !kListsPaths && a.loading.compare(b.loading) == 0;
        };
        return for_each_run(group, same_loading, [&](Labels labels) {
            const typename Loading::Transitions transitions(packing_, labels[0].loading, on_board);
            const StopSet stops = (waiting << loading_ | transitions.accessible << unloading_) & useful;
            below_cutoff(labels, stops, listed, potential).for_each([&](int stop) {
                Label<Loading> child = cheapest_step(labels, stop, potential);
                child.completion = completion_after(stop, listed);
                const auto offer = [&](const Loading& loading) { child.loading = loading, keep(child); };
                if (!(waiting << loading_).contains(stop)) {
                    offer(transitions.unload(stop - unloading_));
                } else if (packing_.may_fit(on_board.with(stop - loading_))) {
                    transitions.load(stop - loading_, offer);
                }
            });
            return ++steps_ % 256 || !stop_.stopped();
        });
    }

    // Returns those of `stops` whose bound is below the cutoff, and prunes the rest. It has no branches,
    // which would often be mispredicted.
    StopSet below_cutoff(Labels labels, StopSet stops, StopSet listed, const NodeValues& potential) {
        std::uint64_t kept = 0;
        double least_pruned = least_pruned_, pruned_bound = result_.pruned_bound;
        stops.for_each([&](int stop) {
            double cost = kInfinity;
            for (const auto& label : labels) cost = std::min(cost, cost_after(label, stop, potential));
            const double bound = cost + completion_after(stop, listed);
            const double unless_pruned = kZeroOrInfinity[(bound < cutoff_) | (bound >= options_.upper_bound)];
            least_pruned = std::min(least_pruned, cost + unless_pruned);
            pruned_bound = std::min(pruned_bound, bound + unless_pruned);
            kept |= std::uint64_t{bound < cutoff_} << stop;
        });
        least_pruned_ = least_pruned, result_.pruned_bound = pruned_bound;
        return StopSet::from_word(kept);
    }

    float completion_after(int stop, StopSet listed) const {
        return listed.contains(stop) ? std::min(completions_[stop], unlisted_completion_)
                                     : unlisted_completion_;
    }

    double cost_after(const Label<Loading>& label, int stop, const NodeValues& potential) const {
        const int last = label.link.last;
        return label.cost + (arcs_[last][stop] + direction_ * (potential[stop] - potential[last]));
    }

    const NodeValues& potential_after(StopSet visited) {
        return potential_.after(backward_ ? all_stops_ - visited : visited);
    }

    Label<Loading> cheapest_step(Labels labels, int stop, const NodeValues& potential) const {
        double least = kInfinity;
        const Label<Loading>* parent = labels.data();
        for (const auto& label : labels) {
            const double cost = cost_after(label, stop, potential);
            if (cost < least) least = cost, parent = &label;
        }
        const Link link{static_cast<std::uint32_t>(parent - layer_.data()), static_cast<std::uint32_t>(stop)};
        return {parent->visited.with(stop), least, 0, link, {}};
    }

    void keep(const Label<Loading>& label) {
        next_.push_back(label);
        if (next_.size() == 2 * options_.width) truncate_to_width();
    }

    void truncate_to_width() {
        if (next_.size() <= options_.width) return;
        const auto end = next_.begin() + static_cast<std::ptrdiff_t>(options_.width);
        std::ranges::nth_element(next_, end, {}, [](const Label<Loading>& label) { return label.bound(); });
        cutoff_ = std::min(cutoff_, end->bound());
        std::for_each(end, next_.end(), [&](const Label<Loading>& pruned) {
            least_pruned_ = std::min(least_pruned_, pruned.cost);
            result_.pruned_bound = std::min(result_.pruned_bound, pruned.bound());
        });
        next_.erase(end, next_.end());
    }

    void record(BoundLayer& bounds) {
        if constexpr (!kRelaxed) {
            links_.emplace_back().reserve(layer_.size());
            for (const auto& label : layer_) links_.back().push_back(label.link);
        }
        if (!options_.restricted) bounds.fill(Labels(layer_), least_pruned_);
    }

    // Takes the last arc from each label, and keeps the cheapest tour that can be loaded.
    void close_tours() {
        const NodeValues& potential = potential_after(all_stops_);
        next_.clear();
        for (const auto& label : layer_) next_.push_back(cheapest_step(Labels(&label, 1), goal_, potential));
        std::ranges::sort(next_, {}, &Label<Loading>::cost);
        for (const auto& label : next_) {
            if (label.cost >= options_.upper_bound) return;
            std::vector<int> tour = kRelaxed ? std::vector<int>{} : tour_to(label.link);
            if (kListsPaths && stop_.stopped()) throw loading::PackingStopped{};
            if (kListsPaths && !loading::pack(packing_.problem, tour, stop_)) continue;
            result_.best_cost = label.cost;
            result_.tour = std::move(tour);
            return;
        }
    }

    std::vector<int> tour_to(Link link) const {
        std::vector<int> tour{static_cast<int>(link.last)};
        for (auto links = links_.rbegin(); links != links_.rend(); ++links) {
            link = (*links)[link.parent];
            tour.push_back(link.last);
        }
        tour.push_back(origin_);
        if (!backward_) std::ranges::reverse(tour);
        return tour;
    }

    const BeamPassOptions options_;
    BinPacking& packing_;
    StopToken& stop_;
    Potential potential_;
    const bool backward_;
    const double direction_;
    const int n_, loading_, unloading_;  // item i is loaded at stop i + loading_
    const int origin_, goal_;
    const StopSet items_, all_stops_;
    std::array<NodeValues, kMaxNodes> arcs_;

    const BoundLayer no_bounds_;
    const BoundLayer* opposite_ = nullptr;
    std::size_t unread_ = 0;
    std::array<float, kMaxNodes> completions_{};
    float unlisted_completion_ = 0;
    double opposite_pruned_ = 0, least_pruned_ = kInfinity, cutoff_ = kInfinity;

    std::vector<Label<Loading>> layer_, next_;
    std::vector<std::vector<Link>> links_;
    std::size_t steps_ = 0;
    BeamPassResult result_;
};

}  // namespace

BeamPassResult beam_pass(const StateReducedCosts& costs, BinPacking& packing, const BeamPassOptions& options,
                         StopToken& stop) {
    if (options.width < 1 || options.width > kMaxWidth) throw std::invalid_argument("bad width");
    if (options.restricted && !options.completion_bounds)
        throw std::invalid_argument("a restricted pass needs a pass from the other end");
    if (options.level == RelaxationLevel::item_set)
        return BeamPass<ItemSetState>(costs, packing, options, stop).run();
    if (options.level == RelaxationLevel::layout)
        return BeamPass<LayoutState>(costs, packing, options, stop).run();
    try {
        return BeamPass<PathState>(costs, packing, options, stop).run();
    } catch (const loading::PackingStopped&) {
        return {};
    }
}

}  // namespace stackroute::dp
