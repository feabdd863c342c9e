#include "pricing/implicit_graph.hpp"

#include <algorithm>

namespace stackroute::pricing {
namespace {

// The exact look-ahead visits every subset of a free cargo. Past this size it looks at pairs only.
constexpr std::size_t largest_exact_cargo = 7;

}  // namespace

ImplicitGraph::ImplicitGraph(const Network& network)
    : network_(network), can_pack_(network), resources_(network.vehicle) {
    const int empty = cargo_of({});
    for (const int node : {network.start(), network.end()}) {
        vertex_numbers_.insert(node, empty);
        vertices_.push_back({node, empty});
    }
}

std::size_t ImplicitGraph::bytes() const {
    return 16 * items_.words() + 64 * cargoes_.size() + 56 * vertices_.size() + sizeof(Arc) * moves_.size();
}

bool ImplicitGraph::lighter(int vertex, int other) const {
    const auto few = items_[vertices_[vertex].cargo];
    std::size_t found = 0;
    for (const Word item : items_[vertices_[other].cargo]) found += found < few.size() && few[found] == item;
    return found == few.size();
}

std::span<const Arc> ImplicitGraph::moves(int vertex, double earliest) {
    const int cargo = vertices_[vertex].cargo;
    if (cargoes_[cargo].moves < 0) list_moves(cargo, earliest);
    return {moves_.data() + cargoes_[cargo].first_move, static_cast<std::size_t>(cargoes_[cargo].moves)};
}

int ImplicitGraph::cargo_of(const std::vector<Word>& items) {
    const auto [cargo, is_new] = items_.insert(items);
    if (!is_new) return cargo;
    cargoes_.emplace_back();
    for (const Word item : items) cargoes_[cargo].signature |= Word{1} << item % 64;
    first_delivery_.resize(items_.words(), -kInfinity);
    if (network_.look_ahead) look_ahead(cargo, items);
    return cargo;
}

int ImplicitGraph::without(std::vector<Word> items, std::size_t position) {
    items.erase(items.begin() + static_cast<std::ptrdiff_t>(position));
    return cargo_of(items);
}

void ImplicitGraph::look_ahead(int cargo, const std::vector<Word>& items) {
    if (items.empty()) return;
    cargoes_[cargo].possible = false;
    if (!network_.vertex_is_hold() && !can_pack_(items)) return;
    const int n = network_.requests;
    for (std::size_t position = network_.one_stack ? items.size() - 1 : 0; position < items.size();
         ++position) {
        const int delivery = static_cast<int>(items[position]) + n;
        double time = network_.late[delivery];
        for (const Word other : items) {
            time = std::min(time, network_.late[other + n] - network_.shortest(delivery, other + n));
        }
        if (time < network_.early[delivery]) continue;
        if (network_.one_stack || items.size() <= largest_exact_cargo) {
            time = std::min(time, latest(delivery, without(items, position)));
            if (time < network_.early[delivery]) continue;
        }
        first_delivery_[items_.offset(cargo) + position] = time;
        cargoes_[cargo].possible = true;
    }
}

double ImplicitGraph::latest(int node, int cargo) const {
    if (!network_.look_ahead) return kInfinity;
    const auto items = items_[cargo];
    if (items.empty()) return network_.late[network_.end()] - network_.shortest(node, network_.end());
    const double* first = &first_delivery_[items_.offset(cargo)];
    double time = -kInfinity;
    for (const Word item : items) {
        time = std::max(time, *first++ - network_.shortest(node, item + network_.requests));
    }
    return time;
}

void ImplicitGraph::add_move(int node, int cargo, double earliest) {
    if (!cargoes_[cargo].possible) return;
    const double limit = std::min(latest(node, cargo), network_.ready_late[node]);
    if (std::max(earliest, network_.early[node]) > limit) return;
    const auto [vertex, is_new] = vertex_numbers_.insert(node, cargo);
    if (is_new) vertices_.push_back({node, cargo});
    moves_.push_back({vertex, node, rounded_up(limit)});
}

void ImplicitGraph::list_moves(int cargo, double earliest) {
    const std::vector<Word> items(items_[cargo].begin(), items_[cargo].end());
    const std::size_t first_move = moves_.size();
    const int n = network_.requests;
    double size = 0, deadline = kInfinity;
    const std::size_t width = resources_.width();
    std::vector<double> load(width), loaded(width);
    resources_.at(network_.record(network_.start()), load.data());
    // Writes the segment of the cargo so far and one more item.
    const auto load_item = [&](int item, std::vector<double>& result) {
        resources_.at(network_.record(item), loaded.data());
        resources_.join(load.data(), {}, loaded.data(), result.data());
        return resources_.feasible(result.data());
    };
    for (std::size_t position = 0; position < items.size(); ++position) {
        const int item = static_cast<int>(items[position]);
        size += network_.problem.size[item];
        load_item(item, load);
        earliest = std::max(earliest, network_.early[item]);
        if (network_.look_ahead) deadline = std::min(deadline, network_.late[item + n]);
        const bool on_top = !network_.one_stack || position + 1 == items.size();
        const bool can_be_first =
            !network_.look_ahead || first_delivery_[items_.offset(cargo) + position] > -kInfinity;
        if (on_top && can_be_first) add_move(item + n, without(items, position), earliest);
    }
    if (items.empty()) add_move(network_.end(), cargo, earliest);
    std::vector<Word> more;
    for (int item = 0; item < n; ++item) {
        if (network_.late[item] < earliest || network_.early[item] > deadline) continue;
        if (size + network_.problem.size[item] > network_.vehicle.capacity) continue;
        if (width && !load_item(item, loaded)) continue;
        if (!std::ranges::all_of(items, [&](Word other) { return network_.together(other, item); })) continue;
        more = items;
        const auto added = static_cast<Word>(item);
        more.insert(network_.one_stack ? more.end() : std::ranges::lower_bound(more, added), added);
        add_move(item, cargo_of(more), earliest);
    }
    cargoes_[cargo].first_move = first_move;
    cargoes_[cargo].moves = static_cast<int>(moves_.size() - first_move);
}

}  // namespace stackroute::pricing
