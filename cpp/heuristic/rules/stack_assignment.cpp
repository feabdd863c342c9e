#include "heuristic/rules/stack_assignment.hpp"

#include <algorithm>

namespace stackroute::heuristic {
namespace {

constexpr int kSwapsPerStack = 3;

}  // namespace

void StackAssignment::read(const Route& route) {
    const int turn = turn_ = route.requests();
    const Visit* visits = route.visits.data();
    due_.resize(turn + 1);
    for (int position = turn + 1; position <= 2 * turn; ++position)
        delivered_at_[visits[position].request] = position;
    for (int position = 1; position <= turn; ++position)
        due_[position] = delivered_at_[visits[position].request];
}

double StackAssignment::load(const Route& route, int stack) const {
    double total = 0;
    for (int position = 1; position <= turn_; ++position) {
        const Visit& visit = route.visits[position];
        total += (visit.compartment == stack) * instance_.load_change[visit.node];
    }
    return total;
}

void StackAssignment::find_chains(int longest) {
    const int turn = turn_, width = turn + 1, never = 2 * turn + 1;
    before_.resize((longest + 1) * width), after_.resize((longest + 1) * width);
    std::fill_n(before_.begin(), width, 0), std::fill_n(after_.begin(), width, never);
    const int* due = due_.data();
    for (int length = 1; length <= longest; ++length) {
        int *before = &before_[length * width], *after = &after_[length * width];
        int earliest = before[0] = never, latest = after[turn] = 0;
        for (int up = 1, down = turn; up <= turn; ++up, --down) {
            before[up] = earliest = std::min(earliest, due[up] + never * (before[up - 1 - width] > due[up]));
            after[down - 1] = latest = std::max(latest, due[down] * (after[down - width] > due[down]));
        }
    }
}

bool StackAssignment::assign(Route& route, Random& random) {
    read(route);
    if (!assign_greedily(route, random)) return false;
    const int count = static_cast<int>(room_.size());
    for (int swaps = count > 1 ? kSwapsPerStack * count : 0;; --swaps) {
        const auto fullest = std::ranges::min_element(room_);
        if (*fullest >= 0 || swaps == 0) return *fullest >= 0;
        const int one = random.chance(0.5) ? static_cast<int>(fullest - room_.begin()) : random.below(count);
        swap_groups(route, one, (one + 1 + random.below(count - 1)) % count, random);
    }
}

double StackAssignment::overload() const {
    double total = 0;
    for (const double room : room_) total += std::max(0.0, -room);
    return total;
}

void StackAssignment::shuffle(Route& route, Random& random) {
    const auto& hold = instance_.vehicle_types[route.vehicle].compartments;
    const int count = static_cast<int>(hold.size());
    if (count < 2) return;
    read(route);
    const int one = random.below(count), other = (one + 1 + random.below(count - 1)) % count;
    room_.resize(count);
    for (const int stack : {one, other}) room_[stack] = hold[stack].capacity - load(route, stack);
    if (room_[one] >= 0 && room_[other] >= 0) swap_groups(route, one, other, random);
}

// Each item goes on the emptiest stack that leaves every later chain enough stacks to lie on.
bool StackAssignment::assign_greedily(Route& route, Random& random) {
    const auto& hold = instance_.vehicle_types[route.vehicle].compartments;
    const int count = static_cast<int>(hold.size());
    find_chains(count);
    tops_.assign(count, 2 * turn_ + 1);
    sorted_tops_ = tops_;
    room_.clear();
    for (const Compartment& stack : hold) room_.push_back(stack.capacity);
    for (int position = 1; position <= turn_; ++position) {
        // The tops are sorted by their deliveries, the latest first. The item may go on the ranks from
        // `highest` to `lowest`: it must leave before the top, and later chains need the tops above.
        const int due = due_[position];
        int lowest = count - 1;
        while (lowest >= 0 && sorted_tops_[lowest] < due) --lowest;
        if (lowest < 0) return false;
        int highest = lowest;
        while (highest > 0 && sorted_tops_[highest] > chain_after(position, highest)) --highest;
        int chosen = -1;
        for (int tried = 0, stack = random.below(count); tried < count;
             ++tried, stack = stack + 1 < count ? stack + 1 : 0) {
            const bool allowed = due < tops_[stack] && tops_[stack] <= sorted_tops_[highest];
            if (allowed && (chosen < 0 || room_[stack] > room_[chosen])) chosen = stack;
        }
        const auto covered = std::ranges::find(sorted_tops_, tops_[chosen]);
        *std::shift_left(covered, sorted_tops_.begin() + lowest + 1, 1) = tops_[chosen] = due;
        room_[chosen] -= instance_.load_change[route.visits[position].node];
        put(route, position, chosen);
    }
    return true;
}

// The items of two stacks split into groups, each delivered wholly before the groups under it. A group can
// swap its two stacks on its own: it does if that relieves an overfull one, and by chance if it does no harm.
void StackAssignment::swap_groups(Route& route, int one, int other, Random& random) {
    members_.clear();
    for (int position = 1; position <= turn_; ++position) {
        const int stack = route.visits[position].compartment;
        if (stack == one || stack == other) members_.push_back(position);
    }
    const int count = static_cast<int>(members_.size());
    last_due_from_.assign(count + 1, 0);
    for (int item = count - 1; item >= 0; --item)
        last_due_from_[item] = std::max(last_due_from_[item + 1], due_[members_[item]]);
    const auto excess = [&](double shift) {
        return std::max(0.0, shift - room_[one]) + std::max(0.0, -shift - room_[other]);
    };
    double shift = 0;
    for (int item = 0, first = 0, earliest = 2 * turn_ + 1; item < count; ++item) {
        const Visit& visit = route.visits[members_[item]];
        shift += (visit.compartment == one ? -1 : 1) * instance_.load_change[visit.node];
        earliest = std::min(earliest, due_[members_[item]]);
        if (earliest < last_due_from_[item + 1]) continue;
        if (excess(shift) < excess(0) || (excess(shift) == excess(0) && random.chance(0.5))) {
            for (int member = first; member <= item; ++member) {
                put(route, members_[member], one + other - route.visits[members_[member]].compartment);
            }
            room_[one] -= shift, room_[other] += shift;
        }
        first = item + 1, shift = 0;
    }
}

void StackAssignment::put(Route& route, int position, int stack) const {
    route.visits[position].compartment = route.visits[due_[position]].compartment = stack;
}

}  // namespace stackroute::heuristic
