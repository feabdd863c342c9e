#include "hold_search/sweep.hpp"

#include <algorithm>
#include <span>
#include <stdexcept>
#include <type_traits>

#include "hold_search/stowage.hpp"

namespace stackroute::hold_search {
namespace {

struct Link {
    std::uint32_t parent : kWidthBits, last : 32 - kWidthBits;
};

template <typename Hold>
struct Label {
    Mask done;
    double slack;
    float rest;  // the guide's bound on the slack still to come
    Link link;
    [[no_unique_address]] Hold hold;

    double total() const { return slack + rest; }
};

float rounded_down(double slack) { return static_cast<float>(slack * (1 - 0x1p-23)); }

// Calls `action` on each run of neighbours that are `alike`, until it returns false.
template <typename Item>
bool for_each_run(std::span<const Item> items, auto alike, auto action) {
    for (std::size_t begin = 0, end = 0; begin < items.size(); begin = end) {
        while (++end < items.size() && alike(items[begin], items[end])) continue;
        if (!action(items.subspan(begin, end - begin))) return false;
    }
    return true;
}

// Backwards in time a delivery loads its item and a pickup unloads it, under the same rules.
template <typename Hold>
class Sweep {
    using Labels = std::span<const Label<Hold>>;
    static constexpr bool kStowed = std::is_same_v<Hold, Stowage>;

public:
    Sweep(const Slacks& slacks, Cargo& cargo, const SweepOptions& options, StopToken& stop)
        : options_(options),
          cargo_(cargo),
          stop_(stop),
          potential_(slacks),
          n_(slacks.requests),
          loading_(options.backward ? n_ : 0),
          unloading_(n_ - loading_) {
        for (int from = 0; from < 2 * n_ + 2; ++from) {
            for (int to = 0; to < 2 * n_ + 2; ++to) {
                arcs_[from][to] = options.backward ? slacks.arcs[to][from] : slacks.arcs[from][to];
                if (arcs_[from][to] < kInfinity) neighbours_[from] |= bit(to);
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
    static bool same_stops(const Label<Hold>& a, const Label<Hold>& b) { return a.done == b.done; }
    static bool same_hold(const Label<Hold>& a, const Label<Hold>& b) { return !a.hold.compare(b.hold); }

    bool deepen(int depth) {
        // The guide reached our next stop from the other end, by way of all the stops that we lack.
        guide_ = options_.guide ? &options_.guide->layers[2 * n_ - depth] : &no_guide_;
        unread_ = guide_->done.size();
        guide_floor_ = options_.confined ? kInfinity : guide_->floor;
        // Beyond the floor a state would tell the next sweep nothing.
        cutoff_ = std::min(options_.limit, floor_ + guide_floor_);
        next_.clear();
        if (!for_each_run(Labels(layer_), same_stops, [&](Labels group) { return extend(group); }))
            return false;
        narrow();
        std::ranges::sort(next_, [](const Label<Hold>& a, const Label<Hold>& b) {
            return a.done != b.done ? a.done < b.done : a.hold.compare(b.hold) < 0;
        });
        layer_.swap(next_);
        result_.states += layer_.size();
        return !stop_.stopped();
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
        const float unknown_rest = rounded_down(guide_floor_);
        const auto& potential = potential_after(done);
        return for_each_run(group, same_hold, [&](Labels twins) {
            const typename Hold::View view(cargo_, twins[0].hold, aboard);
            const Mask unloadable = cargo_.pickups_first && waiting ? 0 : view.within_reach;
            Mask near = 0;
            for (const auto& label : twins) near |= neighbours_[label.link.last];
            for_each((waiting << loading_ | unloadable << unloading_) & useful & near, [&](int stop) {
                const float rest = has(known, stop) ? std::min(rest_[stop], unknown_rest) : unknown_rest;
                Label<Hold> child = cheapest_step(twins, stop, potential);
                child.rest = rest;
                if (child.total() >= options_.limit) return;
                const auto offer = [&](const Hold& hold) { child.hold = hold, keep(child); };
                if (child.total() >= cutoff_) {
                    drop(child);
                } else if (has(waiting << loading_, stop)) {
                    if (cargo_.may_be_aboard(aboard | bit(stop - loading_)))
                        view.load(stop - loading_, offer);
                } else {
                    offer(view.without(stop - unloading_));
                }
            });
            return ++steps_ % 256 || !stop_.stopped();
        });
    }

    const std::array<double, kMaxNodes>& potential_after(Mask done) {
        return potential_.after(options_.backward ? first_stops(2 * n_) & ~done : done);
    }

    Label<Hold> cheapest_step(Labels labels, int stop, const std::array<double, kMaxNodes>& potential) const {
        const double sign = options_.backward ? -1 : 1;
        double least = kInfinity;
        const Label<Hold>* parent = labels.data();
        for (const auto& label : labels) {
            const int last = label.link.last;
            const double slack =
                label.slack + (arcs_[last][stop] + sign * (potential[stop] - potential[last]));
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
        std::ranges::nth_element(next_, end, {}, &Label<Hold>::total);
        cutoff_ = std::min(cutoff_, end->total());
        std::for_each(end, next_.end(), [&](const Label<Hold>& label) { drop(label); });
        next_.erase(end, next_.end());
    }

    void record(TableLayer& entries) {
        if constexpr (kStowed) {
            links_.emplace_back().reserve(layer_.size());
            for (const auto& label : layer_) links_.back().push_back(label.link);
        }
        if (options_.confined) return;
        entries.floor = floor_;
        entries.done.reserve(layer_.size());
        entries.last.reserve(layer_.size());
        entries.slack.reserve(layer_.size());
        for_each_run(Labels(layer_), same_stops, [&](Labels group) {
            std::array<std::size_t, kMaxNodes> place;
            Mask seen = 0;
            for (const auto& label : group) {
                const int last = label.link.last;
                const float slack = rounded_down(label.slack);
                if (has(seen, last)) {
                    entries.slack[place[last]] = std::min(entries.slack[place[last]], slack);
                    continue;
                }
                seen |= bit(last);
                place[last] = entries.done.size();
                entries.done.push_back(label.done);
                entries.last.push_back(static_cast<std::uint8_t>(last));
                entries.slack.push_back(slack);
            }
            return true;
        });
    }

    void close_tours(int goal) {
        if (layer_.empty()) return;
        const Label<Hold> best = cheapest_step(layer_, goal, potential_after(first_stops(2 * n_)));
        if (best.slack >= options_.limit) return;
        result_.best = best.slack;
        if constexpr (kStowed) {
            std::vector<int>& tour = result_.tour = {goal};
            for (Link link = best.link; !links_.empty(); links_.pop_back()) {
                link = links_.back()[link.parent];
                tour.push_back(link.last);
            }
            tour.push_back(2 * n_ + 1 - goal);
            if (!options_.backward) std::ranges::reverse(tour);
        }
    }

    const SweepOptions options_;
    Cargo& cargo_;
    StopToken& stop_;
    Potential potential_;
    const int n_, loading_, unloading_;  // item i is loaded at stop i + loading_
    std::array<std::array<double, kMaxNodes>, kMaxNodes> arcs_;
    std::array<Mask, kMaxNodes> neighbours_{};

    const TableLayer no_guide_;
    const TableLayer* guide_ = nullptr;
    std::size_t unread_ = 0;
    std::array<float, kMaxNodes> rest_{};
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
    return options.stowed ? Sweep<Stowage>(slacks, cargo, options, stop).run()
                          : Sweep<Heap>(slacks, cargo, options, stop).run();
}

}  // namespace stackroute::hold_search
