#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <cfm/lp/evaluate.hpp>
#include <cfm/lp/linear_program.hpp>
#include <cfm/lp/solution.hpp>

namespace cfm::detail {

/// A program in the form that the dense simplex and the interior-point method work on: minimise
/// cost'v subject to lower <= v <= upper, where v is the columns x followed by the rows A x.
///
/// Rows and columns are scaled towards entries of magnitude 1 by geometric means (Tomlin, 1975).
/// The factors are powers of two, so scaling loses no digits.
class Rescaled {
 public:
  explicit Rescaled(const LinearProgram& program)
      : columns(program.columns().size()),
        rows(program.rows().size()),
        unit_(columns + rows, 1.0),
        cost_unit_(minimizing_sign(program)) {
    constexpr int passes = 4;
    for (int pass = 0; pass < passes; ++pass) balance(program);
    for (std::size_t j = 0; j < columns; ++j) {
      const Column& column = program.columns()[j];
      add_variable(cost_unit_ * column.cost, column.lower, column.upper);
    }
    for (std::size_t i = 0; i < rows; ++i) {
      add_variable(0.0, program.rows()[i].lower, program.rows()[i].upper);
      std::vector<Entry>& row = entries.emplace_back();
      for (const Entry& entry : program.entries(i)) {
        row.push_back({entry.index, entry.value * unit_[entry.index] / unit_[columns + i]});
      }
    }
  }

  /// Divides all costs by about `size`.
  void divide_costs(double size) {
    const double factor = power_of_two(size);
    cost_unit_ *= factor;
    for (double& value : cost) value /= factor;
  }

  /// Divides all bounds, and so the solution, by about `size`.
  void divide_bounds(double size) {
    const double factor = power_of_two(size);
    value_unit_ *= factor;
    for (double& value : lower) value /= factor;
    for (double& value : upper) value /= factor;
  }

  /// A solution of this program as one of the original.
  [[nodiscard]] Solution restored(Solution solution) const {
    for (std::size_t j = 0; j < solution.values.size(); ++j) {
      solution.values[j] *= unit_[j] * value_unit_;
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
  /// The least and greatest of some magnitudes.
  struct Spread {
    double least = infinity;
    double greatest = 0.0;

    void add(double value) noexcept {
      least = (std::min)(least, std::abs(value));
      greatest = (std::max)(greatest, std::abs(value));
    }
    /// An entry far below the rest is likely noise, and must not drag the scale with it.
    [[nodiscard]] double middle() const noexcept {
      return greatest > 0.0 ? std::sqrt((std::max)(least, 1e-8 * greatest) * greatest) : 1.0;
    }
  };

  static double power_of_two(double size) noexcept {
    return size > 0.0 ? std::ldexp(1.0, std::clamp(std::ilogb(size), -100, 100)) : 1.0;
  }

  void balance(const LinearProgram& program) {
    std::vector<Spread> by_column(columns);
    for (std::size_t i = 0; i < rows; ++i) {
      Spread row;
      for (const Entry& entry : program.entries(i)) row.add(entry.value * unit_[entry.index]);
      unit_[columns + i] = power_of_two(row.middle());
      for (const Entry& entry : program.entries(i)) {
        by_column[entry.index].add(entry.value / unit_[columns + i]);
      }
    }
    for (std::size_t j = 0; j < columns; ++j) unit_[j] = 1.0 / power_of_two(by_column[j].middle());
  }

  void add_variable(double given_cost, double given_lower, double given_upper) {
    const double unit = unit_[cost.size()];
    cost.push_back(given_cost * unit);
    lower.push_back(given_lower / unit);
    upper.push_back(given_upper / unit);
  }

  /// A variable of the original is value_unit_ * unit_[k] times ours.
  std::vector<double> unit_;
  double value_unit_ = 1.0;
  double cost_unit_;
};

}  // namespace cfm::detail
