#include "heuristic/insertion_scan.hpp"

namespace stackroute::heuristic {

void InsertionSink::add_to_shortlist(const Insertion& insertion) {
    shortlist->push_back(insertion);
    if (shortlist->size() >= 2 * length) sort_shortlist();
}

void InsertionSink::sort_shortlist() {
    std::ranges::stable_sort(*shortlist, {}, &Insertion::cost);
    if (shortlist->size() <= length) return;
    best.cost = (*shortlist)[length].cost;
    shortlist->resize(length);
}

bool InsertionScanner::keeps_resources(const Route& route, int request, int i, int j) {
    if (carried_to_ < 0) {
        carried_.assign_prefix(route, carried_to_ = i);
        carried_.append(request);
    }
    while (carried_to_ < j) carried_.append(route.visits[++carried_to_].node);
    if (!carried_.feasible()) return false;
    whole_.clear(route.vehicle);
    whole_.append(carried_);
    whole_.append(instance_.delivery_of(request));
    whole_.append_suffix(route, j + 1);
    return whole_.feasible();
}

}  // namespace stackroute::heuristic
