#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <cfm/solvers/branching/incumbent.hpp>
#include <cfm/solvers/branching/relaxation.hpp>

// Quick ways to whole solutions. Each leaves the relaxation's bounds changed.
namespace cfm::detail {

/// Fractions from which a value is rounded up: nearly always, when nearer, and nearly never.
inline constexpr double round_up = 1e-6;
inline constexpr double round_to_nearest = 0.5;
inline constexpr double round_down = 1.0 - 1e-6;

/// Fixes each whole-number column at its rounded value, and solves for the other columns.
inline void round_and_solve(Relaxation& lp, Incumbent& incumbent, const std::vector<double>& values,
                            double up_from) {
  for (const std::size_t j : lp.integers()) {
    const ColumnBounds bounds = lp.bounds(j);
    const double below = std::floor(values[j]);
    const double whole =
        std::clamp(values[j] - below >= up_from ? below + 1.0 : below, bounds.lower, bounds.upper);
    lp.set({j, whole, whole});
  }
  Solution solution = lp.solve();
  if (solution.status == Status::optimal) incumbent.offer(std::move(solution.values));
}

/// Rounds one column at a time, the one with least way to go, and lets the rest adjust. Where a
/// rounding fails, the other one is tried once.
inline void dive(Relaxation& lp, Incumbent& incumbent, Solution solution, double up_from) {
  const std::size_t most_steps = 100 + 2 * lp.integers().size();
  for (std::size_t step = 0; step < most_steps; ++step) {
    std::vector<Branch> branches = lp.fractional(solution.values);
    if (branches.empty()) break;
    for (Branch& branch : branches) branch.up = branch.distance() >= up_from;
    const Branch nearest = *std::min_element(
        branches.begin(), branches.end(),
        [](const Branch& a, const Branch& b) { return a.distance() < b.distance(); });

    const ColumnBounds other_side = lp.bounds(nearest.opposite());
    lp.set(lp.bounds(nearest));
    solution = lp.solve();
    if (!incumbent.worth_searching(solution.objective)) {
      lp.set(other_side);
      solution = lp.solve();
    }
    if (solution.status != Status::optimal || !incumbent.worth_searching(solution.objective))
      return;
  }
  round_and_solve(lp, incumbent, solution.values, up_from);
}

}  // namespace cfm::detail
