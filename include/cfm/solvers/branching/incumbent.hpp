#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include <cfm/lp/check.hpp>
#include <cfm/lp/evaluate.hpp>
#include <cfm/solvers/whole_numbers.hpp>

namespace cfm::detail {

/// The best whole solution so far, and what it rules out. Objectives here are minimised and have
/// no offset.
class Incumbent {
 public:
  Incumbent(const LinearProgram& program, double relative_gap)
      : program_(program), relative_gap_(relative_gap), spacing_(objective_spacing(program)) {}

  /// Keeps these values, made exactly whole, if they are feasible and the best yet.
  void offer(std::vector<double> values) {
    values = rounded_values(program_, std::move(values));
    const SizedSum cost = cost_sum(program_, values);
    const double objective = minimizing_sign(program_) * cost.value;
    if (objective >= objective_ || !is_feasible(program_, values)) return;
    values_ = std::move(values);
    objective_ = objective;
    const double rounding_error = 1e-11 * (std::max)(cost.size, cost.largest_coefficient);
    cutoff_ = objective -
              (std::max)(relative_gap_ * std::abs(cost.value + program_.offset()), rounding_error);
  }

  /// Whether a part of the search with this bound may hold a solution better by over the gap.
  [[nodiscard]] bool worth_searching(double bound) const noexcept {
    return attainable(bound) < cutoff_;
  }

  /// A bound, raised to the next objective that whole numbers can give.
  [[nodiscard]] double attainable(double bound) const noexcept {
    if (spacing_ == 0.0 || std::isinf(bound)) return bound;
    const double error = 1e-6 + 1e-9 * std::abs(bound);
    return (std::max)(bound, spacing_ * std::ceil((bound - error) / spacing_));
  }

  [[nodiscard]] const std::vector<double>& values() const noexcept { return values_; }
  /// Infinity while there is no solution.
  [[nodiscard]] double objective() const noexcept { return objective_; }
  /// Bounds from here up are not worth searching.
  [[nodiscard]] double cutoff() const noexcept { return cutoff_; }

 private:
  /// A number of which every whole solution's objective is a multiple, or 0 if none is known.
  static double objective_spacing(const LinearProgram& program) {
    std::int64_t divisor = 0;
    for (const Column& column : program.columns()) {
      if (column.cost == 0.0) continue;
      const bool whole = column.cost == std::round(column.cost) && std::abs(column.cost) < 1e15;
      if (!column.integer || !whole) return 0.0;
      divisor = std::gcd(divisor, static_cast<std::int64_t>(column.cost));
    }
    return static_cast<double>(divisor);
  }

  const LinearProgram& program_;
  double relative_gap_;
  double spacing_;
  std::vector<double> values_;
  double objective_ = infinity;
  double cutoff_ = infinity;
};

}  // namespace cfm::detail
