#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include <cfm/lp/check.hpp>
#include <cfm/lp/evaluate.hpp>
#include <cfm/lp/limit_watch.hpp>
#include <cfm/lp/linear_program.hpp>
#include <cfm/lp/solution.hpp>

// Proofs of infeasibility and unboundedness from a solver that can only find optima.
namespace cfm::detail {

/// Least total violation of the rows. It always has an optimum; where that is positive, the duals
/// are a Farkas ray of `program`, and where it is zero, the first columns are a feasible point.
[[nodiscard]] inline LinearProgram least_violation_program(const LinearProgram& program) {
  LinearProgram result = without_objective(program);
  for (std::size_t i = 0; i < program.rows().size(); ++i) {
    const Entry raise{i, 1.0};
    const Entry cut{i, -1.0};
    if (std::isfinite(program.rows()[i].lower)) result.add_column({.cost = 1.0}, {&raise, 1});
    if (std::isfinite(program.rows()[i].upper)) result.add_column({.cost = 1.0}, {&cut, 1});
  }
  return result;
}

/// The best direction, within the unit box, that meets no bound. It always has an optimum.
[[nodiscard]] inline LinearProgram best_direction_program(LinearProgram program) {
  const auto side = [](double bound, double open) { return std::isfinite(bound) ? 0.0 : open; };
  program.set_offset(0.0);
  for (std::size_t j = 0; j < program.columns().size(); ++j) {
    const Column& column = program.columns()[j];
    program.set_column_bounds(j, side(column.lower, -1.0), side(column.upper, 1.0));
  }
  for (std::size_t i = 0; i < program.rows().size(); ++i) {
    const Row& row = program.rows()[i];
    program.set_row_bounds(i, side(row.lower, -infinity), side(row.upper, infinity));
  }
  return program;
}

/// Whether the proof passes check(), if need be once the ray's smallest elements are set to zero.
/// An interior-point method leaves such specks where the exact ray has nothing.
[[nodiscard]] inline bool passes_when_cleaned(const LinearProgram& program, Solution& proof) {
  const double largest = largest_magnitude(proof.ray);
  for (const double speck : {0.0, 1e-12, 1e-10, 1e-8, 1e-6}) {
    for (double& element : proof.ray) {
      if (std::abs(element) <= speck * largest) element = 0.0;
    }
    if (check(program, proof).passed) return true;
  }
  return false;
}

/// A checked `infeasible` or `unbounded` for a program without whole numbers, or else `imprecise`
/// or the limit that `solve` reached.
[[nodiscard]] inline Solution prove_no_optimum(
    const LinearProgram& program, const std::function<Solution(const LinearProgram&)>& solve) {
  if (has_crossed_bounds(program)) return {.status = Status::infeasible};

  Solution nearest = solve(least_violation_program(program));
  if (stopped_early(nearest.status)) return {.status = nearest.status};
  Solution proof{.status = Status::infeasible, .ray = std::move(nearest.duals)};
  if (passes_when_cleaned(program, proof)) return proof;

  nearest.values.resize(program.columns().size());
  if (!is_feasible(program, nearest.values)) return {};
  Solution direction = solve(best_direction_program(program));
  if (stopped_early(direction.status)) return {.status = direction.status};
  proof = {.status = Status::unbounded,
           .values = std::move(nearest.values),
           .ray = std::move(direction.values)};
  complete_solution(program, proof);
  return passes_when_cleaned(program, proof) ? proof : Solution{};
}

}  // namespace cfm::detail
