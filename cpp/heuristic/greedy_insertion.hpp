#pragma once

#include "heuristic/group_insertion.hpp"

namespace stackroute::heuristic {

// What a recreated solution may use.
struct RecreateLimits {
    int vehicles;
    // Whether a new route is, as a rule, opened only for a request that fits in no other.
    bool sparing = false;
    // With `penalties`, by request, one may stay unassigned at its penalty. The recreation is abandoned once
    // the routes and those penalties are sure to cost more than `cost`.
    double cost = kInfinity;
    const double* penalties = nullptr;
    // With `absences`, by request, it is abandoned once those that fit nowhere sum to more than `absence`.
    const double* absences = nullptr;
    double absence = 0;
};

// SISR's recreate step: inserts the unassigned requests one by one, each where it is cheapest. A position is
// overlooked with a small chance, which SISR calls a blink. string_removal.hpp has the ruin step.
template <LoadingRule Rule>
class GreedyInsertion {
public:
    explicit GreedyInsertion(Editor<Rule>& editor) : editor_(editor), instance_(editor.instance) {}

    // Keeps all but a few of the unassigned requests that have a penalty out of the next recreation. Those
    // few are the first among the nodes `nearest`, and some at random.
    void set_aside_optional(std::span<const int> nearest) {
        WorkingSolution& solution = editor_.solution;
        auto& unassigned = solution.unassigned;
        if (unassigned.size() <= kMostRetried || editor_.random.chance(kRetryAllChance)) return;
        queue_.assign(1, unassigned[editor_.random.below(unassigned.size())]);
        for (const int node : nearest) {
            const int request = instance_.nodes[node].request;
            if (solution.route_of[request] < 0) queue_.push_back(request);
            if (queue_.size() == kMostRetried) break;
        }
        std::erase_if(unassigned, [&](int request) {
            const bool aside = instance_.is_optional(request) && std::ranges::count(queue_, request) == 0;
            if (aside) aside_.push_back(request);
            return aside;
        });
    }

    // Puts the unassigned requests in one of several orders. The first `waiting` were not removed just now.
    void sort_unassigned(std::size_t waiting = 0) {
        Random& random = editor_.random;
        auto& unassigned = editor_.solution.unassigned;
        if (instance_.has_penalties) waiting_.assign(unassigned.begin(), unassigned.begin() + waiting);
        random.shuffle(unassigned);
        const int order = random.below(10);
        if (order < kSortedOrders) sort_by([&](int request) { return key(request, order); });
        if (instance_.has_penalties) sort_by_worth();
        if (has_goods_on_board_ && random.chance(kOnBoardFirstChance))
            sort_by([&](int request) { return -instance_.urgency[request]; });
    }

    // Inserts the requests in their order. Returns false if it gave up, and then the caller must roll back.
    bool operator()(const RecreateLimits& limits) {
        WorkingSolution& solution = editor_.solution;
        Random& random = editor_.random;
        queue_.swap(solution.unassigned);
        solution.unassigned.swap(aside_);
        aside_.clear();
        // A greedy choice would never pay for a vehicle that only several requests make worth while.
        Opening opening = random.chance(at_fixed_cost_chance_) ? Opening::at_fixed_cost
                          : random.chance(0.5)                 ? Opening::free
                                                               : Opening::forced;
        const bool limited = limits.penalties || limits.absences, ruled = editor_.route_rules.exist();
        double penalties = 0, absence = 0;
        if (limits.penalties) {
            for (const int request : solution.unassigned) penalties += limits.penalties[request];
        }
        // Nor would it pay for a detour that only several requests with penalties make worth while.
        const bool generous = instance_.has_penalties && random.chance(limited ? kGenerousChance : 0.5);
        for (std::size_t rank = 0; rank < queue_.size(); ++rank) {
            const int request = queue_[rank];
            if (rank % poll_period_ == poll_period_ - 1 && editor_.stop.stopped()) {
                solution.unassigned.insert(solution.unassigned.end(), queue_.begin() + rank, queue_.end());
                return !limited;
            }
            const double to_come = static_cast<double>(queue_.size() - rank - 1);
            double slack = limits.cost - solution.cost - penalties + to_come * instance_.shortcut;
            if (ruled && to_come > 0) slack += touched_extra_cost();
            const double penalty = limits.penalties ? limits.penalties[request] : instance_.penalty[request];
            double worth = penalty;
            bool may_open = solution.vehicles < limits.vehicles;
            if (instance_.has_penalties && instance_.is_optional(request)) {
                if (generous || (limits.absences && limits.absences[request] > 0)) worth = kInfinity;
                // A blink at the whole request leaves its room to others.
                if (limited && random.chance(blink_)) worth = -kInfinity;
                may_open &= !instance_.vehicles_first && worth > -kInfinity;
            }
            Insertion best = editor_.cheapest(request, std::min(slack, worth), blink_);
            const bool content = limits.sparing && opening == Opening::at_fixed_cost && best.route >= 0;
            if (may_open && !content && prefer_new_route(request, opening, best))
                opening = Opening::at_fixed_cost;
            // A route rule may refuse the request alone, and allow it with others.
            const bool forced = may_open && opening == Opening::forced;
            if (ruled && (best.route < 0 || best.cost >= slack || forced) &&
                insert_group_(queue_, rank, slack, forced ? 1 : may_open * kGroupOpeningChance)) {
                opening = Opening::at_fixed_cost;
                continue;
            }
            if (best.route >= 0) {
                if (!editor_.insert(request, best) && limited) return false;
            } else {
                if (limits.penalties && penalty >= slack) return false;
                if (limits.absences && (absence += limits.absences[request]) > limits.absence) return false;
                solution.unassigned.push_back(request);
                if (limits.penalties) penalties += penalty;
            }
        }
        return solution.allowed() && solution.cost + penalties <= limits.cost;
    }

private:
    static constexpr int kSortedOrders = 6;
    static constexpr double kGroupOpeningChance = 0.3;
    static constexpr std::size_t kMostRetried = 10;
    static constexpr double kRetryAllChance = 0.02, kGenerousChance = 0.15;
    static constexpr double kByGainChance = 0.3, kRemovedFirstChance = 0.5, kNewcomerChance = 0.6;
    static constexpr double kDearestFirstChance = 0.6, kOnBoardFirstChance = 0.9;
    // How a new route is weighed against the cheapest insertion.
    enum class Opening { at_fixed_cost, free, forced };

    // Sorts the unassigned requests by a key, and keeps the order of ties.
    template <class Key>
    void sort_by(Key key_of) {
        auto& unassigned = editor_.solution.unassigned;
        keyed_.clear();
        for (const int request : unassigned)
            keyed_.emplace_back(key_of(request), static_cast<int>(keyed_.size()));
        std::ranges::sort(keyed_);
        queue_ = unassigned;
        for (std::size_t rank = 0; rank < unassigned.size(); ++rank)
            unassigned[rank] = queue_[keyed_[rank].second];
    }

    // Where there is no room for all, the order of the requests decides which are served.
    void sort_by_worth() {
        Random& random = editor_.random;
        const auto stops = [&](int request) {
            return instance_.stop_of(request, 0) == instance_.stop_of(request, 1) ? 1 : 2;
        };
        const double drawn = random.unit();
        if (!waiting_.empty() && drawn < kByGainChance) {
            sort_by([&](int request) {
                const double cost =
                    editor_.cheapest_by_distance(request, kInfinity, 0).cost * (0.5 + random.unit());
                return instance_.is_optional(request)
                           ? (std::min(cost, instance_.penalty[request]) - instance_.penalty[request]) /
                                 stops(request)
                           : -kInfinity;
            });
        } else if (!waiting_.empty() && drawn < kByGainChance + kRemovedFirstChance) {
            // The removed requests go back first, but for one newcomer at times.
            const int newcomer =
                random.chance(kNewcomerChance) ? waiting_[random.below(waiting_.size())] : -1;
            sort_by([&](int request) {
                if (request == newcomer || !instance_.is_optional(request)) return 0;
                return std::ranges::count(waiting_, request) == 0 ? 1 : 2;
            });
        } else if (random.chance(kDearestFirstChance)) {
            sort_by([&](int request) { return -instance_.penalty[request] / stops(request); });
        }
    }

    // The sort key of a request in one of the orders.
    double key(int request, int order) const {
        const int partner = instance_.delivery_of(request);
        const Node& pickup = instance_.nodes[instance_.stop_of(request, 0)];
        const Node& delivery = instance_.nodes[instance_.stop_of(request, 1)];
        const int origin = instance_.place[request], target = instance_.place[partner];
        const int depot = instance_.place[instance_.vehicle_types[0].start];
        switch (order) {
            case 0:
                return -instance_.size[request];
            case 1:
                return -instance_.distance(depot, origin) - instance_.distance(depot, target);
            case 2:
                return -instance_.distance(origin, target);
            case 3:
                return pickup.late - pickup.early + delivery.late - delivery.early;
            case 4:
                return pickup.early;
            default:
                return -delivery.late;
        }
    }

    // What the route rules charge for the changed routes. Later insertions may take that charge away.
    double touched_extra_cost() const {
        double total = 0;
        for (const int index : editor_.solution.touched()) total += editor_.solution.routes[index].extra_cost;
        return total;
    }

    // Opens a route and makes `best` the insertion into it, if that is cheaper. Returns whether it did.
    bool prefer_new_route(int request, Opening opening, Insertion& best) {
        const int count = static_cast<int>(instance_.vehicle_types.size());
        double least = opening == Opening::forced ? kInfinity : best.cost;
        int chosen = -1;
        for (int turn = 0, first = editor_.random.below(count); turn < count; ++turn) {
            const int vehicle = (first + turn) % count;
            if (!editor_.solution.has_spare(vehicle)) continue;
            const Route& route = editor_.empty_route(vehicle);
            const double fixed_cost = instance_.vehicle_types[vehicle].fixed_cost;
            const double base = route.running_cost + (opening == Opening::at_fixed_cost ? fixed_cost : 0);
            const Insertion alone = editor_.cheapest_alone(vehicle, request);
            if (alone.cost + base >= least) continue;
            least = alone.cost + base, best = alone, chosen = vehicle;
            if (opening == Opening::forced) break;
        }
        if (chosen >= 0) best.route = editor_.open(chosen);
        return chosen >= 0;
    }

    Editor<Rule>& editor_;
    const Instance& instance_;
    GroupInsertion<Rule> insert_group_{editor_};
    // With few requests there are few positions, and more must be overlooked to reach every plan.
    const double blink_ = std::max(0.01, 0.5 / (1 + instance_.requests));
    // One insertion into a long route that rehandles can take tens of milliseconds.
    const std::size_t poll_period_ = instance_.requests > 200 ? 2 : 32;
    // On a small working day the choice of vehicles is much of the problem.
    const double at_fixed_cost_chance_ = WorkingDay<Rule> && instance_.requests <= 10 ? 0.7 : 0.9;
    const bool has_goods_on_board_ = std::ranges::max(instance_.urgency) > 1;
    std::vector<int> queue_, aside_, waiting_;
    std::vector<std::pair<double, int>> keyed_;
};

}  // namespace stackroute::heuristic
