#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include <cfm/solvers/sparse/candidates.hpp>
#include <cfm/solvers/sparse/edge_sketch.hpp>
#include <cfm/solvers/sparse/perturbation.hpp>
#include <cfm/solvers/sparse/pivot_budget.hpp>
#include <cfm/solvers/sparse/tableau.hpp>

namespace cfm::detail::sparse {

/// The bounded primal simplex method. It keeps the values feasible, shifting bounds where it must,
/// and pivots until the reduced costs are too. It cleans up after the dual simplex's perturbed
/// costs, takes in new columns, and finds unbounded rays.
class PrimalSimplex {
 public:
  PrimalSimplex(Tableau& tableau, PivotBudget& budget, const WorkingTolerances& tolerances)
      : tableau_(tableau),
        budget_(budget),
        tolerances_(tolerances),
        weights_(tableau.variables()) {}

  /// Starts from a tableau with both solutions computed. Outcome::ray means that nothing stops
  /// entering() from moving in its direction(); the tableau's pivot column shows the others' moves.
  Outcome run() {
    restart();
    for (;;) {
      if (tableau_.factors.worn()) refresh();
      const auto gain = [&](std::size_t j) { return tableau_.gain(j); };
      entering_ = candidates_.best(gain, weights_, tolerances_.dual);
      if (entering_ == none) return Outcome::finished;
      if (!budget_.allows_pivot()) return Outcome::stopped;
      if (stalled_ > patience) perturb();
      if (step()) continue;
      if (tableau_.is_fresh()) return Outcome::ray;
      refresh();
    }
  }

  [[nodiscard]] std::size_t entering() const noexcept { return entering_; }
  [[nodiscard]] double direction() const noexcept {
    return tableau_.reduced_cost[entering_] < 0.0 ? 1.0 : -1.0;
  }

 private:
  /// Degenerate pivots in a row before the bounds are perturbed.
  static constexpr int patience = 50;
  /// Pivots over which the dual simplex's weights are kept up; a longer run starts them afresh.
  static constexpr int weights_kept = 30;
  /// A clean-up shorter than this does not repay a sketch of the edges.
  static constexpr int first_sketch = 3;
  /// Pivots after which the sketch is renewed, to shed its rounding errors.
  static constexpr int sketch_life = 200;
  /// Stands for an endless step, and unlike infinity can be subtracted from an infinite bound.
  static constexpr double no_limit = 1e200;

  void restart() {
    force_primal_feasibility(tableau_, tolerances_.primal);
    candidates_.reset(tableau_.variables());
  }

  void refresh() {
    tableau_.refresh();
    restart();
  }

  void perturb() {
    perturb_bounds(tableau_, 100.0 * tolerances_.primal);
    stalled_ = 0;
  }

  /// How far the variable at an entry of the pivot column is from the bound that it moves to.
  [[nodiscard]] double room(const Entry& entry, double sign) const noexcept {
    const BasicValue& x = tableau_.basic_value[entry.index];
    return sign * entry.value > 0.0 ? x.value - x.lower : x.upper - x.value;
  }

  /// Harris's first pass: the longest step that breaks no bound by more than the tolerance. It
  /// lists the entries whose bounds such a step may reach.
  double longest_step(double sign) {
    double longest = no_limit;
    blockers_.reset(tableau_.pivot_column.size());
    for (const Entry& entry : tableau_.pivot_column) {
      BasicValue moved = tableau_.basic_value[entry.index];
      moved.value -= sign * longest * entry.value;
      const double size = std::abs(entry.value);
      if (moved.violation() < 0.0 || size <= tolerances_.pivot) continue;
      blockers_.push(entry);
      longest = (std::min)(longest, (std::max)(0.0, room(entry, sign) + tolerances_.primal) / size);
    }
    return longest;
  }

  /// Harris's second pass: the largest pivot among the bounds that the step reaches.
  [[nodiscard]] Entry largest_pivot(double sign, double longest) const noexcept {
    Entry best{none, 0.0};
    for (const Entry& entry : blockers_) {
      const double size = std::abs(entry.value);
      if (size > std::abs(best.value) && room(entry, sign) <= longest * size * (1.0 + 1e-12)) {
        best = entry;
      }
    }
    return best;
  }

  /// Moves the entering variable as far as it can go, unless that is for ever or cannot be trusted.
  bool step() {
    tableau_.compute_pivot_column(entering_);
    const double sign = direction();
    const double longest = longest_step(sign);
    const double range = tableau_.upper[entering_] - tableau_.lower[entering_];
    if (range <= longest) {
      tableau_.move(tableau_.pivot_column, sign * range);
      tableau_.flip(entering_);
    } else if (!pivot(largest_pivot(sign, longest), sign)) {
      return false;
    }
    budget_.count_pivot();
    return true;
  }

  bool pivot(const Entry& blocking, double sign) {
    const auto [position, alpha] = blocking;
    if (position == none) return false;
    tableau_.compute_inverse_row(position);
    tableau_.compute_pivot_row();
    if (!tableau_.agree(value_at(tableau_.pivot_row, entering_), alpha)) return false;

    // A value that is already past its bound would take the step backwards.
    if (room(blocking, sign) < 0.0) widen_bounds(tableau_, position, 0.0);
    stalled_ = room(blocking, sign) > tolerances_.primal ? 0 : stalled_ + 1;
    weights_.update(tableau_, position, entering_, alpha);
    if (++pivots_ < weights_kept) tableau_.update_weights(position, alpha);
    if (pivots_ == weights_kept) tableau_.weights.reset(tableau_.rows());
    const std::size_t leaving = tableau_.basic[position];
    tableau_.exchange(position, entering_, alpha, sign * alpha < 0.0);
    if (pivots_ % sketch_life == first_sketch) weights_.compute(tableau_);
    note_gains(leaving);
    return true;
  }

  void note_gains(std::size_t leaving) noexcept {
    const double tolerance = tolerances_.dual;
    candidates_.add_if(true, leaving);
    for (const Entry& entry : tableau_.pivot_row) {
      candidates_.add_if(tableau_.gain(entry.index) > tolerance, entry.index);
    }
  }

  Tableau& tableau_;
  PivotBudget& budget_;
  const WorkingTolerances& tolerances_;
  Candidates candidates_;
  EdgeSketch weights_;
  std::size_t entering_ = none;
  Nonzeros blockers_;
  int stalled_ = 0;
  std::int64_t pivots_ = 0;
};

}  // namespace cfm::detail::sparse
