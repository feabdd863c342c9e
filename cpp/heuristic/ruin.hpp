#pragma once

#include <vector>

#include "heuristic/random.hpp"
#include "heuristic/solution.hpp"

namespace stackroute::heuristic {

// Chooses the requests that leave their routes: mostly those of strings of consecutive stops that lie near
// each other, after Christiaens and Vanden Berghe's slack induction by string removals.
class Ruin {
public:
    Ruin(const Instance& instance, Random& random);

    // Around the node `seed`, whose own request may be absent.
    const std::vector<int>& choose(const Solution& solution, int seed, int most_removed);
    // The nodes nearest to one, in place and time. Listed when first asked for.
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
