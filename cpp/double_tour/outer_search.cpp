#include <algorithm>
#include <future>

#include "double_tour/inner_search.hpp"
#include "double_tour/pairing.hpp"
#include "double_tour/probes.hpp"
#include "double_tour/two_stack_sieve.hpp"

namespace stackroute::double_tour {
namespace {

// A batch is searched as far as its shortest tour needs, so tours are batched by bands of length.
constexpr int kBands = 5;
constexpr int kBatchSize = 64 * kLanes;

using Stem = std::vector<int>;

// One thread's listing of outer tours.
class OuterSearch {
public:
    OuterSearch(const Pairing& pairing, Shared& shared)
        : pairing_(pairing),
          shared_(shared),
          costs_(pairing.outer.costs()),
          brancher_(pairing.outer),
          inner_(pairing, shared),
          longest_(just_below(pairing.outer_cutoff, costs_.whole)),
          shortest_(std::get<0>(descend(pairing.outer))),
          batches_(kBands, Batch(costs_.n)),
          branches_(costs_.n),
          tour_(costs_.n) {
        const auto& room = pairing.spare_room;
        if (room.size() == 2 && room[1] == 0 && costs_.n <= TwoStackSieve::kMostItems) {
            sieve_.emplace(pairing.inner, room[0]);
        }
    }

    // At least `count` beginnings of tours, if there are as many, that share all tours out between them.
    std::vector<Stem> stems(std::size_t count) {
        std::vector<Stem> stems{Stem{}};
        for (int depth = 0; depth < costs_.n - 1 && stems.size() < count; ++depth) {
            std::vector<Stem> longer;
            for (const Stem& stem : stems) {
                for_each_branch(follow(stem), [&](int item, double) {
                    longer.push_back(stem);
                    longer.back().push_back(item);
                });
            }
            stems = std::move(longer);
        }
        return stems;
    }

    void run(const std::vector<Stem>& stems, std::atomic<std::size_t>& taken) {
        for (std::size_t index; (index = taken++) < stems.size();) {
            if (passes_sieve(stems[index])) extend(follow(stems[index]));
        }
        flush_all();
        const std::lock_guard lock(shared_.mutex);
        inner_.add_counts(shared_.findings);
        shared_.findings.sieved += sieve_ ? sieve_->states() : 0;
        shared_.findings.tours += tours_;
        shared_.findings.tree_bounds += brancher_.misses();
    }

private:
    double limit() const { return std::min(longest_, shared_.ceiling - pairing_.inner_floor); }

    Prefix follow(const Stem& stem) {
        std::ranges::copy(stem, tour_.begin());
        Prefix prefix = Prefix::empty(costs_);
        for (int item : stem) prefix = prefix.then(item, costs_);
        return prefix;
    }

    bool passes_sieve(const Stem& stem) {
        ItemSet beyond = ItemSet::all(costs_.n);
        for (int rank = 0; sieve_ && rank < std::ssize(stem); ++rank) {
            beyond = beyond.toggled(stem[rank]);
            if (!sieve_->admits(rank, stem[rank], beyond, shared_.ceiling - shortest_)) return false;
        }
        return true;
    }

    template <class Visit>
    void for_each_branch(const Prefix& prefix, Visit visit) {
        Branches& branches = branches_[prefix.size_left - 1];
        brancher_.branch(prefix, limit(), branches);
        for (int index = 0; index < branches.count; ++index) {
            const int item = branches.items[index];
            const int leader = pairing_.leaders[item];
            if (leader >= 0 && prefix.left.contains(leader)) continue;
            if (branches.bounds[index] <= limit()) visit(item, branches.bounds[index]);
        }
    }

    void extend(const Prefix& prefix) {
        if (++nodes_ % 128 == 0 && shared_.stop.stopped()) return shared_.give_up();
        for_each_branch(prefix, [&](int item, double bound) {
            const int rank = costs_.n - prefix.size_left;
            tour_[rank] = item;
            if (prefix.size_left == 1) return collect(bound);
            const Prefix longer = prefix.then(item, costs_);
            if (!sieve_ || sieve_->admits(rank, item, longer.left, shared_.ceiling - bound)) extend(longer);
        });
    }

    void collect(double length) {
        ++tours_;
        const double share = length > shortest_ ? (length - shortest_) / (longest_ - shortest_) : 0;
        Batch& batch = batches_[std::min(static_cast<int>(share * kBands), kBands - 1)];
        if (tour_[0] != first_item_ && !pairing_.surcharges.empty()) flush_all();
        first_item_ = tour_[0];
        batch.add(tour_, length);
        if (batch.size() == kBatchSize) flush(batch);
    }

    void flush(Batch& batch) {
        if (batch.size() > 0) inner_.run(batch);
        batch.clear();
    }

    void flush_all() {
        for (Batch& batch : batches_) flush(batch);
    }

    const Pairing& pairing_;
    Shared& shared_;
    const TourCosts& costs_;
    Brancher brancher_;
    InnerSearch inner_;
    std::optional<TwoStackSieve> sieve_;
    const double longest_, shortest_;
    std::vector<Batch> batches_;
    std::vector<Branches> branches_;
    std::vector<int> tour_;
    int first_item_ = 0;
    std::size_t nodes_ = 0, tours_ = 0;
};

}  // namespace

Findings search_pairs(const Pairing& pairing, int threads, StopToken& stop) {
    Shared shared{stop, just_below(pairing.cutoff, pairing.outer.costs().whole)};
    OuterSearch own(pairing, shared);
    const std::vector<Stem> stems = own.stems(threads == 1 ? 1 : 64 * threads);
    std::atomic<std::size_t> taken = 0;
    std::vector<std::future<void>> others;
    while (std::ssize(others) + 1 < std::min<std::ptrdiff_t>(threads, std::ssize(stems))) {
        others.push_back(
            std::async(std::launch::async, [&] { OuterSearch(pairing, shared).run(stems, taken); }));
    }
    own.run(stems, taken);
    for (auto& other : others) other.get();
    return shared.findings;
}

}  // namespace stackroute::double_tour
