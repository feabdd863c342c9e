#include "separation/lifted_cycles.hpp"

namespace stackroute {
namespace {

constexpr int kLongestCycle = 6;

class CycleSearch {
public:
    CycleSearch(const SupportGraph& support, bool backward, SeparationLimits wanted)
        : found(wanted), support_(support), graph_(support.graph), backward_(backward) {}

    void start_at(int node) {
        path_ = {node};
        extend(NodeSet{0, graph_.end(), node}, partner_set(node), 0);
    }

    MostViolated<std::vector<int>> found;

private:
    double x(int from, int to) const {
        return backward_ ? support_.value(to, from) : support_.value(from, to);
    }

    NodeSet partner_set(int node) const {
        if (backward_) return graph_.is_delivery(node) ? NodeSet{node - graph_.requests} : NodeSet{};
        return graph_.is_pickup(node) ? NodeSet{node + graph_.requests} : NodeSet{};
    }

    // `excess` is the left side minus the right side, without the terms that close the cycle.
    void extend(const NodeSet& used, const NodeSet& partners, double excess) {
        const int first = path_.front(), last = path_.back(), length = static_cast<int>(path_.size());
        if (length >= 3) {
            double closing = x(last, first);
            const NodeSet outside = partners - used;
            for (int partner : outside) closing += x(partner, first);
            found.offer(excess + closing, path_);
        }
        if (length == kLongestCycle) return;
        // Growing past `last` makes it an inner node, whose arcs back along the path now count.
        double inner = length > 1 ? 2 * x(last, first) : 0;
        for (int earlier = 1; earlier < length - 1; ++earlier) inner += x(last, path_[earlier]);
        for (const auto& [next, value] :
             backward_ ? support_.predecessors(last) : support_.successors(last)) {
            const double grown = excess + inner + value - 1;
            if (used.contains(next) || grown + 1 <= found.threshold()) continue;
            path_.push_back(next);
            extend(used | NodeSet{next}, partners | partner_set(next), grown);
            path_.pop_back();
        }
    }

    const SupportGraph& support_;
    const TourGraph& graph_;
    const bool backward_;
    std::vector<int> path_;
};

}  // namespace

std::vector<std::vector<int>> lifted_cycles(SupportGraph& support, bool backward, SeparationLimits wanted) {
    CycleSearch search(support, backward, wanted);
    for (int node = 1; node <= 2 * support.graph.requests; ++node) search.start_at(node);
    return search.found.cuts();
}

}  // namespace stackroute
