#pragma once

#include <vector>

#include "heuristic/random.hpp"
#include "heuristic/solution.hpp"

namespace stackroute::heuristic {

// The ruin step of SISR, Christiaens and Vanden Berghe's slack induction by string removals. It chooses the
// requests of some strings of consecutive stops that lie near each other.
class StringRemoval {
public:
    StringRemoval(const Instance& instance, Random& random);

    // Returns the requests to remove around the node `seed`, whose own request may be unassigned.
    const std::vector<int>& choose(const Solution& solution, int seed, int most_removed);
    // Returns the nodes nearest to one, in place and time. They are listed when first asked for.
    const std::vector<int>& neighbours(int node);

private:
    void take(int request);
    void take_string(const Route& route, int node, int longest);

    const Instance& instance_;
    Random& random_;
    std::vector<std::vector<int>> neighbours_;
    std::vector<int> chosen_, ruined_routes_;
    std::vector<char> taken_;
};

}  // namespace stackroute::heuristic
