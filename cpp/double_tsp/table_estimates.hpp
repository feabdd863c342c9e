#pragma once

#include <tuple>
#include <vector>

#include "double_tsp/completion_table.hpp"

namespace stackroute::double_tsp {

// Returns a lower bound on every tour, and the tour that always takes the branch of least bound. In an exact
// table, that tour is the shortest.
std::tuple<double, std::vector<int>> greedy_descent(const CompletionTable& table);

// Estimates the number of tours of at most `length`, from a sample of the prefixes of each size.
double estimate_tour_count(const CompletionTable& table, double length);

}  // namespace stackroute::double_tsp
