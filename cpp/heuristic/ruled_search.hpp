#pragma once

#include <cmath>

#include "heuristic/local_search.hpp"
#include "heuristic/moves.hpp"
#include "heuristic/recreate.hpp"
#include "heuristic/ruin.hpp"
#include "heuristic/search.hpp"

namespace stackroute::heuristic {

TUNE(kMostRemoved, 15);
TUNE(kFleetRemoved, 15);
TUNE(kBlockChance, 0.2);
TUNE(kPriceBase, 8);
TUNE(kPriceRise, 0.002);
TUNE(kPriceDecay, 0.01);
TUNE(kPoolGap, 0.03);
TUNE(kFleetSeed, 0.3);
TUNE(kRestack, 1);
TUNE(kFleetBlock, 0.1);
TUNE(kFleetMode, 0);

// How much of an effort is spent.
class Clock {
public:
    Clock(Effort effort, StopToken& stop) : effort_(effort), stop_(stop), started_(stop.elapsed()) {}

    // Counts one iteration, unless the effort is spent.
    bool tick() {
        if (count_ >= effort_.iterations) return false;
        if (count_ % kPeriod == 0) {
            progress_ = std::max(count_ / effort_.iterations, (stop_.elapsed() - started_) / effort_.seconds);
            if (!(progress_ < 1) || stop_.stopped()) return false;
        }
        return ++count_;
    }
    double progress() const { return progress_; }

private:
    static constexpr int kPeriod = 8;

    const Effort effort_;
    StopToken& stop_;
    const double started_;
    std::int64_t count_ = 0;
    double progress_ = 0;
};

template <LoadingRule Rule>
class RuledSearch final : public Search {
public:
    RuledSearch(const Instance& instance, std::uint64_t seed)
        : instance_(instance), editor_(instance, seed), best_(instance), absences_(instance.requests()) {}

    const Solution& current() const override { return draft_; }
    const Solution& best() const override { return best_; }

    void load(const std::vector<Tour>& tours) override {
        draft_.reset(Solution(instance_));
        for (const Tour& tour : tours) {
            const auto served = [&](int node) { return draft_.route_of[request_of(node)] >= 0; };
            if (draft_.has_spare(tour.vehicle) && std::ranges::none_of(tour.nodes, served)) editor_.add(tour);
            draft_.commit();
        }
        best_ = draft_;
    }

    void construct(int most_vehicles, StopToken& stop) override {
        recreate_.sort_absent();
        recreate_({most_vehicles}, stop);
        accept();
    }

    void drop_route() override {
        if (draft_.vehicles == 0) return;
        const Route* shortest = nullptr;
        double least = kInfinity;
        for (const Route& route : draft_.routes) {
            const double length = route.stops() * (1 + random_.unit());
            if (!route.empty() && length < least) least = length, shortest = &route;
        }
        std::vector<int> requests;
        for (int position = 1; position <= shortest->stops(); ++position) {
            const int node = shortest->visits[position].node;
            if (is_pickup(node)) requests.push_back(request_of(node));
        }
        editor_.remove(requests);
        draft_.reset(draft_);
        std::ranges::fill(absences_, 1);
    }

    // Prefers solutions whose absent requests have seldom been absent, so that the hard ones go in first.
    int serve_absent(int most_vehicles, Effort effort, StopToken& stop) override {
        std::size_t fewest = draft_.absent.size();
        for (Clock clock(effort, stop); !draft_.absent.empty() && clock.tick(); ++iterations) {
            const std::size_t absent = draft_.absent.size();
            const double weight = weight_of_absent(absences_), cost = draft_.cost;
            const int request =
                random_.chance(kFleetSeed) ? draft_.absent[random_.below(absent)] : any_request();
            if (draft_.route_of[request] >= 0) {
                if (random_.chance(kFleetBlock) && moves_.swap_random_block(request, kInfinity))
                    draft_.commit();
                if (mixed_fleet() && random_.chance(kVehicleChance))
                    moves_.change_vehicle(draft_.route_of[request]);
            }
            ruin(request, kFleetRemoved, most_vehicles);
            bool good;
            if (kFleetMode == 0) {
                recreate_({most_vehicles}, stop);
                good = draft_.absent.size() < absent || weight_of_absent(absences_) < weight;
            } else {
                good = recreate_.within(most_vehicles, absences_.data(), weight, stop);
                if (good && weight_of_absent(absences_) == weight)
                    good = draft_.cost <
                           cost - kFleetMode * std::log(random_.unit()) * cost / instance_.requests();
            }
            good ? accept() : draft_.roll_back();
            for (const int left : draft_.absent) ++absences_[left];
            fewest = std::min(fewest, draft_.absent.size());
        }
        return static_cast<int>(fewest);
    }

    // Where the fleet is tight, complete solutions lie far apart. A request may then stay out for a price,
    // which rises while it does.
    void anneal(double hot, double cold, Effort effort, StopToken& stop) override {
        int most_vehicles = instance_.vehicles_first ? best_.vehicles : instance_.requests();
        const double base = instance_.vehicles_first && kPriceBase > 0 ? kPriceBase * mean_leg() : kInfinity;
        prices_.resize(instance_.requests(), base);
        for (Clock clock(effort, stop); clock.tick(); ++iterations) {
            const double temperature = hot > 0 ? hot * std::pow(cold / hot, clock.progress()) : 0;
            const double margin = -temperature * std::log(random_.unit());
            if (step(most_vehicles, draft_.cost + weight_of_absent(prices_) + margin, margin, stop)) {
                if (draft_.absent.empty() && instance_.vehicles_first) most_vehicles = draft_.vehicles;
                if (draft_.cost <= (1 + kPoolGap) * best_.cost) {
                    for (const int index : draft_.touched())
                        pool.add(instance_, draft_.routes[index], draft_.cost + weight_of_absent(prices_));
                }
                accept();
            } else {
                draft_.roll_back();
            }
            for (const int request : draft_.absent) prices_[request] *= 1 + kPriceRise;
            if (iterations % 100 == 0 && base < kInfinity) {
                for (double& price : prices_) price += kPriceDecay * (base - price);
            }
        }
    }

    void descend(StopToken& stop) override {
        LocalSearch<Rule>(editor_, moves_, ruin_).run(stop);
        accept();
    }

private:
    static constexpr double kVehicleChance = 0.05, kJoltChance = 0.1;

    bool mixed_fleet() const { return instance_.vehicles.size() > 1; }
    int any_request() { return random_.below(instance_.requests()); }

    double mean_leg() const {
        double distance = 0;
        for (const Route& route : best_.routes) distance += route.empty() ? 0 : route.distance;
        return distance / (2 * instance_.requests() + best_.vehicles);
    }

    double weight_of_absent(const std::vector<double>& weights) const {
        double total = 0;
        for (const int request : draft_.absent) total += weights[request];
        return total;
    }

    void accept() {
        draft_.commit();
        if (draft_.better_than(best_, instance_)) best_ = draft_;
    }

    void ruin(int request, int most_removed, int most_vehicles) {
        if constexpr (requires(Route& route) { editor_.rule.restack(route, random_); }) {
            if (const int index = draft_.route_of[request]; index >= 0 && random_.chance(kRestack)) {
                editor_.rule.restack(draft_.routes[index], random_);
            }
        }
        const int target = random_.between(1, std::min(most_removed, instance_.requests()));
        editor_.remove(ruin_.choose(draft_, pickup_of(request) + random_.below(2), target));
        recreate_.sort_absent();
        if (jolts_ && random_.chance(kJoltChance)) moves_.jolt(most_vehicles);
    }

    // Changes the draft, and says whether to keep the change.
    bool step(int most_vehicles, double threshold, double margin, StopToken& stop) {
        const auto& absent = draft_.absent;
        const int request = !absent.empty() && random_.chance(kFleetSeed)
                                ? absent[random_.below(absent.size())]
                                : any_request();
        if (draft_.route_of[request] >= 0) {
            if (!instance_.pickups_first && random_.chance(kBlockChance))
                return moves_.swap_random_block(request, margin);
            if (mixed_fleet() && random_.chance(kVehicleChance) &&
                moves_.change_vehicle(draft_.route_of[request]) &&
                draft_.cost + weight_of_absent(prices_) <= threshold) {
                return true;
            }
        }
        ruin(request, kMostRemoved, most_vehicles);
        // One vehicle fewer is worth any distance.
        const bool may_save = instance_.vehicles_first && draft_.vehicles < most_vehicles;
        if (!recreate_({most_vehicles, may_save ? kInfinity : threshold, prices_.data()}, stop)) return false;
        if (may_save && absent.empty() && draft_.vehicles < most_vehicles) return true;
        return draft_.cost + weight_of_absent(prices_) <= threshold;
    }

    const Instance& instance_;
    Editor<Rule> editor_;
    Draft& draft_ = editor_.draft;
    Random& random_ = editor_.random;
    Ruin ruin_{instance_, random_};
    Recreate<Rule> recreate_{editor_};
    Moves<Rule> moves_{editor_};
    Solution best_;
    std::vector<double> absences_, prices_;  // by request
    // Random places are a hope only on short routes.
    const bool jolts_ = instance_.requests() <= 10;
};

}  // namespace stackroute::heuristic
