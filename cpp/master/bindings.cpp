#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <stdexcept>

#include "master/polyhedron.hpp"
#include "master/row_table.hpp"
#include "master/set_partitioning.hpp"

namespace nb = nanobind;

namespace stackroute {
namespace {

using namespace master;

template <class Element, std::size_t dimensions>
using Input = nb::ndarray<const Element, nb::ndim<dimensions>, nb::c_contig>;

// A NumPy array that takes the values over.
template <class... Sizes>
auto to_numpy(std::vector<double> values, Sizes... shape) {
    values.reserve(1);
    auto* owned = new std::vector<double>(std::move(values));
    const nb::capsule owner(owned,
                            [](void* held) noexcept { delete static_cast<std::vector<double>*>(held); });
    return nb::ndarray<nb::numpy, double, nb::ndim<sizeof...(Sizes)>>(owned->data(), {shape...}, owner);
}

void require_size(std::size_t given, std::size_t expected) {
    if (given != expected) throw std::invalid_argument("an array has the wrong size");
}

auto path_costs(const std::vector<Path>& paths, nb::ndarray<const double, nb::ndim<2>> costs) {
    const std::size_t nodes = std::min(costs.shape(0), costs.shape(1));
    const auto known = [&](int node) { return static_cast<std::size_t>(node) < nodes; };
    std::vector<double> sums;
    for (const Path& path : paths) {
        if (!std::ranges::all_of(path, known)) throw std::out_of_range("a path leaves the matrix");
        double sum = 0;
        for (std::size_t next = 1; next < path.size(); ++next) sum += costs(path[next - 1], path[next]);
        sums.push_back(sum);
    }
    return to_numpy(std::move(sums), paths.size());
}

void bind_polyhedron(nb::module_& module) {
    nb::class_<Polyhedron>(module, "Polyhedron")
        .def(nb::init<std::size_t>())
        .def("add",
             [](Polyhedron& self, Input<double, 2> normals, Input<double, 1> limits) {
                 require_size(normals.shape(0), limits.size());
                 require_size(normals.shape(1), self.dimension());
                 for (std::size_t row = 0; row < limits.size(); ++row)
                     self.add({normals.data() + row * self.dimension(), self.dimension()}, limits(row));
             })
        .def("set_first_limits",
             [](Polyhedron& self, Input<double, 1> limits) {
                 require_size(limits.size(), std::min(limits.size(), self.size()));
                 for (std::size_t face = 0; face < limits.size(); ++face) self.set_limit(face, limits(face));
             })
        .def("project",
             [](Polyhedron& self, Input<double, 1> target, StopToken& stop) {
                 require_size(target.size(), self.dimension());
                 const nb::gil_scoped_release release;
                 return self.project({target.data(), target.size()}, stop);
             })
        .def("keep",
             [](Polyhedron& self, Input<bool, 1> wanted) {
                 require_size(wanted.size(), self.size());
                 return self.keep({wanted.data(), wanted.size()});
             })
        .def("point", [](const Polyhedron& self) { return to_numpy(self.point(), self.dimension()); })
        .def("slacks", [](const Polyhedron& self) { return to_numpy(self.slacks(), self.size()); });
}

// `routes` are by vehicle type: the requests, the cost and the reduced cost of each.
std::optional<std::vector<std::pair<int, int>>> cheapest_partition(
    const std::vector<std::vector<std::tuple<std::vector<int>, double, double>>>& routes, int requests,
    int fewest, int most, const std::vector<int>& counts, double gap, double work, StopToken& stop) {
    Columns columns(requests, counts, most);
    std::vector<double> reduced_costs;
    std::vector<std::pair<int, int>> origins, chosen;
    for (int vehicle = 0; vehicle < std::ssize(routes); ++vehicle) {
        for (int index = 0; const auto& [served, cost, reduced_cost] : routes[vehicle]) {
            columns.add(cost, vehicle, served);
            reduced_costs.push_back(reduced_cost);
            origins.emplace_back(vehicle, index++);
        }
    }
    SetPartitioningSearch search(columns, reduced_costs, {.work = work, .fewest_routes = fewest}, stop);
    if (!search.run(gap)) return std::nullopt;
    for (const int column : search.best()) chosen.push_back(origins[column]);
    return chosen;
}

}  // namespace

void bind_master(nb::module_ module) {
    module.def("cheapest_partition", cheapest_partition, nb::call_guard<nb::gil_scoped_release>());
    nb::class_<RowTable>(module, "RowTable")
        .def(nb::init<int, int>())
        .def("add_arc_row", &RowTable::add_arc_row)
        .def("add_subset_row", &RowTable::add_subset_row)
        .def("coefficients", [](const RowTable& self, const std::vector<Path>& routes) {
            DenseMatrix<double> matrix = self.coefficients(routes);
            return to_numpy(std::move(matrix.values), matrix.rows, matrix.columns);
        });
    module.def("path_costs", path_costs);
    bind_polyhedron(module);
}

}  // namespace stackroute
