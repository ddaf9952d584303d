#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <cfm/lp/linear_program.hpp>
#include <cfm/matching/engine/master_solver.hpp>

namespace cfm::detail {

/// Moves the solver's basis to the optimum with the listed columns kept from far exceeding their
/// values, and then frees them. A column with two bounds suits the dual simplex whatever its
/// reduced cost, so a guessed basis needs none of the primal pivots that are so slow on a
/// degenerate master.
[[nodiscard]] inline Status solve_near(MasterSolver& master, std::span<const Entry> centre) {
  AnySolver& solver = master.solver();
  const std::vector<Column> own = solver.program().columns();
  for (const auto& [j, value] : centre) {
    const double most = 1.5 * (std::max)(value, own[j].lower) + 0.1;  // Amounts due are about 1.
    solver.set_column_bounds(j, own[j].lower, (std::min)(own[j].upper, most));
  }
  const Status status = master.resolve().status;
  for (const auto& [j, value] : centre) solver.set_column_bounds(j, own[j].lower, own[j].upper);
  return status;
}

}  // namespace cfm::detail
