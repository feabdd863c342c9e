#pragma once

#include <cmath>

#include "heuristic/effort.hpp"
#include "heuristic/prices.hpp"
#include "heuristic/route_pool.hpp"
#include "heuristic/workbench.hpp"

namespace stackroute::heuristic {

// Simulated annealing over ruin-and-recreate steps and block swaps. When no vehicle may be added, complete
// solutions lie far apart, so a request may stay out for a price, which rises for as long as it does.
template <LoadingRule Rule>
class Annealing {
public:
    Annealing(Workbench<Rule>& bench, RoutePool& pool)
        : bench_(bench), instance_(bench.instance), draft_(bench.draft), random_(bench.random), pool_(pool) {}

    // The next run starts with new prices; otherwise it goes on where the last one ended.
    void restart() { prices_.values.clear(); }

    void run(int most_vehicles, double hot, double cold, Effort effort, StopToken& stop) {
        if (prices_.values.empty()) set_prices(most_vehicles);
        most_vehicles_ = most_vehicles;
        for (Meter meter(effort, stop); meter.tick(); ++bench_.iterations) {
            if (tight_ && draft_.absent.empty()) most_vehicles_ = draft_.vehicles;
            const double temperature = hot > 0 ? hot * std::pow(cold / hot, meter.progress()) : 0;
            step(-temperature * std::log(random_.unit()), stop) ? accept() : draft_.roll_back();
            if (tight_) prices_.move(draft_.absent);
        }
    }

private:
    static constexpr double kBlockChance = 0.2, kRelaxChance = 0.9, kResequenceChance = 0.01;
    // The routes of solutions this close to the best go to the pool.
    static constexpr double kPoolGap = 0.03;

    double priced_cost() const { return draft_.cost + bench_.weight_of_absent(prices_.values); }

    void set_prices(int most_vehicles) {
        tight_ = instance_.vehicles_first && most_vehicles <= draft_.vehicles;
        double distance = 0;
        for (const Route& route : draft_.routes) distance += route.empty() ? 0 : route.distance;
        const int requests = instance_.requests();
        prices_.reset(requests, tight_ ? distance / (2 * requests + draft_.vehicles) : kInfinity);
    }

    void accept() {
        if (draft_.cost <= (1 + kPoolGap) * bench_.best.cost) {
            for (const int index : draft_.touched())
                pool_.add(instance_, draft_.routes[index], priced_cost());
        }
        bench_.accept();
    }

    // Changes the draft, and says whether to keep the change, which may add up to `margin`.
    bool step(double margin, StopToken& stop) {
        const double threshold = priced_cost() + margin;
        const int request = bench_.focus();
        if (draft_.route_of[request] >= 0) {
            if (!instance_.pickups_first && random_.chance(kBlockChance))
                return bench_.moves.swap_random_block(request, margin);
            if (bench_.sometimes_change_vehicle(request) && priced_cost() <= threshold) return true;
        }
        if constexpr (DoubleTour<Rule>) {
            if (draft_.absent.empty()) return double_tour_step(request, threshold, stop);
        }
        bench_.ruin_around(request, most_removed_, most_vehicles_);
        return rebuild(threshold, stop);
    }

    bool double_tour_step(int request, double threshold, StopToken& stop) {
        Rule& rule = bench_.rule;
        const int index = draft_.route_of[request];
        const bool relaxed = random_.chance(kRelaxChance), resequenced = random_.chance(kResequenceChance);
        if (!relaxed || resequenced) rule.shuffle(draft_.routes[index], random_);
        if (resequenced) {
            const bool done = rule.resequence(draft_.begin_edit(index), random_);
            draft_.end_edit(index);
            return done;
        }
        const double cost = draft_.cost;
        bench_.ruin_around(request, most_removed_, most_vehicles_);
        rule.relaxed = relaxed;
        const bool good = rebuild(threshold, stop);
        rule.relaxed = false;
        if (!good || !relaxed) return good;
        // Most steps end where they began, and are not worth settling.
        const auto settles = [&](int touched) { return rule.settle(draft_.routes[touched], random_); };
        return std::abs(draft_.cost - cost) > 1e-12 * cost && std::ranges::all_of(draft_.touched(), settles);
    }

    bool rebuild(double threshold, StopToken& stop) {
        // One vehicle fewer is worth any distance.
        const bool may_save = tight_ && most_vehicles_ > 1 && draft_.vehicles < most_vehicles_;
        const Allowance allowance{most_vehicles_, tight_, may_save ? kInfinity : threshold,
                                  prices_.values.data()};
        if (!bench_.recreate(allowance, stop)) return false;
        // With requests absent, a saved vehicle is no gain, although its fixed cost would say so.
        if (may_save && draft_.vehicles < most_vehicles_) return draft_.absent.empty();
        return priced_cost() <= threshold;
    }

    Workbench<Rule>& bench_;
    const Instance& instance_;
    Draft& draft_;
    Random& random_;
    RoutePool& pool_;
    // Stacks tie the two tours together, so it takes a large hole to change either.
    const int most_removed_ = DoubleTour<Rule> ? std::clamp(instance_.requests() * 2 / 5, 15, 30) : 11;
    int most_vehicles_ = 0;
    bool tight_ = false;
    Prices prices_;
};

}  // namespace stackroute::heuristic
