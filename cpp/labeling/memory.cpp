#include "labeling/memory.hpp"

namespace stackroute::labeling {
namespace {

void set(Word* words, std::size_t bit) { words[bit / 64] |= Word{1} << bit % 64; }

}  // namespace

Reach::Reach(const Network& network, Direction direction)
    : width_((network.requests + 63) / 64), words_(network.nodes() * slabs * width_) {
    const int n = network.requests;
    const bool ahead = direction == forward;
    for (int node = 0; node < network.nodes(); ++node) {
        opens_.push_back(ahead ? network.early[node] : -network.ready_late[node]);
        scale_.push_back(slabs / std::max(network.ready_late[node] - network.early[node], 1e-9));
        Word* own = &words_[node * slabs * width_];
        for (int request = 0; request < n; ++request) {
            const double last = ahead ? network.late[request] - network.shortest(node, request)
                                      : -network.early[request + n] - network.shortest(request + n, node);
            const double last_slab = (last - opens_[node]) * scale_[node] + 1e-6;
            if (!(last_slab >= 0)) continue;
            set(own + static_cast<std::size_t>(std::min(last_slab, slabs - 1.0)) * width_, request);
        }
        // What can be served from one slab can be served from those before it.
        for (std::size_t word = (slabs - 1) * width_; word-- > 0;) own[word] |= own[word + width_];
    }
}

Memory::Memory(const Network& network, const Prices& prices, const Reach& reach, Direction direction)
    : reach_(reach),
      direction_(direction),
      requests_(network.requests),
      request_words_((requests_ + 63) / 64),
      words_(request_words_ + (prices.penalties.size() + 63) / 64),
      flips_(network.nodes() * words_),
      keeps_(network.nodes() * words_, ~Word{0}),
      penalties_(64 * request_words_) {
    penalties_.insert(penalties_.end(), prices.penalties.begin(), prices.penalties.end());
    std::fill_n(keeps_.begin(), requests_ * words_, 0);
    const bool ahead = direction == forward;
    for (int request = 0; request < requests_; ++request) {
        set(&flips_[(ahead ? request + requests_ : request) * words_], request);
        for (int other = 0; other < requests_; ++other) {
            if (other == request || prices.neighbours(request, other)) set(&keeps_[request * words_], other);
        }
    }
    for (std::size_t row = 0; row < prices.penalties.size(); ++row) {
        const std::size_t bit = 64 * request_words_ + row;
        std::vector<int> members;
        for (int request = 0; request < requests_; ++request) {
            if (prices.members(row, request)) members.push_back(request);
        }
        for (const int member : members) set(&flips_[member * words_], bit);
        for (int request = 0; request < requests_; ++request) {
            const auto can_come = [&](int member) {
                return ahead ? network.follows(request, member) : network.follows(member, request);
            };
            if (prices.remembered(row, request) && std::ranges::any_of(members, can_come)) {
                set(&keeps_[request * words_], bit);
            }
        }
    }
}

}  // namespace stackroute::labeling
