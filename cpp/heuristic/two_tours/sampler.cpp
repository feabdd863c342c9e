#include "heuristic/two_tours/sampler.hpp"

#include <cmath>
#include <numeric>

#include "heuristic/two_tours/pair_stacking.hpp"
#include "heuristic/two_tours/tour_ruin.hpp"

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
constexpr double kHot = 2.8, kCold = 0.65, kQuenched = 0.1, kLeastDetour = 0.15;
constexpr double kQuenchShare = 0.06, kBlinkChance = 0.03;
// Ignoring the capacities is faster, but draws the search to valleys where no tours fit. So some annealings
// charge those tours a fine, in mean legs.
constexpr double kFinedShare = 0.55, kFine = 3;
constexpr int kStackingTries = 6, kSurveyPeriod = 1024;

template <class Pair>
class Sampler {
public:
    Sampler(const Instance& instance, Route& route, Random& random)
        : instance_(instance), route_(route), random_(random) {
        current_.size = items_;
        for (int at = 1; at <= items_; ++at) {
            current_.orders[0][at] = static_cast<std::uint8_t>(request_of(route.visits[at].node));
            current_.orders[1][at] = static_cast<std::uint8_t>(request_of(route.visits.end()[-1 - at].node));
        }
        for (auto& order : current_.orders) order[items_ + 1] = order[0];
        current_.refresh(legs_);
        record_ = current_.cost;
    }

    Sampling run(Effort effort, StopToken& stop) {
        const double end = stop.elapsed() + effort.seconds;
        // Short annealings meet more of the deep valleys than long ones, as long as they reach any.
        const double shortest = 200 + 12 * std::pow(1.15, items_);
        while (iterations_ < effort.iterations && stop.elapsed() < end && !stop.stopped()) {
            const double length = std::floor(shortest * std::pow(4, random_.unit()));
            anneal(Meter({std::min(length, effort.iterations - iterations_), end - stop.elapsed()}, stop));
        }
        return {iterations_, fitting_ / (1.0 + iterations_ / kSurveyPeriod)};
    }

private:
    void anneal(Meter meter) {
        construct();
        fined_ = fine_ = random_.chance(kFinedShare) ? static_cast<std::int64_t>(kFine * legs_.mean()) : 0;
        double temperature = 0, progress = -1;
        for (; meter.tick(); ++iterations_) {
            if (std::exchange(progress, meter.progress()) != meter.progress()) {
                const double cooled = progress / (1 - kQuenchShare);
                temperature = legs_.mean() * (cooled < 1 ? kHot * std::pow(kCold / kHot, cooled) : kQuenched);
            }
            step(current_.cost + fined_ + static_cast<std::int64_t>(-temperature * std::log(random_.unit())));
            if (iterations_ % kSurveyPeriod == kSurveyPeriod / 2)
                fitting_ += stacking_.seems_to_fit(current_, kStackingTries);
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

    void step(std::int64_t threshold) {
        const auto removed = ruin_.choose(current_);
        trial_.keep_only(current_, ruin_.removed, legs_);
        std::int64_t to_come = std::ssize(removed);
        for (const int item : removed) {
            const std::int64_t limit = threshold + 1 - trial_.cost - --to_come * least_detour_;
            if (!insert(trial_, item, limit, random_.chance(kBlinkChance))) return;
        }
        if (trial_.same_tours(current_)) return;
        if (trial_.cost < record_ && stacking_.seems_to_fit(trial_, kStackingTries)) keep_record();
        const std::int64_t fine = fine_ > 0 && !stacking_.seems_to_fit(trial_, 1) ? fine_ : 0;
        if (trial_.cost + fine <= threshold) current_ = trial_, fined_ = fine;
    }

    void keep_record() {
        if (!stacking_.fits(trial_, kStackingTries * kStackingTries)) return;
        record_ = trial_.cost;
        Route& found = stacking_.route;
        if (found.refresh(instance_) && found.distance < route_.distance) route_ = found;
    }

    const Instance& instance_;
    Route& route_;
    Random& random_;
    const TourLegs legs_{instance_, route_};
    const int items_ = legs_.items(), stacks_ = static_cast<int>(instance_.vehicles[0].hold.size());
    const std::int64_t least_detour_ = static_cast<std::int64_t>(kLeastDetour * legs_.mean());
    PairStacking stacking_{instance_, route_, random_};
    TourRuin<Pair> ruin_{legs_, random_};
    Pair current_{legs_}, trial_{legs_};
    // The cost of the route, the fine of this annealing, and what the current tours pay of it.
    std::int64_t record_ = 0, fine_ = 0, fined_ = 0;
    std::int64_t iterations_ = 0;
    int fitting_ = 0;
};

}  // namespace

bool can_sample_tours(const Instance& instance) {
    return instance.vehicles.size() == 1 && instance.vehicles[0].count == 1 &&
           std::ssize(instance.vehicles[0].hold) <= kMostPairedStacks &&
           instance.requests() >= kFewestItems && instance.requests() <= LargePair::kMostItems &&
           TourLegs::separable(instance);
}

Sampling sample_tours(const Instance& instance, Route& route, Random& random, Effort effort,
                      StopToken& stop) {
    return instance.requests() <= SmallPair::kMostItems
               ? Sampler<SmallPair>(instance, route, random).run(effort, stop)
               : Sampler<LargePair>(instance, route, random).run(effort, stop);
}

}  // namespace stackroute::heuristic
