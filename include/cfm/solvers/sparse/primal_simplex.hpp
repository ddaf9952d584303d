#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <cfm/solvers/sparse/candidates.hpp>
#include <cfm/solvers/sparse/perturbation.hpp>
#include <cfm/solvers/sparse/pivot_budget.hpp>
#include <cfm/solvers/sparse/tableau.hpp>

namespace cfm::detail::sparse {

/// Devex weights: estimates of each primal edge's squared length, counted over the variables that
/// were nonbasic at the last reset (Harris, 1973).
class DevexWeights {
 public:
  [[nodiscard]] double operator[](std::size_t j) const noexcept { return weight_[j]; }

  void reset(const Tableau& tableau) {
    weight_.assign(tableau.variables(), 1.0);
    counted_.assign(tableau.variables(), 1.0);
    for (const std::size_t j : tableau.basic) counted_[j] = 0.0;
    overestimates_ = 0;
  }

  /// Follows an exchange, before the tableau does.
  void update(const Tableau& tableau, std::size_t position, std::size_t entering, double pivot) {
    if (overestimates_ > 3) reset(tableau);
    double exact = counted_[entering];
    for (const auto& [p, alpha] : tableau.pivot_column) {
      exact += counted_[tableau.basic[p]] * alpha * alpha;
    }
    if (weight_[entering] > 9.0 * exact) ++overestimates_;
    const double unit = exact / (pivot * pivot);
    for (const auto& [j, alpha] : tableau.pivot_row) {
      weight_[j] = (std::max)(weight_[j], unit * alpha * alpha);
    }
    weight_[tableau.basic[position]] = (std::max)(1.0, unit);
  }

 private:
  std::vector<double> weight_, counted_;
  int overestimates_ = 0;
};

/// The bounded primal simplex method. It keeps the values feasible, shifting bounds where it must,
/// and pivots until the reduced costs are too. It cleans up after the dual simplex's perturbed
/// costs, takes in new columns, and finds unbounded rays.
class PrimalSimplex {
 public:
  PrimalSimplex(Tableau& tableau, PivotBudget& budget, const WorkingTolerances& tolerances)
      : tableau_(tableau), budget_(budget), tolerances_(tolerances) {}

  /// Starts from a tableau with both solutions computed. Outcome::ray means that nothing stops
  /// entering() from moving in its direction(); the tableau's pivot column shows the others' moves.
  Outcome run() {
    weights_.reset(tableau_);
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

  /// Harris's first pass: the longest step that breaks no bound by more than the tolerance.
  [[nodiscard]] double longest_step(double sign) const noexcept {
    double longest = infinity;
    for (const Entry& entry : tableau_.pivot_column) {
      const double size = std::abs(entry.value);
      const double allowed = (std::max)(0.0, room(entry, sign) + tolerances_.primal);
      if (size > tolerances_.pivot && allowed < longest * size) longest = allowed / size;
    }
    return longest;
  }

  /// Harris's second pass: the largest pivot among the bounds that such a step reaches.
  [[nodiscard]] Entry largest_pivot(double sign, double longest) const noexcept {
    Entry best{none, 0.0};
    for (const Entry& entry : tableau_.pivot_column) {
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
    if (range < infinity && range <= longest) {
      tableau_.move(tableau_.pivot_column, sign * range);
      tableau_.flip(entering_);
    } else if (longest == infinity || !pivot(largest_pivot(sign, longest), sign)) {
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
    candidates_.add(tableau_.pivot_row);
    candidates_.add(tableau_.basic[position]);
    tableau_.exchange(position, entering_, alpha, sign * alpha < 0.0);
    return true;
  }

  Tableau& tableau_;
  PivotBudget& budget_;
  const WorkingTolerances& tolerances_;
  Candidates candidates_;
  DevexWeights weights_;
  std::size_t entering_ = none;
  int stalled_ = 0;
};

}  // namespace cfm::detail::sparse
