#pragma once

#include "heuristic/annealing.hpp"
#include "heuristic/elimination.hpp"
#include "heuristic/grasp.hpp"
#include "heuristic/local_search.hpp"
#include "heuristic/search.hpp"
#include "heuristic/two_tours/sampler.hpp"

namespace stackroute::heuristic {

// The one search, compiled once for each loading rule.
template <LoadingRule Rule>
class RuledSearch final : public Search {
public:
    RuledSearch(const Instance& instance, std::uint64_t seed) : bench_(instance, seed) {}

    const Solution& current() const override { return bench_.draft; }
    const Solution& best() const override { return bench_.best; }
    std::int64_t iterations() const override { return bench_.iterations; }

    void load(const std::vector<Tour>& tours) override {
        Draft& draft = bench_.draft;
        draft.clear();
        for (const Tour& tour : tours) {
            const auto served = [&](int node) { return draft.route_of[request_of(node)] >= 0; };
            if (draft.has_spare(tour.vehicle) && std::ranges::none_of(tour.nodes, served)) bench_.add(tour);
            draft.commit();
        }
        bench_.best = draft;
        annealing_.restart();
    }

    void construct(int most_vehicles, StopToken& stop) override {
        bench_.recreate.sort_absent();
        bench_.recreate({most_vehicles, bench_.instance.vehicles_first}, stop);
        bench_.accept();
    }

    void build_routes(int candidates, StopToken& stop) override {
        heuristic::build_routes(bench_, candidates, stop);
        bench_.accept();
    }

    void drop_route() override { elimination_.drop_route(); }

    int serve_absent(int most_vehicles, Effort effort, StopToken& stop) override {
        return elimination_.serve_absent(most_vehicles, effort, stop);
    }

    void anneal(int most_vehicles, double hot, double cold, Effort effort, StopToken& stop) override {
        annealing_.run(most_vehicles, hot, cold, effort, stop);
    }

    bool samples_tours() const override { return DoubleTour<Rule> && can_sample_tours(bench_.instance); }

    double sample_tours(Effort effort, StopToken& stop) override {
        Draft& draft = bench_.draft;
        if (!samples_tours() || !draft.absent.empty()) return 0;
        const int index = draft.route_of[0];
        Route& route = draft.begin_edit(index);
        if (!sampler_) sampler_ = make_tour_sampler(bench_.instance, route, bench_.random);
        const Sampling sampling = sampler_->run(route, effort, stop);
        draft.end_edit(index);
        bench_.accept();
        bench_.iterations += sampling.iterations;
        return sampling.fitting;
    }

    void descend(StopToken& stop) override {
        LocalSearch<Rule>(bench_, bench_.moves, bench_.ruin).run(stop);
        bench_.accept();
    }

private:
    Workbench<Rule> bench_;
    Elimination<Rule> elimination_{bench_};
    Annealing<Rule> annealing_{bench_, pool};
    std::unique_ptr<TourSampler> sampler_;
};

}  // namespace stackroute::heuristic
