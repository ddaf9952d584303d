#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include <cfm/lp/linear_program.hpp>
#include <cfm/solvers/sparse/scaling.hpp>
#include <cfm/solvers/sparse/storage.hpp>

namespace cfm::detail::sparse {

/// A program as the simplex sees it: minimise cost'z subject to M z = 0 and bounds on z.
///
/// There is a variable for each column and a logical one, with the single entry -1, for each
/// row's activity. They are numbered as they arrive, so that edits renumber nothing. Variable j
/// stands for unit[j] * z[j] in the original.
struct ScaledProgram {
  Matrix columns;
  std::vector<double> cost, lower, upper, unit;
  std::vector<std::size_t> column_variable, row_variable;
  double value_unit = 1.0;
  double objective_unit = 1.0;

  ScaledProgram() = default;

  explicit ScaledProgram(const LinearProgram& program) {
    const Scaling scaling(program);
    value_unit = scaling.value;
    objective_unit = scaling.objective;
    for (std::size_t j = 0; j < scaling.columns.size(); ++j) {
      add_variable(program.columns()[j], scaling.columns[j]);
    }
    Matrix rows;
    for (std::size_t i = 0; i < scaling.rows.size(); ++i) {
      rows.add_line(program.entries(i).size() + 1);
      for (const Entry& entry : program.entries(i)) {
        rows.push(i, {entry.index, entry.value * unit[entry.index] / scaling.rows[i]});
      }
      rows.push(i, {add_variable(program.rows()[i], scaling.rows[i]), -1.0});
    }
    columns.transpose(rows, variables());
  }

  [[nodiscard]] std::size_t variables() const noexcept { return cost.size(); }
  [[nodiscard]] std::size_t rows() const noexcept { return row_variable.size(); }

  /// Appends a row, scaled so that its largest entry is near 1, and returns it as scaled.
  std::vector<Entry> add_row(const Row& row, std::span<const Entry> entries) {
    std::vector<Entry> scaled;
    scaled.reserve(entries.size() + 1);
    Extent extent;
    for (const Entry& entry : entries) {
      const std::size_t j = column_variable[entry.index];
      scaled.push_back({j, entry.value * unit[j]});
      extent.add(std::abs(scaled.back().value));
    }
    const double row_unit = entries.empty() ? value_unit : nearest_power_of_two(extent.top());
    for (Entry& entry : scaled) entry.value /= row_unit;
    scaled.push_back({add_variable(row, row_unit), -1.0});
    columns.add_line(1);
    for (const Entry& entry : scaled) columns.push(entry.index, {rows() - 1, entry.value});
    return scaled;
  }

  /// Appends a column, scaled likewise, and returns its variable.
  std::size_t add_column(const Column& column, std::span<const Entry> entries) {
    columns.add_line(entries);
    const auto scaled = columns[variables()];
    Extent extent;
    for (Entry& entry : scaled) {
      entry.value /= unit[row_variable[entry.index]];
      extent.add(std::abs(entry.value));
    }
    const double column_unit =
        entries.empty() ? value_unit : nearest_power_of_two(1.0 / extent.top());
    for (Entry& entry : scaled) entry.value *= column_unit;
    return add_variable(column, column_unit);
  }

  void set_bounds(std::size_t j, double original_lower, double original_upper) {
    lower[j] = original_lower / unit[j];
    upper[j] = original_upper / unit[j];
  }

 private:
  std::size_t add_variable(const Column& column, double column_unit) {
    column_variable.push_back(variables());
    return add_variable(column.cost, column.lower, column.upper, column_unit);
  }

  std::size_t add_variable(const Row& row, double row_unit) {
    row_variable.push_back(variables());
    return add_variable(0.0, row.lower, row.upper, row_unit);
  }

  std::size_t add_variable(double original_cost, double original_lower, double original_upper,
                           double variable_unit) {
    unit.push_back(variable_unit);
    cost.push_back(original_cost * variable_unit / objective_unit);
    lower.push_back(original_lower / variable_unit);
    upper.push_back(original_upper / variable_unit);
    return variables() - 1;
  }
};

}  // namespace cfm::detail::sparse
