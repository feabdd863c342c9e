#include "hold_search/sweep.hpp"

#include <algorithm>
#include <stdexcept>
#include <type_traits>

#include "hold_search/stowage.hpp"

namespace stackroute::hold_search {
namespace {

constexpr double kZeroOrInfinity[] = {0, kInfinity};

// Backwards in time a delivery loads its item and a pickup unloads it, under the same rules.
template <typename Hold>
class Sweep {
    using Labels = std::span<const Label<Hold>>;
    static constexpr bool kHeap = std::is_same_v<Hold, Heap>, kTrail = std::is_same_v<Hold, Trail>;

public:
    Sweep(const Slacks& slacks, Cargo& cargo, const SweepOptions& options, StopToken& stop)
        : options_(options),
          cargo_(cargo),
          stop_(stop),
          potential_(slacks),
          direction_(options.backward ? -1 : 1),
          n_(slacks.requests),
          loading_(options.backward ? n_ : 0),
          unloading_(n_ - loading_) {
        for (int from = 0; from < 2 * n_ + 2; ++from) {
            for (int to = 0; to < 2 * n_ + 2; ++to) {
                arcs_[from][to] = options.backward ? slacks.arcs[to][from] : slacks.arcs[from][to];
            }
        }
    }

    SweepResult run() {
        const std::uint32_t origin = options_.backward ? 2 * n_ + 1 : 0;
        layer_.reserve(2 * options_.width);
        next_.reserve(2 * options_.width);
        layer_.push_back({0, 0, 0, {0, origin}, {}});
        result_.table = {options_.backward, std::vector<TableLayer>(2 * n_ + 1)};
        for (int depth = 0; depth < 2 * n_; ++depth) {
            if (!deepen(depth)) return {};
            record(result_.table.layers[depth + 1]);
        }
        close_tours(2 * n_ + 1 - origin);
        result_.finished = true;
        return std::move(result_);
    }

private:
    bool deepen(int depth) {
        // The guide reached our next stop from the other end, by way of all the stops that we lack.
        guide_ = options_.guide ? &options_.guide->layers[2 * n_ - depth] : &no_guide_;
        unread_ = guide_->done.size();
        guide_floor_ = options_.confined ? kInfinity : guide_->floor;
        unknown_rest_ = rounded_down(guide_floor_);
        // Beyond the floor a state would tell the next sweep nothing.
        cutoff_ = std::min({options_.limit, options_.aim, floor_ + guide_floor_});
        next_.clear();
        if (!for_each_run(Labels(layer_), same_stops, [&](Labels group) { return extend(group); }))
            return false;
        narrow();
        layer_.swap(next_);
        result_.states += layer_.size();
        return sort_labels(std::span(layer_), stop_);
    }

    // The stops that the guide knows as next ones, with their bounds in `rest_`.
    Mask consult_guide(Mask done) {
        const Mask lacking = first_stops(2 * n_) & ~done;
        while (unread_ && guide_->done[unread_ - 1] > lacking) --unread_;
        Mask known = 0;
        for (; unread_ && guide_->done[unread_ - 1] == lacking; --unread_) {
            known |= bit(guide_->last[unread_ - 1]);
            rest_[guide_->last[unread_ - 1]] = guide_->slack[unread_ - 1];
        }
        return known;
    }

    // All of `group` have made the same stops.
    bool extend(Labels group) {
        const Mask done = group[0].done, known = consult_guide(done), items = first_stops(n_);
        const Mask waiting = items & ~(done >> loading_), aboard = items & ~waiting & ~(done >> unloading_);
        const Mask useful = guide_floor_ < kInfinity ? ~Mask{0} : known;
        if (!useful) return true;
        const NodeValues& potential = potential_after(done);
        const auto merged = [](const auto& a, const auto& b) {
            return !kTrail && a.hold.compare(b.hold) == 0;
        };
        return for_each_run(group, merged, [&](Labels twins) {
            const typename Hold::View view(cargo_, twins[0].hold, aboard);
            const Mask stops = (waiting << loading_ | view.within_reach << unloading_) & useful;
            for_each(promising(twins, stops, known, potential), [&](int stop) {
                Label<Hold> child = cheapest_step(twins, stop, potential);
                child.rest = rest_after(stop, known);
                const auto offer = [&](const Hold& hold) { child.hold = hold, keep(child); };
                if (!has(waiting << loading_, stop)) {
                    offer(view.without(stop - unloading_));
                } else if (cargo_.may_be_aboard(aboard | bit(stop - loading_))) {
                    view.load(stop - loading_, offer);
                }
            });
            return ++steps_ % 256 || !stop_.stopped();
        });
    }

    // Those of `stops` that are under the cutoff. The rest are dropped; most are, so this avoids branches.
    Mask promising(Labels twins, Mask stops, Mask known, const NodeValues& potential) {
        Mask kept = 0;
        double floor = floor_, lost = result_.lost;
        for_each(stops, [&](int stop) {
            double slack = kInfinity;
            for (const auto& label : twins) slack = std::min(slack, slack_after(label, stop, potential));
            const double total = slack + rest_after(stop, known);
            const double unless_dropped = kZeroOrInfinity[(total < cutoff_) | (total >= options_.limit)];
            floor = std::min(floor, slack + unless_dropped);
            lost = std::min(lost, total + unless_dropped);
            kept |= Mask{total < cutoff_} << stop;
        });
        floor_ = floor, result_.lost = lost;
        return kept;
    }

    float rest_after(int stop, Mask known) const {
        return has(known, stop) ? std::min(rest_[stop], unknown_rest_) : unknown_rest_;
    }

    double slack_after(const Label<Hold>& label, int stop, const NodeValues& potential) const {
        const int last = label.link.last;
        return label.slack + (arcs_[last][stop] + direction_ * (potential[stop] - potential[last]));
    }

    const NodeValues& potential_after(Mask done) {
        return potential_.after(options_.backward ? first_stops(2 * n_) & ~done : done);
    }

    Label<Hold> cheapest_step(Labels labels, int stop, const NodeValues& potential) const {
        double least = kInfinity;
        const Label<Hold>* parent = labels.data();
        for (const auto& label : labels) {
            const double slack = slack_after(label, stop, potential);
            if (slack < least) least = slack, parent = &label;
        }
        const Link link{static_cast<std::uint32_t>(parent - layer_.data()), static_cast<std::uint32_t>(stop)};
        return {parent->done | bit(stop), least, 0, link, {}};
    }

    void keep(const Label<Hold>& label) {
        next_.push_back(label);
        if (next_.size() == 2 * options_.width) narrow();
    }

    void drop(const Label<Hold>& label) {
        floor_ = std::min(floor_, label.slack);
        result_.lost = std::min(result_.lost, label.total());
    }

    void narrow() {
        if (next_.size() <= options_.width) return;
        const auto end = next_.begin() + static_cast<std::ptrdiff_t>(options_.width);
        std::ranges::nth_element(next_, end, {}, [](const Label<Hold>& label) { return label.total(); });
        cutoff_ = std::min(cutoff_, end->total());
        std::for_each(end, next_.end(), [&](const Label<Hold>& label) { drop(label); });
        next_.erase(end, next_.end());
    }

    void record(TableLayer& entries) {
        if constexpr (!kHeap) {
            links_.emplace_back().reserve(layer_.size());
            for (const auto& label : layer_) links_.back().push_back(label.link);
        }
        if (!options_.confined) entries.fill(Labels(layer_), floor_);
    }

    void close_tours(int goal) {
        const NodeValues& potential = potential_after(first_stops(2 * n_));
        next_.clear();
        for (const auto& label : layer_) next_.push_back(cheapest_step(Labels(&label, 1), goal, potential));
        std::ranges::sort(next_, {}, &Label<Hold>::slack);
        for (const auto& label : next_) {
            if (label.slack >= options_.limit) return;
            std::vector<int> tour = kHeap ? std::vector<int>{} : tour_to(label.link);
            if (kTrail && stop_.stopped()) throw PackingStopped{};
            if (kTrail && !pack(cargo_.packing, tour, stop_)) continue;
            result_.best = label.slack;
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
        tour.push_back(2 * n_ + 1 - tour[0]);
        if (!options_.backward) std::ranges::reverse(tour);
        return tour;
    }

    const SweepOptions options_;
    Cargo& cargo_;
    StopToken& stop_;
    Potential potential_;
    const double direction_;
    const int n_, loading_, unloading_;  // item i is loaded at stop i + loading_
    std::array<NodeValues, kMaxNodes> arcs_;

    const TableLayer no_guide_;
    const TableLayer* guide_ = nullptr;
    std::size_t unread_ = 0;
    std::array<float, kMaxNodes> rest_{};
    float unknown_rest_ = 0;
    double guide_floor_ = 0, floor_ = kInfinity, cutoff_ = kInfinity;

    std::vector<Label<Hold>> layer_, next_;
    std::vector<std::vector<Link>> links_;
    std::size_t steps_ = 0;
    SweepResult result_;
};

}  // namespace

SweepResult sweep(const Slacks& slacks, Cargo& cargo, const SweepOptions& options, StopToken& stop) {
    if (options.width < 1 || options.width > bit(kWidthBits)) throw std::invalid_argument("bad width");
    if (options.guide ? options.guide->backward == options.backward : options.confined)
        throw std::invalid_argument("a guide from the other end is needed");
    if (options.knowing == Knowing::heap) return Sweep<Heap>(slacks, cargo, options, stop).run();
    if (options.knowing == Knowing::stowage) return Sweep<Stowage>(slacks, cargo, options, stop).run();
    try {
        return Sweep<Trail>(slacks, cargo, options, stop).run();
    } catch (const PackingStopped&) {
        return {};
    }
}

}  // namespace stackroute::hold_search
