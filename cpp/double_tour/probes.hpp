#pragma once

#include <tuple>
#include <vector>

#include "double_tour/completion_table.hpp"

namespace stackroute::double_tour {

// A lower bound on every tour, and the tour that follows the least bounds, which attains an exact one.
std::tuple<double, std::vector<int>> descend(const CompletionTable& table);

// An estimate of the number of tours of at most `length`, from a sample of the prefixes of each size.
double count_tours(const CompletionTable& table, double length);

}  // namespace stackroute::double_tour
