#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <cfm/solvers/sparse/bound_flipping.hpp>
#include <cfm/solvers/sparse/candidates.hpp>
#include <cfm/solvers/sparse/perturbation.hpp>
#include <cfm/solvers/sparse/pivot_budget.hpp>
#include <cfm/solvers/sparse/tableau.hpp>

namespace cfm::detail::sparse {

/// The bounded dual simplex method (Lemke, 1954; in the form of Koberstein, 2005). It keeps the
/// reduced costs feasible, shifting costs where it must, and pivots until the values are too.
class DualSimplex {
 public:
  DualSimplex(Tableau& tableau, PivotBudget& budget, const WorkingTolerances& tolerances)
      : tableau_(tableau), budget_(budget), tolerances_(tolerances) {}

  /// Starts from a tableau with both solutions computed. Outcome::ray means that nothing can
  /// bring the variable at leaving() within its bounds; the tableau's inverse row shows why.
  Outcome run() {
    tableau_.weights.complete(tableau_.factors);
    restart();
    for (;;) {
      if (tableau_.factors.worn()) refresh();
      if (!choose_leaving()) return Outcome::finished;
      if (!budget_.allows_pivot()) return Outcome::stopped;
      if (stalled_ > patience) perturb();
      tableau_.compute_pivot_row();
      const auto* entering = ratio_test_.choose(tableau_, excess(), ratio_settings());
      if (entering != nullptr && pivot(*entering)) continue;
      if (tableau_.is_fresh()) return Outcome::ray;
      refresh();
    }
  }

  /// Perturbs the costs now, without waiting for pivots to stall.
  void perturb() {
    perturb_costs(tableau_, perturbation);
    stalled_ = 0;
  }

  [[nodiscard]] std::size_t leaving() const noexcept { return leaving_; }

  /// The leaving variable's value less the bound that it violates.
  [[nodiscard]] double excess() const noexcept {
    const BasicValue& x = tableau_.basic_value[leaving_];
    return x.value - (x.value > x.upper ? x.upper : x.lower);
  }

 private:
  /// Degenerate pivots in a row before the costs are perturbed.
  static constexpr int patience = 20;
  /// Relative to 1 + |cost|.
  static constexpr double perturbation = 5e-7;
  /// With updated factors, a smaller entry may be nothing but their error.
  static constexpr double least_updated_pivot = 1e-7;

  void restart() {
    force_dual_feasibility(tableau_, tolerances_.dual);
    candidates_.reset(tableau_.rows());
  }

  void refresh() {
    tableau_.refresh();
    restart();
  }

  /// Steepest-edge pricing. The chosen row's weight comes exactly with its row of the inverse; if
  /// the updated weight flattered it, the choice is made again.
  bool choose_leaving() {
    const auto violation = [&](std::size_t p) { return tableau_.basic_value[p].violation(); };
    for (;;) {
      leaving_ = candidates_.best(violation, tableau_.weights, tolerances_.primal);
      if (leaving_ == none) return false;
      tableau_.compute_inverse_row(leaving_);
      const double updated = tableau_.weights[leaving_];
      const double exact = squared_norm(tableau_.inverse_row);
      tableau_.weights.set(leaving_, exact);
      if (!(updated < 0.25 * exact)) return true;
    }
  }

  [[nodiscard]] BoundFlipping::Settings ratio_settings() const noexcept {
    return {tolerances_.dual, tableau_.is_fresh() ? tolerances_.pivot : least_updated_pivot};
  }

  /// Makes the exchange, unless the pivot cannot be trusted.
  bool pivot(const BoundFlipping::Breakpoint& entering) {
    const std::size_t q = entering.variable;
    tableau_.compute_pivot_column(q);
    const double alpha = value_at(tableau_.pivot_column, leaving_);
    if (!tableau_.agree(entering.alpha, alpha)) return false;

    const bool to_upper = excess() > 0.0;
    // A reduced cost that is already past zero would take the step backwards.
    if (entering.slack <= 0.0) shift_cost(tableau_, q, 0.0);
    stalled_ = entering.slack > tolerances_.dual ? 0 : stalled_ + 1;
    flip_passed();
    tableau_.update_weights(leaving_, alpha);
    tableau_.exchange(leaving_, q, alpha, to_upper);
    note_violations(tableau_.pivot_column);
    budget_.count_pivot();
    return true;
  }

  void flip_passed() {
    if (ratio_test_.passed().empty()) return;
    moved_.clear();
    for (const auto& point : ratio_test_.passed()) {
      const std::size_t j = point.variable;
      const double step = tableau_.direction[j] * (tableau_.upper[j] - tableau_.lower[j]);
      for (const auto& [i, a] : tableau_.program.columns[j]) moved_.push_back({i, step * a});
      tableau_.flip(j);
    }
    tableau_.factors.solve(moved_, solved_);
    tableau_.move(solved_, 1.0);
    note_violations(solved_);
  }

  void note_violations(const Nonzeros& moved) noexcept {
    const double tolerance = tolerances_.primal;
    for (const Entry& entry : moved) {
      candidates_.add_if(tableau_.basic_value[entry.index].violation() > tolerance, entry.index);
    }
  }

  Tableau& tableau_;
  PivotBudget& budget_;
  const WorkingTolerances& tolerances_;
  Candidates candidates_;
  BoundFlipping ratio_test_;
  std::vector<Entry> moved_;
  Solved solved_;
  std::size_t leaving_ = none;
  int stalled_ = 0;
};

}  // namespace cfm::detail::sparse
