#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include <cfm/lp/evaluate.hpp>
#include <cfm/lp/predictor_corrector.hpp>
#include <cfm/lp/solution.hpp>
#include <cfm/solvers/interior/augmented_system.hpp>
#include <cfm/solvers/rescaled.hpp>

namespace cfm::detail {

/// The central path of a linear program.
///
/// The variables v are the columns x and the rows s. Each finite bound b of a variable that is not
/// fixed has a sign (1 if lower), a slack w > 0 and a multiplier z > 0. Newton's method is applied
/// to these equations while mu falls to zero:
///
///     A x - s = 0,   sign (v - b) = w,   [A -I]'y + sum of sign z = cost,   w z = mu.
class CentralPath {
 public:
  explicit CentralPath(const Rescaled& lp) : lp_(lp), system_(lp.columns, moving_entries(lp)) {
    for (std::size_t k = 0; k < lp.cost.size(); ++k) {
      if (fixed(k)) continue;
      if (std::isfinite(lp.lower[k])) sides_.push_back({k, 1.0, lp.lower[k]});
      if (std::isfinite(lp.upper[k])) sides_.push_back({k, -1.0, lp.upper[k]});
    }
    start();
  }

  /// Takes one step, and tells whether it could.
  bool advance() {
    std::vector<double> weights(lp_.cost.size(), 0.0);
    for (std::size_t b = 0; b < sides_.size(); ++b) weights[sides_[b].k] += at_.z[b] / at_.w[b];
    if (!factor(std::move(weights))) return false;
    measure_residuals();
    const auto newton = [&](const std::vector<double>& change) { return newton_step(change); };
    return PredictorCorrector(at_, newton).step(to_boundary);
  }

  /// The duality gap, once the linear equations hold.
  [[nodiscard]] double gap() const noexcept { return at_.gap(); }

  /// The gap as a share of the objective, or of a small part of a typical cost if that is more.
  [[nodiscard]] double relative_gap() const noexcept {
    const double objective = std::inner_product(at_.v.begin(), at_.v.end(), lp_.cost.begin(), 0.0);
    return at_.gap() / (std::max)(1e-3, std::abs(objective));
  }

  /// The current point, with x inside its bounds and no dual of a sign that its row forbids.
  [[nodiscard]] Solution point() const {
    Solution solution{.status = Status::optimal, .duals = at_.y};
    for (std::size_t j = 0; j < lp_.columns; ++j) {
      solution.values.push_back(std::clamp(at_.v[j], lp_.lower[j], lp_.upper[j]));
    }
    for (std::size_t i = 0; i < lp_.rows; ++i) {
      const std::size_t k = lp_.columns + i;
      if (std::isinf(at_.y[i] > 0.0 ? lp_.lower[k] : lp_.upper[k])) solution.duals[i] = 0.0;
    }
    return solution;
  }

 private:
  /// A finite bound of variable k.
  struct Side {
    std::size_t k;
    double sign;
    double bound;
  };

  static constexpr double to_boundary = 0.9995;

  [[nodiscard]] bool fixed(std::size_t k) const noexcept { return lp_.lower[k] == lp_.upper[k]; }

  /// The matrix without its fixed columns and free rows, which take no part in a step.
  static std::vector<std::vector<Entry>> moving_entries(const Rescaled& lp) {
    std::vector<std::vector<Entry>> rows(lp.rows);
    for (std::size_t i = 0; i < lp.rows; ++i) {
      if (std::isinf(lp.lower[lp.columns + i]) && std::isinf(lp.upper[lp.columns + i])) continue;
      for (const Entry& entry : lp.entries[i]) {
        if (lp.lower[entry.index] != lp.upper[entry.index]) rows[i].push_back(entry);
      }
    }
    return rows;
  }

  /// Mehrotra's start: least-squares solutions of the primal and dual equations, with the slacks
  /// and multipliers then shifted well inside.
  void start() {
    at_ = {.v = std::vector<double>(lp_.cost.size()),
           .y = std::vector<double>(lp_.rows),
           .w = std::vector<double>(sides_.size(), 1.0),
           .z = std::vector<double>(sides_.size(), 0.0)};
    for (std::size_t k = 0; k < at_.v.size(); ++k) {
      at_.v[k] = std::clamp(0.0, lp_.lower[k], lp_.upper[k]);
    }
    std::vector<double> weights(at_.v.size(), 0.0);
    std::fill_n(weights.begin(), lp_.columns, 1e-4);
    for (const Side& side : sides_) weights[side.k] = 1.0;
    factor(std::move(weights));
    measure_residuals();
    add_step(at_.v, 1.0, solve_reduced(std::vector<double>(at_.v.size()), row_residual_).v);
    at_.y = solve_reduced(lp_.cost, std::vector<double>(lp_.rows)).y;
    measure_residuals();

    for (std::size_t b = 0; b < sides_.size(); ++b) {
      const auto [k, sign, bound] = sides_[b];
      at_.w[b] = sign * (at_.v[k] - bound);
      at_.z[b] = sign * cost_residual_[k];
      if (std::isfinite(lp_.upper[k] - lp_.lower[k])) at_.z[b] = (std::max)(0.0, at_.z[b]);
    }
    shift_inside(at_.w);
    shift_inside(at_.z);
    // A distant bound starts with a multiplier so small that it does not dominate the gap.
    const double distant = 1e3 * (1.0 + largest_magnitude(at_.v));
    for (std::size_t b = 0; b < sides_.size(); ++b) {
      if (at_.w[b] > distant) at_.z[b] *= distant / at_.w[b];
    }
  }

  static void shift_inside(std::vector<double>& values) {
    double least = 0.0;
    for (const double value : values) least = (std::min)(least, value);
    for (double& value : values) value += 1.0 - 1.5 * least;
  }

  void measure_residuals() {
    row_residual_.assign(at_.v.begin() + static_cast<std::ptrdiff_t>(lp_.columns), at_.v.end());
    cost_residual_ = lp_.cost;
    for (std::size_t i = 0; i < lp_.rows; ++i) {
      for (const Entry& entry : lp_.entries[i]) {
        row_residual_[i] -= entry.value * at_.v[entry.index];
        cost_residual_[entry.index] -= entry.value * at_.y[i];
      }
      cost_residual_[lp_.columns + i] += at_.y[i];
    }
    for (std::size_t b = 0; b < sides_.size(); ++b) {
      cost_residual_[sides_[b].k] -= sides_[b].sign * at_.z[b];
    }
  }

  [[nodiscard]] bool free_row(std::size_t k) const noexcept {
    return !fixed(k) && weights_[k] == 0.0;
  }

  /// `weights` is the sum of z / w for each variable. A row's is inverted by eliminating its s.
  bool factor(std::vector<double> weights) {
    weights_ = weights;
    for (std::size_t k = 0; k < weights.size(); ++k) {
      if (k < lp_.columns ? fixed(k) : free_row(k)) {
        weights[k] = 1.0;
      } else if (k >= lp_.columns) {
        weights[k] = fixed(k) ? 0.0 : 1.0 / weights[k];
      }
    }
    return system_.factor(std::move(weights));
  }

  /// Solves [A -I]'dy - weights dv = h and [A -I] dv = r.
  PathPoint solve_reduced(const std::vector<double>& h, const std::vector<double>& r) {
    std::vector<double> right_side(h.size(), 0.0);
    for (std::size_t j = 0; j < lp_.columns; ++j) right_side[j] = fixed(j) ? 0.0 : h[j];
    for (std::size_t i = 0, k = lp_.columns; i < lp_.rows; ++i, ++k) {
      if (!free_row(k)) right_side[k] = fixed(k) ? r[i] : r[i] - h[k] / weights_[k];
    }
    PathPoint d{
        .v = system_.solve(right_side), .y = std::vector<double>(lp_.rows), .w = {}, .z = {}};
    for (std::size_t i = 0, k = lp_.columns; i < lp_.rows; ++i, ++k) {
      d.y[i] = std::exchange(d.v[k], 0.0);
      if (fixed(k)) continue;
      // Of the two equations that give ds, take the one that does not magnify errors.
      if (weights_[k] > 1.0) {
        d.v[k] = -(d.y[i] + h[k]) / weights_[k];
      } else {
        d.v[k] = -r[i];
        for (const Entry& entry : lp_.entries[i]) d.v[k] += entry.value * d.v[entry.index];
      }
    }
    return d;
  }

  /// The Newton step that meets the linear equations and changes each w z by `change`.
  PathPoint newton_step(const std::vector<double>& change) {
    std::vector<double> h = cost_residual_;
    std::vector<double> excess(sides_.size());
    for (std::size_t b = 0; b < sides_.size(); ++b) {
      const auto [k, sign, bound] = sides_[b];
      excess[b] = at_.w[b] - sign * (at_.v[k] - bound);
      h[k] -= sign * (change[b] + at_.z[b] * excess[b]) / at_.w[b];
    }
    PathPoint d = solve_reduced(h, row_residual_);
    for (std::size_t b = 0; b < sides_.size(); ++b) {
      d.w.push_back(sides_[b].sign * d.v[sides_[b].k] - excess[b]);
      d.z.push_back((change[b] - at_.z[b] * d.w[b]) / at_.w[b]);
    }
    return d;
  }

  const Rescaled& lp_;
  AugmentedSystem system_;
  std::vector<Side> sides_;
  PathPoint at_;
  std::vector<double> weights_, row_residual_, cost_residual_;
};

}  // namespace cfm::detail
