#include "pricing/ng_and_cut_state.hpp"

namespace stackroute::pricing {
namespace {

void set(Word* words, std::size_t bit) { words[bit / 64] |= Word{1} << bit % 64; }

}  // namespace

ReachableRequests::ReachableRequests(const Network& network, Direction direction)
    : width_((network.requests + 63) / 64), words_(network.nodes() * intervals * width_) {
    const int n = network.requests;
    const bool ahead = direction == forward;
    for (int node = 0; node < network.nodes(); ++node) {
        opens_.push_back(ahead ? network.early[node] : -network.ready_late[node]);
        scale_.push_back(intervals / std::max(network.ready_late[node] - network.early[node], 1e-9));
        Word* own = &words_[node * intervals * width_];
        for (int request = 0; request < n; ++request) {
            const double last = ahead ? network.late[request] - network.shortest(node, request)
                                      : -network.early[request + n] - network.shortest(request + n, node);
            const double last_interval = (last - opens_[node]) * scale_[node] + 1e-6;
            if (!(last_interval >= 0)) continue;
            set(own + static_cast<std::size_t>(std::min(last_interval, intervals - 1.0)) * width_, request);
        }
        // What can be served from one interval can be served from those before it.
        for (std::size_t word = (intervals - 1) * width_; word-- > 0;) own[word] |= own[word + width_];
    }
}

NgAndCutState::NgAndCutState(const Network& network, const ReducedCosts& reduced_costs,
                             const ReachableRequests& reach, Direction direction)
    : reach_(reach),
      direction_(direction),
      requests_(network.requests),
      request_words_((requests_ + 63) / 64),
      words_(request_words_ + (reduced_costs.penalties.size() + 63) / 64),
      flips_(network.nodes() * words_),
      keeps_(network.nodes() * words_, ~Word{0}),
      penalties_(64 * request_words_) {
    penalties_.insert(penalties_.end(), reduced_costs.penalties.begin(), reduced_costs.penalties.end());
    std::fill_n(keeps_.begin(), requests_ * words_, 0);
    const bool ahead = direction == forward;
    for (int request = 0; request < requests_; ++request) {
        set(&flips_[(ahead ? request + requests_ : request) * words_], request);
        for (int other = 0; other < requests_; ++other) {
            if (other == request || reduced_costs.neighbours(request, other))
                set(&keeps_[request * words_], other);
        }
    }
    for (std::size_t row = 0; row < reduced_costs.penalties.size(); ++row) {
        const std::size_t bit = 64 * request_words_ + row;
        std::vector<int> members;
        for (int request = 0; request < requests_; ++request) {
            if (reduced_costs.members(row, request)) members.push_back(request);
        }
        for (const int member : members) set(&flips_[member * words_], bit);
        for (int request = 0; request < requests_; ++request) {
            const auto can_come = [&](int member) {
                return ahead ? network.follows(request, member) : network.follows(member, request);
            };
            if (reduced_costs.remembered(row, request) && std::ranges::any_of(members, can_come)) {
                set(&keeps_[request * words_], bit);
            }
        }
    }
}

}  // namespace stackroute::pricing
