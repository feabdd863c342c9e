#pragma once

#include <bit>
#include <vector>

#include "pricing/direction_data.hpp"
#include "pricing/reduced_costs.hpp"

namespace stackroute::pricing {

// For each node and a few times there, the requests that can still be served.
class ReachableRequests {
public:
    ReachableRequests(const Network& network, Direction direction);

    // The bits of the requests that a label at `node` may still be able to serve at `time`.
    const Word* at(int node, double time) const {
        const double interval = std::clamp((time - opens_[node]) * scale_[node], 0.0, intervals - 1.0);
        return &words_[(node * intervals + static_cast<std::size_t>(interval)) * width_];
    }

private:
    static constexpr std::size_t intervals = 32;

    std::size_t width_;
    std::vector<double> opens_, scale_;
    std::vector<Word> words_;
};

// The operations on a label's ng-memory and subset-row state. The state is a string of words: a bit for each
// request that may not be served again, then one for each subset row with an odd count. A delivery changes no
// count and clears no bit, so subset dominance may leave one out.
class NgAndCutState {
public:
    NgAndCutState(const Network& network, const ReducedCosts& reduced_costs, const ReachableRequests& reach,
                  Direction direction);

    // The length of a state, and the table by which requests out of reach are forgotten.
    std::size_t words() const { return words_; }
    const ReachableRequests& reach() const { return reach_; }

    // Whether the ng-memory forbids serving `node`.
    bool forbids(const Word* state, int node) const {
        const auto request = static_cast<std::size_t>(direction_ == forward ? node : node - requests_);
        return request < static_cast<std::size_t>(requests_) && (state[request / 64] >> request % 64 & 1);
    }

    // The subset-row penalties that serving `node` incurs.
    double charge(const Word* state, int node) const {
        return node < requests_ ? penalty(state, &flips_[node * words_]) : 0;
    }

    // Writes the state after serving `node` into `next`.
    void visit(const Word* state, int node, const Word* reachable, Word* next) const {
        const std::size_t row = node * words_;
        for (std::size_t word = 0; word < words_; ++word) {
            next[word] = (state[word] ^ flips_[row + word]) & keeps_[row + word];
        }
        for (std::size_t word = 0; word < request_words_; ++word) next[word] &= reachable[word];
    }

    // Whether `state` makes no completion dearer than `other` does by more than `slack`.
    bool dominates(const Word* state, const Word* other, const Word* reachable, double slack) const {
        std::size_t word = 0;
        for (; word < request_words_; ++word) {
            if (state[word] & ~other[word] & reachable[word]) return false;
        }
        for (; word < words_; ++word) {
            for (Word odd = state[word] & ~other[word]; odd; odd &= odd - 1) {
                if ((slack -= penalties_[64 * word + std::countr_zero(odd)]) < 0) return false;
            }
        }
        return true;
    }

    // The penalties for joining a forward and a backward label; infinite if their ng-memories meet.
    double concatenation_cost(const Word* state, const Word* other) const {
        for (std::size_t word = 0; word < request_words_; ++word) {
            if (state[word] & other[word]) return kInfinity;
        }
        return penalty(state, other);
    }

private:
    double penalty(const Word* state, const Word* other) const {
        double sum = 0;
        for (std::size_t word = request_words_; word < words_; ++word) {
            for (Word both = state[word] & other[word]; both; both &= both - 1) {
                sum += penalties_[64 * word + std::countr_zero(both)];
            }
        }
        return sum;
    }

    const ReachableRequests& reach_;
    Direction direction_;
    int requests_;
    std::size_t request_words_, words_;
    std::vector<Word> flips_, keeps_;
    std::vector<double> penalties_;
};

}  // namespace stackroute::pricing
