#pragma once

#include <cstddef>
#include <cstring>
#include <tuple>
#include <vector>

#include "resources/cumulative.hpp"
#include "resources/load.hpp"

namespace stackroute::resources {

// The resources of some kinds that one type of vehicle has, handled as one. Their segments lie side by side
// in `width()` doubles, which the caller stores. A vehicle without such limits has a width of 0.
// It refers to the vehicle type, which must outlive it.
template <Resource... Kinds>
class ResourceSet {
public:
    // The set with some more kinds.
    template <Resource... More>
    using With = ResourceSet<More..., Kinds...>;

    ResourceSet() = default;
    explicit ResourceSet(const model::VehicleType& vehicle) : resources_(Kinds::of(vehicle)...) {
        width_ = (0 + ... + (std::get<std::vector<Kinds>>(resources_).size() * kWidth<Kinds>));
    }

    std::size_t width() const { return width_; }

    // Writes the summary of a single node.
    void at(const model::Node& node, double* result) const {
        all_of([&](const auto& resource, std::size_t offset) {
            return store(resource.at(node), result + offset);
        });
    }
    // Writes the summary of one run followed by another. `result` may be either of them.
    void join(const double* first, Leg leg, const double* second, double* result) const {
        all_of([&]<class R>(const R& resource, std::size_t offset) {
            return store(resource.join(load<R>(first + offset), leg, load<R>(second + offset)),
                         result + offset);
        });
    }
    // Writes the summaries of all prefixes and all suffixes of a run of `count` nodes, by the position at
    // which they end or begin. `node(position)` gives a node, and `leg(position)` the leg that follows it.
    template <class NodeAt, class LegAfter>
    void prefixes_and_suffixes(int count, NodeAt node, LegAfter leg, double* prefixes,
                               double* suffixes) const {
        all_of([&, width = width_](const auto resource, std::size_t offset) {
            auto prefix = resource.at(node(0)), suffix = resource.at(node(count - 1));
            for (int up = 0, down = count - 1;; ++up, --down) {
                store(prefix, prefixes + up * width + offset),
                    store(suffix, suffixes + down * width + offset);
                if (down == 0) return true;
                prefix = resource.join(prefix, leg(up), resource.at(node(up + 1)));
                suffix = resource.join(resource.at(node(down - 1)), leg(down - 1), suffix);
            }
        });
    }
    bool feasible(const double* segment) const {
        return all_of([&]<class R>(const R& resource, std::size_t offset) {
            return resource.feasible(load<R>(segment + offset));
        });
    }
    bool dominates(const double* one, const double* other) const {
        return all_of([&]<class R>(const R& resource, std::size_t offset) {
            return resource.dominates(load<R>(one + offset), load<R>(other + offset));
        });
    }

private:
    template <class R>
    static constexpr std::size_t kWidth = (sizeof(typename R::Segment) + sizeof(double) - 1) / sizeof(double);

    template <class R>
    static typename R::Segment load(const double* source) {
        typename R::Segment segment;
        std::memcpy(&segment, source, sizeof segment);
        return segment;
    }
    template <class Segment>
    static bool store(const Segment& segment, double* target) {
        std::memcpy(target, &segment, sizeof segment);
        return true;
    }

    // Whether `test(resource, offset of its segment)` holds for every resource.
    template <class Test>
    bool all_of(Test test) const {
        std::size_t offset = 0;
        const auto holds = [&]<class R>(const std::vector<R>& resources) {
            for (const R& resource : resources) {
                if (!test(resource, offset)) return false;
                offset += kWidth<R>;
            }
            return true;
        };
        return (holds(std::get<std::vector<Kinds>>(resources_)) && ...);
    }

    std::tuple<std::vector<Kinds>...> resources_;
    std::size_t width_ = 0;
};

// The resources that depend only on which items are on board.
using CargoResources = ResourceSet<LoadResource>;
// The resources that depend on the path. A new kind of resource is listed here.
using PathResources = ResourceSet<CumulativeResource>;
// Both, for a method that need not tell them apart.
using AllResources = PathResources::With<LoadResource>;

}  // namespace stackroute::resources
