#pragma once

#include <optional>
#include <unordered_map>

#include "pricing/loading/compartment_rule.hpp"

namespace stackroute::pricing {

// A depth-first search for a way to load a given path.
class LoadingSearch {
public:
    LoadingSearch(const Network& network, CompartmentRule& rule, StopToken& stop)
        : network_(network), rule_(rule), stop_(stop) {}

    // The step at each node, if there is a loading. Without `timed` the path may be any segment of a route.
    std::optional<std::vector<Step>> operator()(const Path& path, bool timed) {
        steps_.clear();
        failed_.clear();
        if (!path.empty() && !search(path, timed, 0, network_.early[path[0]])) return std::nullopt;
        return steps_;
    }

private:
    bool search(const Path& path, bool timed, int hold, double time) {
        const std::size_t position = steps_.size();
        if (position == path.size()) return true;
        const int node = path[position];
        if (timed && position > 0) {
            time = std::max(time + network_.travel(path[position - 1], node), network_.early[node]);
            if (time > network_.late[node]) return false;
        }
        const auto [failure, is_new] = failed_.try_emplace(position << 32 | static_cast<Word>(hold), time);
        if (!is_new && failure->second <= time) return false;
        failure->second = time;
        if (failed_.size() % 1024 == 0 && stop_.stopped()) throw SearchAborted{};
        // The recursion may reallocate the rule's steps, so they are looked up again each time.
        for (std::size_t choice = 0; choice < rule_.steps(hold, node).size(); ++choice) {
            const Step step = rule_.steps(hold, node)[choice];
            steps_.push_back(step);
            if (search(path, timed, step.hold, time + (timed ? step.delay : 0))) return true;
            steps_.pop_back();
        }
        return false;
    }

    const Network& network_;
    CompartmentRule& rule_;
    StopToken& stop_;
    std::vector<Step> steps_;
    std::unordered_map<Word, double> failed_;
};

}  // namespace stackroute::pricing
