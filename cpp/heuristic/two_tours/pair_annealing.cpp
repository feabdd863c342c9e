#include "heuristic/two_tours/pair_annealing.hpp"

#include <cmath>
#include <numeric>

#include "heuristic/two_tours/elite_pool.hpp"
#include "heuristic/two_tours/pair_removal.hpp"
#include "heuristic/two_tours/repair.hpp"

namespace stackroute::heuristic {
namespace {

using SmallPair = TourPair<std::uint64_t>;
#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 WideMask;
using LargePair = TourPair<WideMask>;
#else
using LargePair = SmallPair;
#endif

// The general search solves smaller problems at once.
constexpr int kFewestItems = 11;
// In mean legs: the temperatures, and the least that an insertion still to come is taken to add.
constexpr double kHot = 2.8, kWarm = 1.4, kCold = 0.65, kQuenched = 0.1, kLeastDetour = 0.15;
constexpr double kQuenchShare = 0.06, kBlinkChance = 0.03;
// Ignoring the capacities is faster, but draws the search to where no tours fit. So a share of the annealings
// pays a penalty for each item too many.
constexpr double kPenalisedShare = 0.6;
// In mean legs: that penalty, the one in the elite pool's scores, and the pool's penalty for each restart.
constexpr double kOverloadPenalty = 1, kPoolOverloadPenalty = 0.25, kRestartPenalty = 0.08;
// The length of an annealing from the pool, as a share of one from scratch, and the chance of the latter.
constexpr double kRestartLength = 0.13, kAfreshChance = 0.03;
// A repair is slow, so it is seldom tried for tours that the pool has not kept.
constexpr double kRepairAgainChance = 0.1;
// The annealings that fill the pool, the tries to stack a pair, and the iterations between two samples of
// whether the tours fit.
constexpr int kFirstAnnealings = 8, kStackingTries = 6, kSamplePeriod = 1024;

template <class Pair>
class PairAnnealingFor final : public PairAnnealing {
public:
    PairAnnealingFor(const Instance& instance, const Route& route, Random& random)
        : instance_(instance), random_(random), best_(route) {}

    PairAnnealingResult run(Route& route, Effort effort, StopToken& stop) override {
        start_from(route);
        iterations_ = fitting_ = 0;
        const double end = stop.elapsed() + effort.seconds;
        // Many short annealings find more good local optima than a few long ones.
        const double full_length = 200 + 12 * std::pow(1.15, items_);
        while (iterations_ < effort.iterations && stop.elapsed() < end && !stop.stopped()) {
            const bool afresh = ++annealings_ <= kFirstAnnealings || random_.chance(kAfreshChance);
            if (afresh) {
                construct();
            } else {
                current_ = elite_.choose_start();
            }
            const double length = std::floor(full_length * (afresh ? 1 : kRestartLength));
            const Effort share{std::min(length, effort.iterations - iterations_), end - stop.elapsed()};
            add_to_pool(anneal(afresh ? kHot : kWarm, EffortMeter(share, stop)));
        }
        if (best_.distance < route.distance) route = best_;
        return {iterations_, fitting_ / (1.0 + iterations_ / kSamplePeriod)};
    }

private:
    void start_from(const Route& route) {
        if (route.distance < best_.distance) best_ = route;
        current_.size = items_;
        for (int at = 1; at <= items_; ++at) {
            current_.orders[0][at] = static_cast<std::uint8_t>(best_.visits[at].request);
            current_.orders[1][at] = static_cast<std::uint8_t>(best_.visits.end()[-1 - at].request);
        }
        for (auto& order : current_.orders) order[items_ + 1] = order[0];
        current_.refresh(legs_);
        best_cost_ = current_.cost;
        elite_.add(current_, static_cast<double>(best_cost_));
    }

    // Returns the best tours of the second half of the annealing, since earlier ones are too like its start.
    Pair anneal(double hot, EffortMeter meter) {
        penalty_ = random_.chance(kPenalisedShare) ? kOverloadPenalty * legs_.mean() : 0;
        value_ = value_of(current_);
        Pair found = current_;
        double temperature = 0, progress = -1, lowest = kInfinity;
        for (; meter.tick(); ++iterations_) {
            if (std::exchange(progress, meter.progress()) != meter.progress()) {
                const double cooled = progress / (1 - kQuenchShare);
                temperature = legs_.mean() * (cooled < 1 ? hot * std::pow(kCold / hot, cooled) : kQuenched);
            }
            if (step(value_ - temperature * std::log(random_.unit())) && progress > 0.5 && value_ < lowest)
                found = current_, lowest = value_;
            if (iterations_ % kSamplePeriod == kSamplePeriod / 2)
                fitting_ += stacking_.overload(current_, kStackingTries) == 0;
        }
        return found;
    }

    void add_to_pool(const Pair& found) {
        const double overload = stacking_.overload(found, kStackingTries);
        const bool is_new = elite_.add(found, found.cost + kPoolOverloadPenalty * legs_.mean() * overload);
        if (overload == 0 || found.cost >= best_cost_ || !(is_new || random_.chance(kRepairAgainChance)))
            return;
        if (const auto repaired = repair(found, best_cost_, stacks_, legs_, stacking_)) {
            elite_.add(*repaired, static_cast<double>(repaired->cost));
            keep_if_best(*repaired);
        }
    }

    void construct() {
        std::vector<int> items(items_);
        std::iota(items.begin(), items.end(), 0);
        random_.shuffle(items);
        current_ = Pair(legs_);
        // Some place is always open, and cheaper than this limit.
        for (const int item : items) insert(current_, item, std::numeric_limits<int>::max(), false);
    }

    STACKROUTE_VECTORISED bool insert(Pair& pair, int item, std::int64_t limit, bool blink) {
        return pair.insert(item, limit, blink, stacks_, legs_, random_);
    }

    bool step(double threshold) {
        const auto removed = removal_.choose(current_);
        trial_.keep_only(current_, removal_.removed, legs_);
        const auto too_dear = static_cast<std::int64_t>(threshold) + 1;
        std::int64_t to_come = std::ssize(removed);
        for (const int item : removed) {
            const std::int64_t limit = too_dear - trial_.cost - --to_come * least_detour_;
            if (!insert(trial_, item, limit, random_.chance(kBlinkChance))) return false;
        }
        if (trial_.same_tours(current_)) return false;
        if (trial_.cost < best_cost_ && stacking_.overload(trial_, kStackingTries) == 0) keep_if_best(trial_);
        const double value = value_of(trial_);
        if (value <= threshold) current_ = trial_, value_ = value;
        return value <= threshold;
    }

    double value_of(const Pair& pair) {
        return pair.cost + (penalty_ > 0 ? penalty_ * stacking_.overload(pair, 1) : 0);
    }

    void keep_if_best(const Pair& pair) {
        if (stacking_.stack(pair, kStackingTries * kStackingTries) > 0) return;
        best_cost_ = pair.cost;
        Route& found = stacking_.route;
        if (found.refresh(instance_) && found.distance < best_.distance) best_ = found;
    }

    const Instance& instance_;
    Random& random_;
    Route best_;
    const TourLegs legs_{instance_, best_};
    const int items_ = legs_.items(),
              stacks_ = static_cast<int>(instance_.vehicle_types[0].compartments.size());
    const std::int64_t least_detour_ = static_cast<std::int64_t>(kLeastDetour * legs_.mean());
    PairStacking stacking_{instance_, best_, random_};
    PairRemoval<Pair> removal_{legs_, random_};
    ElitePool<Pair> elite_{kRestartPenalty * legs_.mean()};
    Pair current_{legs_}, trial_{legs_};
    // The overload penalty of this annealing, and the cost of the current tours with it.
    double penalty_ = 0, value_ = 0;
    std::int64_t best_cost_ = 0, annealings_ = 0, iterations_ = 0, fitting_ = 0;
};

}  // namespace

bool can_anneal_pairs(const Instance& instance) {
    return instance.vehicle_types.size() == 1 && instance.vehicle_types[0].count == 1 &&
           std::ssize(instance.vehicle_types[0].compartments) <= kMostPairedStacks &&
           instance.requests >= kFewestItems && instance.requests <= LargePair::kMostItems &&
           TourLegs::separable(instance);
}

std::unique_ptr<PairAnnealing> make_pair_annealing(const Instance& instance, const Route& route,
                                                   Random& random) {
    if (instance.requests <= SmallPair::kMostItems)
        return std::make_unique<PairAnnealingFor<SmallPair>>(instance, route, random);
    return std::make_unique<PairAnnealingFor<LargePair>>(instance, route, random);
}

}  // namespace stackroute::heuristic
