#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include <cfm/solvers/sparse/scramble.hpp>
#include <cfm/solvers/sparse/tableau.hpp>

// Small changes to costs and bounds that break ties, so that degenerate pivots neither stall nor
// cycle, or that absorb an infeasibility (Koberstein, 2005, chapter 6). Tableau::restore() undoes
// them all, and the other simplex method then cleans up.
namespace cfm::detail::sparse {

/// Changes the cost of a nonbasic variable so that its reduced cost is as given.
inline void shift_cost(Tableau& tableau, std::size_t j, double reduced_cost) noexcept {
  tableau.cost[j] += reduced_cost - tableau.reduced_cost[j];
  tableau.reduced_cost[j] = reduced_cost;
}

/// Makes every nonbasic variable a little less attractive, which keeps dual feasibility.
inline void perturb_costs(Tableau& tableau, double size) noexcept {
  for (std::size_t j = 0; j < tableau.variables(); ++j) {
    const double change = size * (1.0 + std::abs(tableau.cost[j])) * jitter(j);
    shift_cost(tableau, j, tableau.reduced_cost[j] + tableau.direction[j] * change);
  }
}

/// Makes the basis dual feasible: boxed variables flip, and others have their costs shifted as far
/// to the right side as they were on the wrong one. Shifting them all to zero would make ties.
inline void force_dual_feasibility(Tableau& tableau, double tolerance) {
  bool flipped = false;
  for (std::size_t j = 0; j < tableau.variables(); ++j) {
    if (tableau.gain(j) <= tolerance) continue;
    if (tableau.is_boxed(j)) {
      tableau.flip(j);
      flipped = true;
    } else {
      shift_cost(tableau, j, tableau.direction[j] * (tolerance + tableau.gain(j)) * jitter(j));
    }
  }
  if (flipped) tableau.compute_values();
}

/// Moves the bounds of a basic variable out, until its value is at least `margin` inside them.
inline void widen_bounds(Tableau& tableau, std::size_t position, double margin) noexcept {
  BasicValue& x = tableau.basic_value[position];
  tableau.lower[tableau.basic[position]] = x.lower = (std::min)(x.lower, x.value - margin);
  tableau.upper[tableau.basic[position]] = x.upper = (std::max)(x.upper, x.value + margin);
}

/// Gives every basic variable a little room, which keeps primal feasibility.
inline void perturb_bounds(Tableau& tableau, double size) noexcept {
  for (std::size_t p = 0; p < tableau.rows(); ++p) {
    const BasicValue& x = tableau.basic_value[p];
    if (x.lower < x.upper) widen_bounds(tableau, p, size * (1.0 + std::abs(x.value)) * jitter(p));
  }
}

/// Makes the basis primal feasible by moving the bounds that it violates.
inline void force_primal_feasibility(Tableau& tableau, double tolerance) noexcept {
  for (std::size_t p = 0; p < tableau.rows(); ++p) {
    if (tableau.basic_value[p].violation() > tolerance) {
      widen_bounds(tableau, p, tolerance * jitter(p));
    }
  }
}

}  // namespace cfm::detail::sparse
