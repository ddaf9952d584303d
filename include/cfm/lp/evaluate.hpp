#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include <cfm/lp/linear_program.hpp>
#include <cfm/lp/solution.hpp>

// Products with a program's matrix and costs, and other facts that follow from its data.
namespace cfm::detail {

/// A sum of coefficients times values, with the sizes by which its error is judged.
struct SizedSum {
  double value = 0.0;
  /// The sum of the terms' magnitudes.
  double size = 0.0;
  double largest_coefficient = 0.0;

  void add(double coefficient, double x) noexcept {
    value += coefficient * x;
    size += std::abs(coefficient * x);
    largest_coefficient = (std::max)(largest_coefficient, std::abs(coefficient));
  }
};

/// Row i of A x.
[[nodiscard]] inline SizedSum row_sum(const LinearProgram& program, std::size_t i,
                                      std::span<const double> x) {
  SizedSum sum;
  for (const Entry& entry : program.entries(i)) sum.add(entry.value, x[entry.index]);
  return sum;
}

/// A'y.
[[nodiscard]] inline std::vector<SizedSum> column_sums(const LinearProgram& program,
                                                       std::span<const double> y) {
  std::vector<SizedSum> sums(program.columns().size());
  for (std::size_t i = 0; i < y.size(); ++i) {
    for (const Entry& entry : program.entries(i)) sums[entry.index].add(entry.value, y[i]);
  }
  return sums;
}

/// cost'x, without the offset.
[[nodiscard]] inline SizedSum cost_sum(const LinearProgram& program, std::span<const double> x) {
  SizedSum sum;
  for (std::size_t j = 0; j < x.size(); ++j) sum.add(program.columns()[j].cost, x[j]);
  return sum;
}

[[nodiscard]] inline double largest_magnitude(std::span<const double> values) noexcept {
  double largest = 0.0;
  for (const double value : values) largest = (std::max)(largest, std::abs(value));
  return largest;
}

/// The factor that turns the objective into one to minimise.
[[nodiscard]] inline double minimizing_sign(const LinearProgram& program) noexcept {
  return program.sense() == Sense::minimize ? 1.0 : -1.0;
}

[[nodiscard]] inline bool has_crossed_bounds(const LinearProgram& program) {
  const auto crossed = [](const auto& item) { return item.lower > item.upper; };
  return std::any_of(program.columns().begin(), program.columns().end(), crossed) ||
         std::any_of(program.rows().begin(), program.rows().end(), crossed);
}

/// The nonzeros of each column, by rising row.
[[nodiscard]] inline std::vector<std::vector<Entry>> entries_by_column(
    const LinearProgram& program) {
  std::vector<std::vector<Entry>> columns(program.columns().size());
  for (std::size_t i = 0; i < program.rows().size(); ++i) {
    for (const Entry& entry : program.entries(i)) columns[entry.index].push_back({i, entry.value});
  }
  return columns;
}

/// The program with every column free to take fractions.
[[nodiscard]] inline LinearProgram relaxation(LinearProgram program) {
  for (std::size_t j = 0; j < program.columns().size(); ++j) program.set_integer(j, false);
  return program;
}

/// The program with nothing to minimise, so that any feasible point is optimal.
[[nodiscard]] inline LinearProgram without_objective(LinearProgram program) {
  for (std::size_t j = 0; j < program.columns().size(); ++j) program.set_cost(j, 0.0);
  program.set_offset(0.0);
  program.set_sense(Sense::minimize);
  return program;
}

/// The program with the bounds of its whole-number columns moved in to whole numbers. A bound
/// within 1e-9 of a whole number goes to it.
[[nodiscard]] inline LinearProgram with_whole_bounds(LinearProgram program) {
  for (std::size_t j = 0; j < program.columns().size(); ++j) {
    const Column& column = program.columns()[j];
    if (!column.integer) continue;
    program.set_column_bounds(j, std::ceil(column.lower - 1e-9), std::floor(column.upper + 1e-9));
  }
  return program;
}

/// Fills in what follows from a solution's values and duals: objective and reduced costs.
inline void complete_solution(const LinearProgram& program, Solution& solution) {
  const std::size_t count = program.columns().size();
  if (solution.values.size() != count) return;
  solution.objective = program.offset() + cost_sum(program, solution.values).value;
  if (solution.status != Status::optimal || program.has_integers()) return;
  solution.bound = solution.objective;
  if (solution.duals.size() != program.rows().size()) return;
  const std::vector<SizedSum> sums = column_sums(program, solution.duals);
  solution.reduced_costs.resize(count);
  for (std::size_t j = 0; j < count; ++j) {
    solution.reduced_costs[j] = program.columns()[j].cost - sums[j].value;
  }
}

}  // namespace cfm::detail
