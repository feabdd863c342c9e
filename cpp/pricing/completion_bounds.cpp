#include "pricing/completion_bounds.hpp"

#include <numeric>

#include "pricing/time_queue.hpp"

namespace stackroute::pricing {

CompletionBounds::CompletionBounds(int vertices, const std::vector<Arrival>& arrivals)
    : offsets_(vertices + 2), points_(arrivals.size()), least_(vertices, kInfinity) {
    for (const Arrival& arrival : arrivals) ++offsets_[arrival.vertex + 2];
    std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
    for (const Arrival& arrival : arrivals) {
        points_[offsets_[arrival.vertex + 1]++] = {arrival.time, arrival.cost};
        least_[arrival.vertex] = arrival.cost;
    }
}

std::optional<CompletionBounds> relaxed_bounds(const Graph& graph, const DirectionData& data,
                                               StopToken& stop) {
    struct Best {
        double settled = kInfinity;
        CompletionBounds::Point waiting{kInfinity, kInfinity};
    };
    const std::size_t budget =
        std::min<std::size_t>(200 * static_cast<std::size_t>(graph.vertices()), 25'000'000);
    std::vector<Best> best(graph.vertices());
    std::vector<CompletionBounds::Arrival> arrivals;
    TimeQueue<CompletionBounds::Arrival> queue(data.first, data.last);
    queue.push({data.first, 0, data.origin});
    while (!queue.empty()) {
        const auto [time, cost, vertex] = queue.pop();
        if (cost >= best[vertex].settled) continue;
        best[vertex].settled = cost;
        arrivals.push_back({time, cost, vertex});
        if (arrivals.size() + queue.size() > budget) return std::nullopt;
        if (arrivals.size() % 1024 == 0 && stop.stopped()) throw SearchAborted{};
        const auto reach = [&](const Arc& arc, double arrival, double total) {
            Best& there = best[arc.vertex];
            if (total >= there.settled || (total >= there.waiting.cost && arrival >= there.waiting.time))
                return;
            if (total <= there.waiting.cost) there.waiting = {arrival, total};
            queue.push({arrival, total, arc.vertex});
        };
        data.for_each_arc(graph, vertex, time, cost, reach);
    }
    return CompletionBounds(graph.vertices(), arrivals);
}

}  // namespace stackroute::pricing
