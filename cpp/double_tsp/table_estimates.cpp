#include "double_tsp/table_estimates.hpp"

#include <algorithm>
#include <random>

#include "double_tsp/brancher.hpp"

namespace stackroute::double_tsp {

std::tuple<double, std::vector<int>> greedy_descent(const CompletionTable& table) {
    Brancher brancher(table);
    Branches branches;
    std::vector<int> tour;
    double lower_bound = 0;
    for (Prefix prefix = Prefix::empty(table.costs()); prefix.size_left > 0;) {
        brancher.branch(prefix, kInfinity, branches);
        const auto bounds = branches.bounds.begin(),
                   least = std::min_element(bounds, bounds + branches.count);
        if (tour.empty()) lower_bound = *least;
        tour.push_back(branches.items[least - bounds]);
        prefix = prefix.then(tour.back(), table.costs());
    }
    return {lower_bound, tour};
}

double estimate_tour_count(const CompletionTable& table, double length) {
    constexpr std::size_t kSample = 48;
    Brancher brancher(table);
    Branches branches;
    std::minstd_rand random;
    std::vector<Prefix> sample{Prefix::empty(table.costs())}, longer;
    double count = 1;
    for (int depth = 0; depth < table.costs().n && count > 0; ++depth) {
        longer.clear();
        for (const Prefix& prefix : sample) {
            brancher.branch(prefix, length, branches);
            for (int index = 0; index < branches.count; ++index) {
                longer.push_back(prefix.then(branches.items[index], table.costs()));
            }
        }
        count *= static_cast<double>(longer.size()) / static_cast<double>(sample.size());
        sample.resize(std::min(kSample, longer.size()));
        // Evenly spaced, which varies less than independent draws do.
        const std::size_t offset = random() % std::max<std::size_t>(longer.size(), 1);
        for (std::size_t index = 0; index < sample.size(); ++index) {
            sample[index] = longer[(offset + index * longer.size()) / sample.size()];
        }
    }
    return count;
}

}  // namespace stackroute::double_tsp
