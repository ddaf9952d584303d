#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include <cfm/lp/evaluate.hpp>
#include <cfm/lp/linear_program.hpp>
#include <cfm/solvers/sparse/storage.hpp>

// Scaling brings coefficients, bounds and costs near 1, so that one absolute tolerance suits them
// all. Every factor is a power of two, which rounds nothing.
namespace cfm::detail::sparse {

/// The power of two nearest to a positive value, kept far from overflow.
[[nodiscard]] inline double nearest_power_of_two(double value) noexcept {
  return std::ldexp(1.0, std::ilogb(std::clamp(value * std::sqrt(2.0), 1e-100, 1e100)));
}

/// The least and greatest of some magnitudes.
struct Extent {
  double least = infinity;
  double most = 0.0;

  void add(double size) noexcept {
    least = (std::min)(least, size);
    most = (std::max)(most, size);
  }
  /// Their geometric mean, or 1 if there are none. A few specks cannot drag it far down.
  [[nodiscard]] double middle() const noexcept {
    return most > 0.0 ? most * std::sqrt((std::max)(least / most, 1e-8)) : 1.0;
  }
  [[nodiscard]] double top() const noexcept { return most > 0.0 ? most : 1.0; }
};

/// The median of some magnitudes, or 1 if there are none.
[[nodiscard]] inline double median(std::vector<double> sizes) {
  if (sizes.empty()) return 1.0;
  const auto middle = sizes.begin() + static_cast<std::ptrdiff_t>(sizes.size() / 2);
  std::nth_element(sizes.begin(), middle, sizes.end());
  return *middle;
}

/// The units in which the simplex measures each column, each row and the objective.
class Scaling {
 public:
  /// Geometric-mean passes over rows and columns, then equilibration (Tomlin, 1975).
  explicit Scaling(const LinearProgram& program)
      : columns(program.columns().size(), 1.0), rows(program.rows().size(), 1.0) {
    for (int pass = 0; pass < geometric_passes; ++pass) balance(program, &Extent::middle);
    balance(program, &Extent::top);
    const double unit = typical_value(program);
    for (double& column : columns) column = nearest_power_of_two(column * unit);
    for (double& row : rows) row = nearest_power_of_two(row * unit);
    value = nearest_power_of_two(unit);
    objective = minimizing_sign(program) * nearest_power_of_two(typical_cost(program));
  }

  std::vector<double> columns, rows;
  /// The unit for a row or column that has no entries to go by.
  double value = 1.0;
  /// Negative when maximising.
  double objective = 1.0;

 private:
  static constexpr int geometric_passes = 3;

  void balance(const LinearProgram& program, double (Extent::*size)() const noexcept) {
    std::vector<Extent> extents(columns.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const auto entries = program.entries(i);
      Extent row;
      for (const Entry& entry : entries) row.add(std::abs(entry.value) * columns[entry.index]);
      rows[i] = (row.*size)();
      const double inverse = 1.0 / rows[i];
      for (const Entry& entry : entries) extents[entry.index].add(std::abs(entry.value) * inverse);
    }
    for (std::size_t j = 0; j < columns.size(); ++j) columns[j] = 1.0 / (extents[j].*size)();
  }

  /// Judged from the rows' bounds if possible: those of columns are often just "very large".
  [[nodiscard]] double typical_value(const LinearProgram& program) const {
    std::vector<double> sizes;
    const auto note = [&](const auto& item, double unit) {
      const double size = (std::min)(item.lower == 0.0 ? infinity : std::abs(item.lower),
                                     item.upper == 0.0 ? infinity : std::abs(item.upper));
      if (size < 1e20) sizes.push_back(size / unit);
    };
    for (std::size_t i = 0; i < rows.size(); ++i) note(program.rows()[i], rows[i]);
    if (sizes.empty()) {
      for (std::size_t j = 0; j < columns.size(); ++j) note(program.columns()[j], columns[j]);
    }
    return median(std::move(sizes));
  }

  [[nodiscard]] double typical_cost(const LinearProgram& program) const {
    std::vector<double> sizes;
    for (std::size_t j = 0; j < columns.size(); ++j) {
      const double cost = program.columns()[j].cost;
      if (cost != 0.0) sizes.push_back(std::abs(cost) * columns[j]);
    }
    return median(std::move(sizes));
  }
};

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
