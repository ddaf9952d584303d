#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include <cfm/lp/linear_program.hpp>
#include <cfm/lp/solution.hpp>
#include <cfm/solvers/sparse/scaling.hpp>

namespace cfm::detail {

/// A program in the form that the dense simplex and the interior-point method work on: minimise
/// cost'v subject to lower <= v <= upper, where v is the columns x followed by the rows A x.
/// It is scaled so that typical coefficients, bounds and costs are near 1.
class Rescaled {
 public:
  explicit Rescaled(const LinearProgram& program)
      : columns(program.columns().size()), rows(program.rows().size()) {
    const sparse::Scaling scaling(program);
    unit_ = scaling.columns;
    unit_.insert(unit_.end(), scaling.rows.begin(), scaling.rows.end());
    cost_unit_ = scaling.objective;
    for (std::size_t j = 0; j < columns; ++j) {
      const Column& column = program.columns()[j];
      add_variable(column.cost / cost_unit_, column.lower, column.upper);
    }
    for (std::size_t i = 0; i < rows; ++i) {
      add_variable(0.0, program.rows()[i].lower, program.rows()[i].upper);
      std::vector<Entry>& row = entries.emplace_back();
      for (const Entry& entry : program.entries(i)) {
        row.push_back({entry.index, entry.value * unit_[entry.index] / unit_[columns + i]});
      }
    }
  }

  /// Brings the largest cost and the largest bound near 1, in place of typical ones.
  void scale_by_largest() {
    sparse::Extent costs;
    sparse::Extent bounds;
    for (std::size_t k = 0; k < cost.size(); ++k) {
      costs.add(std::abs(cost[k]));
      for (const double bound : {lower[k], upper[k]}) {
        if (std::abs(bound) < 1e12) bounds.add(std::abs(bound));
      }
    }
    const double cost_factor = sparse::nearest_power_of_two(costs.top());
    const double bound_factor = sparse::nearest_power_of_two(bounds.top());
    cost_unit_ *= cost_factor * bound_factor;
    for (std::size_t k = 0; k < cost.size(); ++k) {
      cost[k] /= cost_factor;
      lower[k] /= bound_factor;
      upper[k] /= bound_factor;
      unit_[k] *= bound_factor;
    }
  }

  /// A solution of this program as one of the original.
  [[nodiscard]] Solution restored(Solution solution) const {
    for (std::size_t j = 0; j < solution.values.size(); ++j) {
      solution.values[j] *= unit_[j];
    }
    for (std::size_t i = 0; i < solution.duals.size(); ++i) {
      solution.duals[i] = solution.duals[i] * cost_unit_ / unit_[columns + i] + 0.0;
    }
    for (std::size_t k = 0; k < solution.ray.size(); ++k) {
      solution.ray[k] *= solution.status == Status::unbounded ? unit_[k] : 1.0 / unit_[columns + k];
    }
    return solution;
  }

  std::size_t columns;
  std::size_t rows;
  std::vector<double> cost, lower, upper;
  /// The nonzeros of each row.
  std::vector<std::vector<Entry>> entries;

 private:
  void add_variable(double given_cost, double given_lower, double given_upper) {
    const double unit = unit_[cost.size()];
    cost.push_back(given_cost * unit);
    lower.push_back(given_lower / unit);
    upper.push_back(given_upper / unit);
  }

  /// A variable of the original is unit_[k] times ours.
  std::vector<double> unit_;
  double cost_unit_ = 1.0;
};

}  // namespace cfm::detail
