#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <cfm/lp/evaluate.hpp>
#include <cfm/lp/linear_program.hpp>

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
  static constexpr int geometric_passes = 2;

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

}  // namespace cfm::detail::sparse
