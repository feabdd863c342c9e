#include "labeling/fronts.hpp"

#include <numeric>

#include "labeling/time_queue.hpp"

namespace stackroute::labeling {

Fronts::Fronts(int vertices, const std::vector<Arrival>& arrivals)
    : offsets_(vertices + 2), points_(arrivals.size()), least_(vertices, unlimited) {
    for (const Arrival& arrival : arrivals) ++offsets_[arrival.vertex + 2];
    std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
    for (const Arrival& arrival : arrivals) {
        points_[offsets_[arrival.vertex + 1]++] = {arrival.time, arrival.cost};
        least_[arrival.vertex] = arrival.cost;
    }
}

std::optional<Fronts> relaxed_fronts(const Graph& graph, const Course& course, StopToken& stop) {
    struct Best {
        double settled = unlimited;
        Fronts::Point waiting{unlimited, unlimited};
    };
    const std::size_t budget =
        std::min<std::size_t>(200 * static_cast<std::size_t>(graph.vertices()), 25'000'000);
    std::vector<Best> best(graph.vertices());
    std::vector<Fronts::Arrival> arrivals;
    TimeQueue<Fronts::Arrival> queue(course.first, course.last);
    queue.push({course.first, 0, course.origin});
    while (!queue.empty()) {
        const auto [time, cost, vertex] = queue.pop();
        if (cost >= best[vertex].settled) continue;
        best[vertex].settled = cost;
        arrivals.push_back({time, cost, vertex});
        if (arrivals.size() + queue.size() > budget) return std::nullopt;
        if (arrivals.size() % 1024 == 0 && stop.stopped()) throw GivenUp{};
        const auto reach = [&](const Arc& arc, double arrival, double total) {
            Best& there = best[arc.vertex];
            if (total >= there.settled || (total >= there.waiting.cost && arrival >= there.waiting.time))
                return;
            if (total <= there.waiting.cost) there.waiting = {arrival, total};
            queue.push({arrival, total, arc.vertex});
        };
        course.drive(graph, vertex, time, cost, reach);
    }
    return Fronts(graph.vertices(), arrivals);
}

}  // namespace stackroute::labeling
