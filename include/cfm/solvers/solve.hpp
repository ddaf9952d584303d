#pragma once

#include <cfm/lp/any_solver.hpp>
#include <cfm/lp/linear_program.hpp>
#include <cfm/lp/solution.hpp>
#include <cfm/lp/solve_options.hpp>
#include <cfm/solvers/default_solver.hpp>
#include <cfm/solvers/solve_checked.hpp>

namespace cfm {

/// Solves a program with any solver. The answer is `optimal`, `infeasible` or `unbounded` only if
/// it passes check(). Whole-number columns go to an IntegerSolver's own search, and otherwise to
/// branch and bound; at a limit, `values` holds the best solution found, if any, beside `bound`.
/// The limits in `options` replace any that were set on the solver.
[[nodiscard]] inline Solution solve(const LinearProgram& program, AnySolver solver,
                                    const SolveOptions& options = {}) {
  return detail::solve_checked(solver, program, options);
}

/// Solves a program with the DefaultSolver.
[[nodiscard]] inline Solution solve(const LinearProgram& program,
                                    const SolveOptions& options = {}) {
  return solve(program, DefaultSolver(), options);
}

}  // namespace cfm
