#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <cfm/lp/solution.hpp>
#include <cfm/solvers/sparse/storage.hpp>

namespace cfm::detail::sparse {

/// A basis with its dual solution, by the variables and rows of a scaled program.
struct DualPoint {
  std::vector<BasisStatus> status;
  std::vector<double> reduced_cost;
  std::vector<double> duals;
};

/// A record of the presolve's reductions, which carries an optimal basis of the reduced program
/// back to one of the whole (Andersen and Andersen, 1995). Each row that returns brings one basic
/// variable; the duals decide which. No values are kept: factorising the basis gives them.
class Postsolve {
 public:
  enum class Kind { fixed, substituted, forcing_row };

  /// Which bounds a doubleton's other variable took over from the one substituted.
  struct Transfer {
    std::size_t variable = none;
    /// The substituted variable's coefficient over the other's.
    double ratio = 0.0;
    bool lower = false;
    bool upper = false;
  };

  struct Step {
    Kind kind;
    std::size_t variable = none;
    std::size_t row = none;
    /// The variable's cost at the time.
    double cost = 0.0;
    /// Where a variable was fixed, or `basic` if its bounds were equal. For a forcing row, where
    /// the variables with positive coefficients were.
    BasisStatus side = BasisStatus::basic;
    Transfer transfer{};
  };

  /// `line` is the variable's column at the time, or the forcing row.
  void record(const Step& step, std::span<const Entry> line) {
    steps_.push_back(step);
    lines_.add_line(line);
  }

  [[nodiscard]] std::size_t size() const noexcept { return steps_.size(); }

  /// Undoes every reduction. What they removed must start as nonbasic, with zero duals.
  void undo(DualPoint& point) const {
    for (std::size_t k = steps_.size(); k-- > 0;) {
      const Step& step = steps_[k];
      if (step.kind == Kind::fixed) undo_fixing(step, lines_[k], point);
      if (step.kind == Kind::substituted) undo_substitution(step, lines_[k], point);
      if (step.kind == Kind::forcing_row) undo_forcing(step, lines_[k], point);
    }
  }

 private:
  static BasisStatus side(bool upper) noexcept {
    return upper ? BasisStatus::at_upper : BasisStatus::at_lower;
  }

  static void undo_fixing(const Step& step, std::span<const Entry> column, DualPoint& point) {
    const std::size_t j = step.variable;
    if (point.status[j] == BasisStatus::basic) return;  // The logical of a row left without one.
    point.reduced_cost[j] = step.cost - dot(column, point.duals);
    point.status[j] = step.side == BasisStatus::basic ? side(point.reduced_cost[j] < 0) : step.side;
  }

  /// The variable is basic, unless its partner rests on a bound that was really the variable's.
  static void undo_substitution(const Step& step, std::span<const Entry> column, DualPoint& point) {
    const std::size_t j = step.variable;
    const auto& [other, ratio, took_lower, took_upper] = step.transfer;
    point.status[j] = BasisStatus::basic;
    if (other != none) {
      const bool at_upper = point.status[other] == BasisStatus::at_upper;
      if (at_upper ? took_upper : took_lower && point.status[other] == BasisStatus::at_lower) {
        point.status[j] = side(at_upper == (ratio < 0.0));
        point.reduced_cost[j] = -ratio * point.reduced_cost[other];
        point.status[other] = BasisStatus::basic;
        point.reduced_cost[other] = 0.0;
      }
    }
    point.duals[step.row] =
        (step.cost - point.reduced_cost[j] - dot(column, point.duals)) / value_at(column, step.row);
  }

  /// The row's dual is the extreme ratio of reduced cost to coefficient, which gives every one of
  /// its variables the right sign; the variable that sets it is basic.
  static void undo_forcing(const Step& step, std::span<const Entry> row, DualPoint& point) {
    const double sign = step.side == BasisStatus::at_lower ? 1.0 : -1.0;
    std::size_t chosen = none;
    double dual = 0.0;
    for (const auto& [j, a] : row) {
      const double ratio = point.reduced_cost[j] / a;
      if (chosen != none && sign * ratio >= sign * dual) continue;
      chosen = j;
      dual = ratio;
    }
    add_multiple(point.reduced_cost, -dual, row);
    point.duals[step.row] = dual;
    point.status[chosen] = BasisStatus::basic;
  }

  std::vector<Step> steps_;
  Matrix lines_;
};

}  // namespace cfm::detail::sparse
