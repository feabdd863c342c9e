#pragma once

#include "common/stop_token.hpp"
#include "heuristic/editor.hpp"

namespace stackroute::heuristic {

// What a recreated solution may use.
struct Allowance {
    int vehicles;
    // Whether a new route is, as a rule, opened only for a request that fits in no other.
    bool sparing = false;
    // With `prices`, by request, one may be left absent at its price. The recreation is abandoned once the
    // routes and those prices are sure to pass `cost`.
    double cost = kInfinity;
    const double* prices = nullptr;
    // With `weights`, by request, it is abandoned once those that fit nowhere weigh more than `weight`.
    const double* weights = nullptr;
    double weight = 0;
};

// Inserts the absent requests one by one, each where it is cheapest.
template <LoadingRule Rule>
class Recreate {
public:
    explicit Recreate(Editor<Rule>& editor) : editor_(editor), instance_(editor.instance) {}

    // Puts the absent requests in one of several orders.
    void sort_absent() {
        auto& absent = editor_.draft.absent;
        editor_.random.shuffle(absent);
        const int order = editor_.random.below(10);
        if (order >= kSortedOrders) return;
        keyed_.clear();
        for (const int request : absent)
            keyed_.emplace_back(key(request, order), static_cast<int>(keyed_.size()));
        std::ranges::sort(keyed_);
        queue_ = absent;
        for (std::size_t rank = 0; rank < absent.size(); ++rank) absent[rank] = queue_[keyed_[rank].second];
    }

    // False if abandoned, and then the draft must be rolled back.
    bool operator()(const Allowance& allowance, StopToken& stop) {
        Draft& draft = editor_.draft;
        Random& random = editor_.random;
        queue_.swap(draft.absent);
        draft.absent.clear();
        // A greedy choice would never pay for a vehicle that only several requests make worth while.
        Opening opening = random.chance(0.9)   ? Opening::priced
                          : random.chance(0.5) ? Opening::free
                                               : Opening::forced;
        double forfeit = 0, weight = 0;
        for (std::size_t rank = 0; rank < queue_.size(); ++rank) {
            const int request = queue_[rank];
            if (rank % poll_period_ == poll_period_ - 1 && stop.stopped()) {
                draft.absent.insert(draft.absent.end(), queue_.begin() + rank, queue_.end());
                return !allowance.prices && !allowance.weights;
            }
            const double to_come = static_cast<double>(queue_.size() - rank - 1);
            const double slack =
                allowance.cost - draft.cost - forfeit + to_come * instance_.distance.shortcut();
            const double price = allowance.prices ? allowance.prices[request] : kInfinity;
            Insertion best = editor_.cheapest(request, std::min(slack, price), blink_);
            const bool content = allowance.sparing && opening == Opening::priced && best.route >= 0;
            if (draft.vehicles < allowance.vehicles && !content && prefer_new_route(request, opening, best)) {
                opening = Opening::priced;
            }
            if (best.route >= 0) {
                if (!editor_.insert(request, best) && (allowance.prices || allowance.weights)) return false;
            } else {
                if (allowance.prices && price >= slack) return false;
                if (allowance.weights && (weight += allowance.weights[request]) > allowance.weight)
                    return false;
                draft.absent.push_back(request);
                if (allowance.prices) forfeit += price;
            }
        }
        return draft.cost + forfeit <= allowance.cost;
    }

private:
    static constexpr int kSortedOrders = 6;
    enum class Opening { priced, free, forced };

    double key(int request, int order) const {
        const Node &pickup = instance_.nodes[pickup_of(request)],
                   &delivery = instance_.nodes[delivery_of(request)];
        const int depot = instance_.nodes[instance_.start_of(0)].place;
        switch (order) {
            case 0:
                return -pickup.size;
            case 1:
                return -instance_.distance(depot, pickup.place) - instance_.distance(depot, delivery.place);
            case 2:
                return -instance_.distance(pickup.place, delivery.place);
            case 3:
                return pickup.late - pickup.early + delivery.late - delivery.early;
            case 4:
                return pickup.early;
            default:
                return -delivery.late;
        }
    }

    bool prefer_new_route(int request, Opening opening, Insertion& best) {
        const int count = static_cast<int>(instance_.vehicles.size());
        double least = opening == Opening::forced ? kInfinity : best.cost;
        int chosen = -1;
        for (int turn = 0, first = editor_.random.below(count); turn < count; ++turn) {
            const int vehicle = (first + turn) % count;
            if (!editor_.draft.has_spare(vehicle)) continue;
            const Insertion alone = editor_.alone(request, vehicle);
            const double cost =
                alone.cost + (opening == Opening::priced ? instance_.vehicles[vehicle].fixed_cost : 0);
            if (cost >= least) continue;
            least = cost, best = alone, chosen = vehicle;
            if (opening == Opening::forced) break;
        }
        if (chosen >= 0) best.route = editor_.open(chosen);
        return chosen >= 0;
    }

    Editor<Rule>& editor_;
    const Instance& instance_;
    // Few requests have few places, and must overlook more of them to see every plan.
    const double blink_ = std::max(0.01, 0.5 / (1 + instance_.requests()));
    // One insertion into a long route that rehandles can take tens of milliseconds.
    const std::size_t poll_period_ = instance_.requests() > 200 ? 2 : 32;
    std::vector<int> queue_;
    std::vector<std::pair<double, int>> keyed_;
};

}  // namespace stackroute::heuristic
