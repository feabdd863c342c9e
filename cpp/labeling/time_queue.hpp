#pragma once

#include <algorithm>
#include <vector>

namespace stackroute::labeling {

// Hands out entries by `time`, then `cost`. Buckets do most of the sorting.
template <class Entry>
class TimeQueue {
public:
    TimeQueue(double first, double last, std::size_t buckets = 2048)
        : first_(first),
          scale_(static_cast<double>(buckets) / std::max(last - first, 1e-9)),
          buckets_(buckets) {}

    bool empty() const { return size_ == 0; }
    std::size_t size() const { return size_; }

    void push(const Entry& entry) {
        const double place = std::clamp((entry.time - first_) * scale_, 0.0, buckets_.size() - 1.0);
        const auto bucket = static_cast<std::size_t>(place);
        ++size_;
        if (bucket >= next_) return buckets_[bucket].push_back(entry);
        latecomers_.push_back(entry);
        std::push_heap(latecomers_.begin(), latecomers_.end(), Later{});
    }

    Entry pop() {
        while (current_.empty() && latecomers_.empty()) {
            if (buckets_[next_++].empty()) continue;
            current_ = std::move(buckets_[next_ - 1]);
            std::sort(current_.begin(), current_.end(), Later{});
        }
        const bool late =
            current_.empty() || (!latecomers_.empty() && Later{}(current_.back(), latecomers_[0]));
        if (late) std::pop_heap(latecomers_.begin(), latecomers_.end(), Later{});
        auto& entries = late ? latecomers_ : current_;
        const Entry entry = entries.back();
        entries.pop_back();
        --size_;
        return entry;
    }

private:
    struct Later {
        bool operator()(const Entry& a, const Entry& b) const {
            return a.time != b.time ? a.time > b.time : a.cost > b.cost;
        }
    };

    double first_, scale_;
    std::vector<std::vector<Entry>> buckets_;
    std::vector<Entry> current_, latecomers_;
    std::size_t next_ = 0, size_ = 0;
};

}  // namespace stackroute::labeling
