#include "pricing/loading/compartment_rule.hpp"

#include "pricing/loading/vertex_rule.hpp"

namespace stackroute::pricing {

CompartmentRule::CompartmentRule(const Network& network, Direction direction, bool sorted)
    : network_(network),
      direction_(direction),
      sorted_(sorted),
      relaxed_(direction == backward && !network.reversible),
      count_(network.vehicle.compartments.size()),
      walls_(network.vehicle.movable_walls ? count_ : 0) {
    for (std::size_t index = 0; index < walls_; ++index) {
        scratch_.push_back(std::bit_cast<Word>(network.vehicle.compartments[index].min_capacity));
    }
    number(scratch_);
}

std::size_t CompartmentRule::bytes() const {
    return 8 * holds_.words() + 36 * shapes_.size() + 48 * first_steps_.size() + sizeof(Step) * steps_.size();
}

pile::View CompartmentRule::contents(int hold, std::size_t compartment) const {
    const auto entries = holds_[hold].subspan(walls_);
    auto first = entries.begin();
    while (first != entries.end() && pile::compartment(*first) < compartment) ++first;
    auto last = first;
    while (last != entries.end() && pile::compartment(*last) == compartment) ++last;
    return {first, last};
}

std::span<const Step> CompartmentRule::steps(int hold, int node) {
    if (relaxed_) return {&VertexRule::only, 1};
    const auto [question, is_new] = asked_.insert(hold, node);
    if (is_new) {
        if (node >= network_.start()) {
            steps_.push_back({hold, 0, 0, 0});
        } else if (network_.problem.is_pickup(node) == (direction_ == forward)) {
            load(hold, node % network_.requests);
        } else {
            unload(hold, node % network_.requests);
        }
        first_steps_.push_back(steps_.size());
    }
    return {steps_.data() + first_steps_[question], steps_.data() + first_steps_[question + 1]};
}

void CompartmentRule::load(int hold, int item) {
    double reserved = 0;
    for (std::size_t index = 0; index < walls_; ++index) reserved += wall(hold, index);
    for (std::size_t index = 0; index < count_; ++index) {
        const Compartment& compartment = network_.vehicle.compartments[index];
        const pile::View inside = contents(hold, index);
        bool fits = network_.problem.admits(compartment, item);
        double size = network_.problem.size[item];
        for (const Word entry : inside) {
            const int other = pile::item(entry);
            size += network_.problem.size[other];
            fits &= !network_.problem.incompatible(other, item) &&
                    (!network_.is_strict_stack(compartment) || network_.nests(other, item));
        }
        if (!fits || size > compartment.capacity) continue;
        const double before = walls_ ? wall(hold, index) : 0;
        if (walls_ && size > before && reserved - before + size > network_.vehicle.capacity) continue;
        if (inside.empty() && network_.empty_symmetry && has_earlier_twin(hold, index)) continue;
        pile_.assign(inside.begin(), inside.end());
        if (is_reversed_queue(index)) {
            pile::load_below(pile_, index, item);
        } else {
            pile::load(pile_, index, item, compartment.access, network_.kappa);
        }
        steps_.push_back(
            {changed(hold, index, pile_, std::max(before, size)), static_cast<int>(index), 0, 0});
    }
}

bool CompartmentRule::has_earlier_twin(int hold, std::size_t compartment) const {
    for (std::size_t other = 0; other < compartment; ++other) {
        if (network_.vehicle.compartments[other].group != network_.vehicle.compartments[compartment].group)
            continue;
        if (contents(hold, other).empty() && (!walls_ || wall(hold, other) == wall(hold, compartment)))
            return true;
    }
    return false;
}

void CompartmentRule::unload(int hold, int item) {
    const auto entries = holds_[hold].subspan(walls_);
    const auto found = std::ranges::find(entries, item, pile::item);
    // A segment of a route may deliver what came on board before it began.
    if (found == entries.end()) return steps_.push_back({hold, 0, 0, 0});
    const std::size_t index = pile::compartment(*found);
    const pile::View inside = contents(hold, index);
    const auto leave = [&](const pile::Pile& rest, int moved) {
        double size = 0;
        for (const Word entry : pile::View(rest).last(moved))
            size += network_.problem.size[pile::item(entry)];
        const int next = changed(hold, index, rest, walls_ ? wall(hold, index) : 0);
        steps_.push_back({next, static_cast<int>(index), moved, size * network_.vehicle.rehandle_time});
    };
    const Access access =
        is_reversed_queue(index) ? Access::lifo : network_.vehicle.compartments[index].access;
    pile::unload({inside.begin(), inside.end()}, &*found - inside.data(), access, leave);
}

int CompartmentRule::changed(int hold, std::size_t compartment, const pile::Pile& pile, double wall) {
    const auto words = holds_[hold];
    const pile::View old = contents(hold, compartment);
    const auto before = old.data() - words.data();
    scratch_.assign(words.begin(), words.begin() + before);
    scratch_.insert(scratch_.end(), pile.begin(), pile.end());
    scratch_.insert(scratch_.end(), words.begin() + before + std::ssize(old), words.end());
    if (walls_) scratch_[compartment] = std::bit_cast<Word>(wall);
    if (sorted_) sort_compartments(scratch_);
    return number(scratch_);
}

// Within a group: by the least item, and empty compartments last, by their walls.
void CompartmentRule::sort_compartments(std::vector<Word>& words) {
    const auto entries = std::span(words).subspan(walls_);
    order_.clear();
    for (std::size_t index = 0; index < count_; ++index) {
        order_.emplace_back(walls_ ? std::bit_cast<double>(words[index]) : 0, index);
    }
    for (const Word entry : entries) {
        double& key = order_[pile::compartment(entry)].first;
        key = std::min<double>(key, pile::item(entry) - network_.requests);
    }
    for (std::size_t index = 0; index < count_; ++index) {
        for (std::size_t later = index + 1; later < count_; ++later) {
            if (network_.vehicle.compartments[index].group != network_.vehicle.compartments[later].group)
                continue;
            if (order_[later].first >= order_[index].first) continue;
            std::swap(order_[index], order_[later]);
            if (walls_) std::swap(words[index], words[later]);
        }
    }
    places_.resize(count_);
    for (std::size_t index = 0; index < count_; ++index) places_[order_[index].second] = index;
    for (Word& entry : entries) {
        entry = pile::entry(places_[pile::compartment(entry)], pile::level(entry), pile::item(entry));
    }
    std::ranges::sort(entries);
}

int CompartmentRule::number(std::vector<Word>& words) {
    const auto [hold, is_new] = holds_.insert(words);
    if (!is_new) return hold;
    Word shape = 0;
    for (const Word entry : std::span(words).subspan(walls_)) {
        const Compartment& compartment = network_.vehicle.compartments[pile::compartment(entry)];
        const bool fixed_order =
            network_.is_strict_stack(compartment) || is_queue(compartment.access) ||
            (rehandles(compartment.access) && !rehandles_preventively(compartment.access));
        // Without sorting, holds that differ only in the order of equal compartments must still be joined.
        const Word place = sorted_ ? pile::compartment(entry) : compartment.group;
        shape +=
            mixed(mixed(1, pile::entry(place, fixed_order ? pile::level(entry) : 0, pile::item(entry))), 0);
    }
    shapes_.push_back(static_cast<std::uint32_t>(shape >> 32));
    return hold;
}

// Pairs each compartment from `compartment` on with one of the other hold. `fits` gives the room that a pair
// takes, which is infinite if they do not match.
template <class Fits>
bool CompartmentRule::matched(std::size_t compartment, Word taken, double room, bool swaps,
                              const Fits& fits) const {
    if (compartment == count_) return true;
    for (std::size_t other = swaps ? 0 : compartment; other < (swaps ? count_ : compartment + 1); ++other) {
        const Word bit = swaps ? Word{1} << other : 0;
        if ((taken & bit) ||
            network_.vehicle.compartments[other].group != network_.vehicle.compartments[compartment].group)
            continue;
        const double needed = fits(compartment, other);
        if (needed < kInfinity && needed <= room &&
            matched(compartment + 1, taken | bit, room - needed, swaps, fits)) {
            return true;
        }
    }
    return false;
}

bool CompartmentRule::dominates(int hold, int other) const {
    if (hold == other) return true;
    const auto fits = [&](std::size_t own, std::size_t theirs) {
        if (walls_ && wall(hold, own) > wall(other, theirs)) return kInfinity;
        const Access access = network_.vehicle.compartments[own].access;
        return pile::dominates(contents(hold, own), contents(other, theirs), access) ? 0 : kInfinity;
    };
    // Sorted holds with the same items already have their compartments paired.
    const bool swaps = sorted_ && count_ <= 6 && holds_[hold].size() < holds_[other].size();
    return matched(0, 0, 0, swaps, fits);
}

// A heuristic dominance: it applies the rule of preventive rehandling to compulsory rehandling too.
bool CompartmentRule::nearly_dominates(int hold, int other) const {
    if (network_.reversible) return false;
    const auto fits = [&](std::size_t own, std::size_t theirs) {
        if (walls_ && wall(hold, own) > wall(other, theirs)) return kInfinity;
        return pile::dominates(contents(hold, own), contents(other, theirs), Access::preventive) ? 0
                                                                                                 : kInfinity;
    };
    return matched(0, 0, 0, false, fits);
}

bool CompartmentRule::joins(int hold, const CompartmentRule& backward, int other) const {
    if (backward.relaxed_) return true;
    const auto fits = [&](std::size_t own, std::size_t theirs) {
        if (!pile::same(contents(hold, own), backward.contents(other, theirs))) return kInfinity;
        return walls_ ? std::max(wall(hold, own), backward.wall(other, theirs)) : 0;
    };
    return matched(0, 0, network_.vehicle.capacity, !sorted_ && network_.empty_symmetry, fits);
}

}  // namespace stackroute::pricing
