#pragma once

#include <algorithm>
#include <vector>

namespace stackroute::pricing {

// A priority queue by `time`, then `cost`. Buckets, kept as lists in one array, do most of the sorting.
template <class Entry>
class TimeQueue {
public:
    // Times between `first` and `last` are spread over the buckets. Others are still sorted rightly.
    TimeQueue(double first, double last)
        : first_(first), scale_(buckets / std::max(last - first, 1e-9)), heads_(buckets, none) {}

    bool empty() const { return size_ == 0; }
    std::size_t size() const { return size_; }

    // Adds an entry.
    void push(const Entry& entry) {
        const auto bucket =
            static_cast<std::size_t>(std::clamp((entry.time - first_) * scale_, 0.0, buckets - 1.0));
        ++size_;
        if (bucket < next_) {
            latecomers_.push_back(entry);
            return std::push_heap(latecomers_.begin(), latecomers_.end(), Later{});
        }
        if (free_ == none) {
            free_ = static_cast<int>(links_.size());
            links_.push_back({entry, none});
        }
        const int place = free_;
        free_ = links_[place].next;
        links_[place] = {entry, heads_[bucket]};
        heads_[bucket] = place;
    }

    // Removes and returns the earliest entry.
    Entry pop() {
        while (current_.empty() && latecomers_.empty()) open(next_++);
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
    static constexpr std::size_t buckets = 4096;
    static constexpr int none = -1;

    struct Link {
        Entry entry;
        int next;
    };
    struct Later {
        bool operator()(const Entry& a, const Entry& b) const {
            return a.time != b.time ? a.time > b.time : a.cost > b.cost;
        }
    };

    void open(std::size_t bucket) {
        for (int place = heads_[bucket]; place != none;) {
            Link& link = links_[place];
            current_.push_back(link.entry);
            std::swap(link.next, free_);
            std::swap(place, free_);
        }
        if (current_.size() > 1) std::sort(current_.begin(), current_.end(), Later{});
    }

    double first_, scale_;
    std::vector<int> heads_;
    std::vector<Link> links_;
    std::vector<Entry> current_, latecomers_;
    int free_ = none;
    std::size_t next_ = 0, size_ = 0;
};

}  // namespace stackroute::pricing
