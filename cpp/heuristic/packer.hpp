#pragma once

#include <vector>

#include "heuristic/route.hpp"

namespace stackroute::heuristic {

// Finds a compartment for each item of a route, and what to rehandle at each delivery, under every rule
// of the hold. The search is depth first, starts from the choices that the visits carry, and gives up
// after some steps, so a refusal is no proof.
class Packer {
public:
    explicit Packer(const Instance& instance);

    // Whether it finds a loading for a refreshed route. Only then does it change the visits' choices.
    bool pack(Route& route);
    // Whether the route would pack with one more request.
    bool packs_with(const Route& route, int request, const Insertion& where);
    // The requests that come out and go back at a position, after a successful `pack`.
    std::vector<int> rehandled_at(int position) const;
    // The size of those requests.
    double size_rehandled_at(int position) const { return steps_[position].rehandled_size; }

private:
    // The items of a compartment from the bottom up, their size, and the compartment's size so far. Items
    // that were rehandled together lie in the order of delivery, which is never worse than another order.
    struct Contents {
        std::vector<int> items;
        double load, peak;
    };
    // One visit's choice, and what undoes it.
    struct Step {
        int tried, compartment, rehandled;
        std::size_t kept, trail;
        double leave, load, peak, rehandled_size;
    };

    bool advance(const Route& route, int position);
    bool load(const Route& route, int position, int compartment);
    bool unload(const Route& route, int position, std::size_t depth, std::size_t moved);
    bool repeats_empty_compartment(const VehicleType& vehicle, int first, int compartment) const;
    bool leaves_in_time(const Route& route, int position, double extra_time);
    void record(int position, int compartment, std::size_t kept);
    void undo(int position);

    const Instance& instance_;
    std::vector<int> due_, compartment_of_;  // by request: the position of its delivery; its compartment
    std::vector<Contents> contents_;
    std::vector<Step> steps_;
    std::vector<int> trail_;
    Route trial_;
};

}  // namespace stackroute::heuristic
