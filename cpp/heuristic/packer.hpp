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

    // The route must be fresh. Its choices change only on success.
    bool pack(Route& route);
    // Whether the route would pack with one more request.
    bool packs_with(const Route& route, int request, const Insertion& where);
    // After a successful `pack`: the requests that come out and go back at a position.
    std::vector<int> rehandled_at(int position) const;

private:
    // Items lie from the bottom up. Those that were rehandled together lie in the order of delivery,
    // which loses nothing and makes levels needless.
    struct Pile {
        std::vector<int> items;
        double load, wall;
    };
    // One visit's choice, and what undoes it.
    struct Step {
        int tried, compartment, moved;
        std::size_t kept, trail;
        double leave, load, wall;
    };

    bool advance(const Route& route, int position);
    bool load(const Route& route, int position, int compartment);
    bool unload(const Route& route, int position, std::size_t depth, std::size_t moved);
    bool repeats_empty_pile(const Vehicle& vehicle, int first, int compartment) const;
    bool leaves_in_time(const Route& route, int position, double extra_time);
    void record(int position, int compartment, std::size_t kept);
    void undo(int position);

    const Instance& instance_;
    std::vector<int> due_, stowed_in_;  // by request: the position of its delivery; its compartment
    std::vector<Pile> piles_;
    std::vector<Step> steps_;
    std::vector<int> trail_;
    Route trial_;
};

}  // namespace stackroute::heuristic
