#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <cfm/solvers/sparse/storage.hpp>
#include <cfm/solvers/sparse/tableau.hpp>

namespace cfm::detail::sparse {

/// The dual ratio test, with bound flipping (Fourer, 1994; Koberstein, 2005).
///
/// As the dual step grows, reduced costs reach zero one after another. The dual objective rises
/// at a slope that starts as the leaving variable's violation. Passing a boxed variable's
/// breakpoint flips it to its other bound and takes |alpha| times its range off the slope, so the
/// step goes on while the slope is positive. Breakpoints within the tolerance of each other form
/// a group, from which the largest pivot is taken (Harris, 1973).
class BoundFlipping {
 public:
  struct Breakpoint {
    std::size_t variable;
    double alpha;
    double slack;  // The reduced cost, signed to be positive while dual feasible.

    [[nodiscard]] double size() const noexcept { return std::abs(alpha); }
  };

  struct Settings {
    /// How far a reduced cost may pass zero.
    double tolerance;
    /// The least |alpha| that can be a pivot.
    double least_pivot;
  };

  /// The variable to enter, or none if the dual step has no end. `excess` is the leaving
  /// variable's value less the bound that it violates.
  const Breakpoint* choose(const Tableau& tableau, double excess, const Settings& settings) {
    const double first_step = collect(tableau, excess > 0.0 ? 1.0 : -1.0, settings);
    if (points_.empty()) return nullptr;
    const std::size_t count = shortlist(tableau, std::abs(excess), first_step);
    form_groups(tableau, std::abs(excess), count, first_step, settings.tolerance);
    return pick();
  }

  /// The variables that the last choice passed, which must flip.
  [[nodiscard]] std::span<const Breakpoint> passed() const noexcept {
    return {points_.begin(), passed_};
  }

 private:
  /// Lists the breakpoints, and returns the longest step that passes none by over the tolerance.
  double collect(const Tableau& tableau, double sign, const Settings& settings) {
    points_.reset(tableau.pivot_row.size());
    for (const auto& [j, alpha] : tableau.pivot_row) {
      const double size = sign * alpha * tableau.direction[j];
      points_.push_if(size > settings.least_pivot,
                      {j, alpha, tableau.direction[j] * tableau.reduced_cost[j]});
    }
    if (tableau.has_nonbasic_free) {
      for (const auto& [j, alpha] : tableau.pivot_row) {
        if (tableau.status[j] != BasisStatus::at_zero) continue;
        points_.push_if(std::abs(alpha) > settings.least_pivot, {j, alpha, 0.0});
      }
    }
    double step = infinity;
    for (const Breakpoint& point : points_) shorten(step, point, settings.tolerance);
    return step;
  }

  static void shorten(double& step, const Breakpoint& point, double tolerance) noexcept {
    const double room = (std::max)(0.1 * tolerance, point.slack + tolerance);
    if (room < step * point.size()) step = room / point.size();
  }

  /// Moves the breakpoints in [begin, end) that `step` reaches to the front of that range, takes
  /// them off the slope, and returns where they end.
  std::size_t pass(const Tableau& tableau, std::size_t begin, std::size_t end, double step,
                   double& slope) {
    step *= 1.0 + 1e-12;  // So that rounding cannot leave out the breakpoint that set the step.
    for (std::size_t k = begin; k < end; ++k) {
      const Breakpoint point = points_[k];
      if (point.slack > step * point.size()) continue;
      slope -= point.size() * (tableau.upper[point.variable] - tableau.lower[point.variable]);
      std::swap(points_[k], points_[begin++]);
    }
    return begin;
  }

  /// Finds, in a few passes of growing steps, a set that holds every breakpoint that matters.
  std::size_t shortlist(const Tableau& tableau, double slope, double step) {
    std::size_t count = 0;
    for (; slope > 0.0 && count < points_.size(); step *= 8.0) {
      count = pass(tableau, count, points_.size(), step, slope);
    }
    return count;
  }

  void form_groups(const Tableau& tableau, double slope, std::size_t count, double step,
                   double tolerance) {
    group_ends_.clear();
    for (std::size_t end = 0; slope > 0.0 && end < count;) {
      end = pass(tableau, end, count, step, slope);
      group_ends_.push_back(end);
      step = infinity;
      for (std::size_t k = end; k < count; ++k) shorten(step, points_[k], tolerance);
    }
  }

  /// The largest pivot of the last group whose largest is not much smaller than any other.
  const Breakpoint* pick() {
    double largest = 0.0;
    for (std::size_t k = 0; k < group_ends_.back(); ++k) {
      largest = (std::max)(largest, points_[k].size());
    }
    const double enough = (std::min)(0.1 * largest, 1.0);
    for (std::size_t group = group_ends_.size() - 1;; --group) {
      passed_ = group == 0 ? 0 : group_ends_[group - 1];
      std::size_t best = passed_;
      for (std::size_t k = passed_; k < group_ends_[group]; ++k) {
        if (points_[k].size() > points_[best].size()) best = k;
      }
      if (group == 0 || points_[best].size() >= enough) return &points_[best];
    }
  }

  Buffer<Breakpoint> points_;
  std::vector<std::size_t> group_ends_;
  std::size_t passed_ = 0;
};

}  // namespace cfm::detail::sparse
