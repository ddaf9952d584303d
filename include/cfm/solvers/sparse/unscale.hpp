#pragma once

#include <cstddef>
#include <vector>

#include <cfm/lp/evaluate.hpp>
#include <cfm/lp/linear_program.hpp>
#include <cfm/lp/solution.hpp>
#include <cfm/solvers/sparse/tableau.hpp>

// What a tableau claims, in the terms of the original program and not yet checked.
namespace cfm::detail::sparse {

/// The columns' part of a vector by variable, in their own units.
[[nodiscard]] inline std::vector<double> unscaled_columns(const ScaledProgram& program,
                                                          const std::vector<double>& scaled) {
  std::vector<double> result;
  result.reserve(program.column_variable.size());
  // Adding zero turns a negative zero into a plain one.
  for (const std::size_t j : program.column_variable) {
    result.push_back(scaled[j] * program.unit[j] + 0.0);
  }
  return result;
}

[[nodiscard]] inline std::vector<double> column_values(const Tableau& tableau) {
  std::vector<double> values = tableau.value;
  for (std::size_t p = 0; p < tableau.rows(); ++p) {
    values[tableau.basic[p]] = tableau.basic_value[p].value;
  }
  return unscaled_columns(tableau.program, values);
}

[[nodiscard]] inline Solution optimal_solution(const LinearProgram& original,
                                               const Tableau& tableau) {
  const ScaledProgram& program = tableau.program;
  Solution solution{.status = Status::optimal, .values = column_values(tableau)};
  solution.duals.reserve(tableau.rows());
  for (std::size_t i = 0; i < tableau.rows(); ++i) {
    const std::size_t j = program.row_variable[i];
    const double dual = tableau.is_basic(j) ? 0.0 : tableau.duals[i];
    solution.duals.push_back(dual * program.objective_unit / program.unit[j] + 0.0);
  }
  complete_solution(original, solution);
  return solution;
}

/// The inverse row as Farkas multipliers. `excess` is positive if its variable is too large.
[[nodiscard]] inline Solution infeasible_solution(const Tableau& tableau, double excess) {
  const ScaledProgram& program = tableau.program;
  Solution solution{.status = Status::infeasible, .ray = std::vector<double>(tableau.rows())};
  for (const auto& [i, value] : tableau.inverse_row) {
    solution.ray[i] = (excess > 0.0 ? value : -value) / program.unit[program.row_variable[i]];
  }
  return solution;
}

/// The columns' moves on the edge along which `entering` moves in `direction`, from the pivot
/// column.
[[nodiscard]] inline std::vector<double> edge_direction(const Tableau& tableau,
                                                        std::size_t entering, double direction) {
  std::vector<double> edge(tableau.variables());
  edge[entering] = direction;
  for (const auto& [p, alpha] : tableau.pivot_column) edge[tableau.basic[p]] = -direction * alpha;
  return unscaled_columns(tableau.program, edge);
}

}  // namespace cfm::detail::sparse
