#pragma once

#include <cstddef>

#include <cfm/solvers/sparse/dual_simplex.hpp>
#include <cfm/solvers/sparse/tableau.hpp>

namespace cfm::detail::sparse {

/// Whether some reduced cost has the wrong sign and no flip can put it right.
[[nodiscard]] inline bool needs_dual_phase_one(const Tableau& tableau, double tolerance) noexcept {
  for (std::size_t j = 0; j < tableau.variables(); ++j) {
    if (tableau.gain(j) > tolerance && !tableau.is_boxed(j)) return true;
  }
  return false;
}

/// Finds a basis with the least sum of dual infeasibilities (Koberstein and Suhl, 2007).
///
/// With each finite bound replaced by 0 and each infinite one by -1 or 1, every variable is boxed,
/// so every basis is dual feasible, and the dual objective is minus that sum. The dual simplex
/// solves this program like any other. Free variables stay free, and so stay in the basis. If the
/// sum is not zero, the second phase shifts the rest away and the primal simplex finds the ray.
inline void dual_phase_one(Tableau& tableau, DualSimplex& simplex) {
  for (std::size_t j = 0; j < tableau.variables(); ++j) {
    if (tableau.is_free(j)) continue;
    tableau.lower[j] = tableau.lower[j] == -infinity ? -1.0 : 0.0;
    tableau.upper[j] = tableau.upper[j] == infinity ? 1.0 : 0.0;
  }
  tableau.place_all();
  tableau.compute_values();
  simplex.run();
  tableau.lower = tableau.program.lower;
  tableau.upper = tableau.program.upper;
  tableau.place_all();
  tableau.compute_values();
}

}  // namespace cfm::detail::sparse
