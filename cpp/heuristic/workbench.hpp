#pragma once

#include "heuristic/moves.hpp"
#include "heuristic/recreate.hpp"
#include "heuristic/ruin.hpp"

namespace stackroute::heuristic {

// What the phases of one search share: the draft, the operators on it, and the best solution.
template <LoadingRule Rule>
struct Workbench : Editor<Rule> {
    Ruin ruin{this->instance, this->random};
    Recreate<Rule> recreate{*this};
    Moves<Rule> moves{*this};
    Solution best{this->instance};
    std::int64_t iterations = 0;

    using Editor<Rule>::Editor;

    void accept() {
        this->draft.commit();
        if (this->draft.better_than(best, this->instance)) best = this->draft;
    }

    // The request around which to work: half of the time an absent one, if there is any.
    int focus() {
        const auto& absent = this->draft.absent;
        if (!absent.empty() && this->random.chance(0.5)) return absent[this->random.below(absent.size())];
        return this->random.below(this->instance.requests());
    }

    // Removes up to about `most_removed` requests, and leaves the absent in the order of their insertion.
    void ruin_around(int request, int most_removed, int most_vehicles) {
        const int requests = this->instance.requests(), seed = pickup_of(request) + this->random.below(2);
        this->remove(ruin.choose(this->draft, seed, std::min(most_removed, requests)));
        recreate.sort_absent();
        if (requests <= kMostJolted && this->random.chance(kJoltChance)) moves.jolt(most_vehicles);
    }

    bool sometimes_change_vehicle(int request) {
        return this->instance.vehicles.size() > 1 && this->random.chance(kVehicleChance) &&
               moves.change_vehicle(this->draft.route_of[request]);
    }

    double weight_of_absent(const std::vector<double>& weights) const {
        double total = 0;
        for (const int request : this->draft.absent) total += weights[request];
        return total;
    }

private:
    // Random places are a hope only on short routes.
    static constexpr int kMostJolted = 10;
    static constexpr double kJoltChance = 0.1, kVehicleChance = 0.05;
};

}  // namespace stackroute::heuristic
