#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <cfm/lp/linear_program.hpp>
#include <cfm/matching/engine/master_solver.hpp>

namespace cfm::detail {

/// Moves the solver's basis to the optimum with columns held below `ceilings`, and then frees them.
/// A column with two bounds suits the dual simplex whatever its reduced cost, so a guessed basis
/// needs none of the primal pivots that are so slow on a degenerate master.
[[nodiscard]] inline Status solve_below(MasterSolver& master, std::span<const Entry> ceilings) {
  AnySolver& solver = master.solver();
  const std::vector<Column> own = solver.program().columns();
  for (const auto& [j, most] : ceilings) {
    solver.set_column_bounds(j, own[j].lower,
                             (std::max)(own[j].lower, (std::min)(own[j].upper, most)));
  }
  const Status status = master.resolve().status;
  for (const auto& [j, most] : ceilings) solver.set_column_bounds(j, own[j].lower, own[j].upper);
  return status;
}

}  // namespace cfm::detail
