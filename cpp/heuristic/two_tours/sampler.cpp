#include "heuristic/two_tours/sampler.hpp"

#include <cmath>
#include <numeric>

#include "heuristic/two_tours/mending.hpp"
#include "heuristic/two_tours/tour_ruin.hpp"
#include "heuristic/two_tours/valleys.hpp"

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
// Ignoring the capacities is faster, but draws the search to valleys where no tours fit. So some annealings
// charge a fine for each item too many. The charge in a valley's score and its wear are in mean legs too.
constexpr double kFinedShare = 0.6, kFine = 1, kCharge = 0.25, kWear = 0.08;
// An annealing that sets out from a valley is this much shorter than one from scratch.
constexpr double kRevisitLength = 0.13, kAfreshChance = 0.03;
// Mending is dear, so it is seldom tried in a valley that has not become deeper.
constexpr double kMendAgainChance = 0.1;
constexpr int kFirstValleys = 8, kStackingTries = 6, kSurveyPeriod = 1024;

template <class Pair>
class Sampler final : public TourSampler {
public:
    Sampler(const Instance& instance, const Route& route, Random& random)
        : instance_(instance), random_(random), best_(route) {}

    Sampling run(Route& route, Effort effort, StopToken& stop) override {
        take_record(route);
        iterations_ = fitting_ = 0;
        const double end = stop.elapsed() + effort.seconds;
        // Short annealings meet more of the deep valleys than long ones, as long as they reach any.
        const double full_length = 200 + 12 * std::pow(1.15, items_);
        while (iterations_ < effort.iterations && stop.elapsed() < end && !stop.stopped()) {
            const bool afresh = ++annealings_ <= kFirstValleys || random_.chance(kAfreshChance);
            if (afresh) {
                construct();
            } else {
                current_ = valleys_.visit_most_promising();
            }
            const double length = std::floor(full_length * (afresh ? 1 : kRevisitLength));
            const Effort share{std::min(length, effort.iterations - iterations_), end - stop.elapsed()};
            explore(anneal(afresh ? kHot : kWarm, Meter(share, stop)));
        }
        if (best_.distance < route.distance) route = best_;
        return {iterations_, fitting_ / (1.0 + iterations_ / kSurveyPeriod)};
    }

private:
    void take_record(const Route& route) {
        if (route.distance < best_.distance) best_ = route;
        current_.size = items_;
        for (int at = 1; at <= items_; ++at) {
            current_.orders[0][at] = static_cast<std::uint8_t>(request_of(best_.visits[at].node));
            current_.orders[1][at] = static_cast<std::uint8_t>(request_of(best_.visits.end()[-1 - at].node));
        }
        for (auto& order : current_.orders) order[items_ + 1] = order[0];
        current_.refresh(legs_);
        record_ = current_.cost;
        valleys_.add(current_, static_cast<double>(record_));
    }

    // Returns the best tours of the second half, when they have left their start behind.
    Pair anneal(double hot, Meter meter) {
        fine_ = random_.chance(kFinedShare) ? kFine * legs_.mean() : 0;
        value_ = value_of(current_);
        Pair bottom = current_;
        double temperature = 0, progress = -1, lowest = kInfinity;
        for (; meter.tick(); ++iterations_) {
            if (std::exchange(progress, meter.progress()) != meter.progress()) {
                const double cooled = progress / (1 - kQuenchShare);
                temperature = legs_.mean() * (cooled < 1 ? hot * std::pow(kCold / hot, cooled) : kQuenched);
            }
            if (step(value_ - temperature * std::log(random_.unit())) && progress > 0.5 && value_ < lowest)
                bottom = current_, lowest = value_;
            if (iterations_ % kSurveyPeriod == kSurveyPeriod / 2)
                fitting_ += stacking_.overload(current_, kStackingTries) == 0;
        }
        return bottom;
    }

    void explore(const Pair& bottom) {
        const double overload = stacking_.overload(bottom, kStackingTries);
        const bool is_new = valleys_.add(bottom, bottom.cost + kCharge * legs_.mean() * overload);
        if (overload == 0 || bottom.cost >= record_ || !(is_new || random_.chance(kMendAgainChance))) return;
        if (const auto mended = mend(bottom, record_, stacks_, legs_, stacking_)) {
            valleys_.add(*mended, static_cast<double>(mended->cost));
            keep_record(*mended);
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
        const auto removed = ruin_.choose(current_);
        trial_.keep_only(current_, ruin_.removed, legs_);
        const auto too_dear = static_cast<std::int64_t>(threshold) + 1;
        std::int64_t to_come = std::ssize(removed);
        for (const int item : removed) {
            const std::int64_t limit = too_dear - trial_.cost - --to_come * least_detour_;
            if (!insert(trial_, item, limit, random_.chance(kBlinkChance))) return false;
        }
        if (trial_.same_tours(current_)) return false;
        if (trial_.cost < record_ && stacking_.overload(trial_, kStackingTries) == 0) keep_record(trial_);
        const double value = value_of(trial_);
        if (value <= threshold) current_ = trial_, value_ = value;
        return value <= threshold;
    }

    double value_of(const Pair& pair) {
        return pair.cost + (fine_ > 0 ? fine_ * stacking_.overload(pair, 1) : 0);
    }

    void keep_record(const Pair& pair) {
        if (stacking_.stack(pair, kStackingTries * kStackingTries) > 0) return;
        record_ = pair.cost;
        Route& found = stacking_.route;
        if (found.refresh(instance_) && found.distance < best_.distance) best_ = found;
    }

    const Instance& instance_;
    Random& random_;
    Route best_;
    const TourLegs legs_{instance_, best_};
    const int items_ = legs_.items(), stacks_ = static_cast<int>(instance_.vehicles[0].hold.size());
    const std::int64_t least_detour_ = static_cast<std::int64_t>(kLeastDetour * legs_.mean());
    PairStacking stacking_{instance_, best_, random_};
    TourRuin<Pair> ruin_{legs_, random_};
    Valleys<Pair> valleys_{kWear * legs_.mean()};
    Pair current_{legs_}, trial_{legs_};
    // The fine of this annealing, and the cost of the current tours with it.
    double fine_ = 0, value_ = 0;
    std::int64_t record_ = 0, annealings_ = 0, iterations_ = 0, fitting_ = 0;
};

}  // namespace

bool can_sample_tours(const Instance& instance) {
    return instance.vehicles.size() == 1 && instance.vehicles[0].count == 1 &&
           std::ssize(instance.vehicles[0].hold) <= kMostPairedStacks &&
           instance.requests() >= kFewestItems && instance.requests() <= LargePair::kMostItems &&
           TourLegs::separable(instance);
}

std::unique_ptr<TourSampler> make_tour_sampler(const Instance& instance, const Route& route, Random& random) {
    if (instance.requests() <= SmallPair::kMostItems)
        return std::make_unique<Sampler<SmallPair>>(instance, route, random);
    return std::make_unique<Sampler<LargePair>>(instance, route, random);
}

}  // namespace stackroute::heuristic
