#pragma once

#include "heuristic/editor.hpp"

namespace stackroute::heuristic {

// Inserts several requests into one route at once, for route rules that forbid or charge a route which has
// only some of them. It passes through forbidden routes, outside the solution.
template <LoadingRule Rule>
class GroupInsertion {
public:
    explicit GroupInsertion(Editor<Rule>& editor) : editor_(editor) {}

    // Inserts `queue[rank]` with some later requests, which it erases from the queue, if all add less than
    // `bound`. They go into a new route with the chance `opening`, and always if there is no other. No route
    // is opened if that chance is 0. Returns whether it inserted them.
    bool operator()(std::vector<int>& queue, std::size_t rank, double bound, double opening) {
        const Instance& instance = editor_.instance;
        WorkingSolution& solution = editor_.solution;
        Random& random = editor_.random;
        // Under most rules it never succeeds, so the attempts grow rare while they fail.
        if (rank + 1 == queue.size() || !random.chance(kAttemptsPerSuccess * successes_ / attempts_))
            return false;
        const int index = host(queue[rank], bound), vehicle = random.below(instance.vehicle_types.size());
        const bool opens =
            opening > 0 && solution.has_spare(vehicle) && (index < 0 || random.chance(opening));
        if (!opens && index < 0) return false;
        trial_ = opens ? editor_.empty_route(vehicle) : solution.routes[index];
        waiting_.assign(queue.begin() + rank + 1, queue.end());
        ++attempts_;
        if (!grow(queue[rank], trial_.cost(instance) + bound)) return false;
        ++successes_;
        solution.replace(opens ? solution.empty_route() : index, trial_);
        queue.resize(rank + 1);
        queue.insert(queue.end(), waiting_.begin(), waiting_.end());
        return true;
    }

private:
    static constexpr double kAttemptsPerSuccess = 20, kGrowthChance = 0.7;

    // The route in use that takes the group: often a forbidden one, which may lack just these requests.
    int host(int request, double bound) {
        for (const int index : editor_.solution.touched()) {
            if (editor_.solution.routes[index].forbidden && editor_.random.chance(0.5)) return index;
        }
        return editor_.cheapest_by_distance(request, bound, 0).route;
    }

    // Adds the request, and then random waiting ones, until one more gives an allowed route that costs less
    // than `most_cost`.
    bool grow(int request, double most_cost) {
        while (true) {
            const Insertion shortest = editor_.cheapest_by_distance_in(trial_, request);
            if (shortest.route < 0 || !editor_.insert_into(trial_, request, shortest)) return false;
            editor_.route_rules.judge(trial_);
            for (const int last : waiting_) {
                const Insertion where =
                    editor_.cheapest_in(trial_, last, most_cost - trial_.cost(editor_.instance));
                if (where.route < 0) continue;
                std::erase(waiting_, last);
                return editor_.insert_into(trial_, last, where);
            }
            if (waiting_.size() < 2 || !editor_.random.chance(kGrowthChance)) return false;
            request = waiting_[editor_.random.below(waiting_.size())];
            std::erase(waiting_, request);
        }
    }

    Editor<Rule>& editor_;
    Route trial_;
    std::vector<int> waiting_;
    double attempts_ = 1, successes_ = 1;
};

}  // namespace stackroute::heuristic
