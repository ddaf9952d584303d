#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <cfm/lp/linear_program.hpp>
#include <cfm/lp/solution.hpp>
#include <cfm/solvers/sparse/postsolve.hpp>
#include <cfm/solvers/sparse/scaled_program.hpp>
#include <cfm/solvers/sparse/shrinking_matrix.hpp>
#include <cfm/solvers/sparse/storage.hpp>

namespace cfm::detail::sparse {

/// Removes rows and columns that need no simplex (Andersen and Andersen, 1995).
///
/// With its logical variable every row is an equation, so four reductions cover the usual list:
/// - fixing a variable whose bounds meet, or that is dominated;
/// - a forcing row, which can hold only with all its variables at a bound;
/// - substituting through a doubleton, which includes a row with one entry;
/// - substituting a variable whose bounds the rows imply, which includes a redundant row.
///
/// The presolve gives no verdicts. What looks infeasible or unbounded it leaves alone, and all it
/// hands back is a basis, so an error here can cost pivots but cannot change an answer.
class Presolve {
 public:
  explicit Presolve(const ScaledProgram& program)
      : program_(program),
        matrix_(program.columns, program.rows()),
        cost_(program.cost),
        lower_(program.lower),
        upper_(program.upper),
        rows_(program.rows()) {
    for (std::size_t j = 0; j < cost_.size(); ++j) most_work_ += 200 * program.columns[j].size();
    for (int pass = 0; pass < most_passes; ++pass) {
      const std::size_t before = postsolve_.size();
      sweep(pass > 0);
      if (pass > 0 && 200 * (postsolve_.size() - before) <= cost_.size() - before) break;
    }
    for (std::size_t j = 0; j < cost_.size(); ++j) fix_if_bounds_meet(j);
  }

  /// What is left, as a program to minimise.
  [[nodiscard]] LinearProgram reduced() {
    LinearProgram result;
    std::vector<std::size_t> column(cost_.size(), none);
    std::vector<bool> is_slack(cost_.size());
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      is_slack[program_.row_variable[i]] = matrix_.has_row(i);
    }
    for (std::size_t j = 0; j < cost_.size(); ++j) {
      if (!matrix_.has_column(j) || is_slack[j]) continue;
      column[j] = result.add_column({.cost = cost_[j], .lower = lower_[j], .upper = upper_[j]});
      kept_columns_.push_back(j);
    }
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (!matrix_.has_row(i)) continue;
      line_.clear();
      for (const auto& [j, a] : matrix_.row(i)) {
        if (column[j] != none) line_.push_back({column[j], a});
      }
      const std::size_t slack = program_.row_variable[i];
      Row row{.lower = rows_[i].right, .upper = rows_[i].right};
      if (matrix_.has_column(slack)) {
        row.lower += lower_[slack];
        row.upper += upper_[slack];
      }
      result.add_row(row, line_);
      kept_rows_.push_back(i);
    }
    return result;
  }

  /// The status of every variable, from a basis of reduced() and, if it is optimal, its solution.
  [[nodiscard]] std::vector<BasisStatus> expand(const Basis& basis,
                                                const Solution& solution) const {
    DualPoint point{std::vector(cost_.size(), BasisStatus::at_lower),
                    std::vector<double>(cost_.size()), std::vector<double>(rows_.size())};
    const bool optimal = solution.status == Status::optimal;
    for (std::size_t k = 0; k < kept_columns_.size(); ++k) {
      point.status[kept_columns_[k]] = basis.columns[k];
      if (optimal) point.reduced_cost[kept_columns_[k]] = solution.reduced_costs[k];
    }
    for (const std::size_t i : empty_rows_) {
      point.status[program_.row_variable[i]] = BasisStatus::basic;
    }
    for (std::size_t k = 0; k < kept_rows_.size(); ++k) {
      const std::size_t slack = program_.row_variable[kept_rows_[k]];
      point.status[slack] = basis.rows[k];
      if (optimal) point.reduced_cost[slack] = point.duals[kept_rows_[k]] = solution.duals[k];
    }
    postsolve_.undo(point);
    return std::move(point.status);
  }

 private:
  static constexpr int most_passes = 12;
  static constexpr std::size_t longest_substituted = 6;
  static constexpr double tolerance = 1e-11;
  /// Substitution multiplies no coefficient by more than this.
  static constexpr double most_growth = 100.0;
  /// A variable is not fixed at a bound beyond this, which would swamp the right-hand sides.
  static constexpr double largest_value = 1e9;

  struct Interval {
    double lower;
    double upper;
  };

  /// One end of the range of a sum, some of whose terms may be infinite.
  struct Reach {
    double finite = 0.0;
    int infinite = 0;

    void add(double term) noexcept {
      const bool counts = std::abs(term) < largest_value;
      finite += counts ? term : 0.0;
      infinite += counts ? 0 : 1;
    }
    /// The sum of the other terms, or `unbounded`.
    [[nodiscard]] double without(double term, double unbounded) const noexcept {
      if (std::abs(term) < largest_value) return infinite == 0 ? finite - term : unbounded;
      return infinite == 1 ? finite : unbounded;
    }
  };

  struct Equation {
    double right = 0.0;
    /// The range of the left side less the right. Fixing a variable leaves it valid, if wide.
    Reach least, most;
    bool measured = false;
    /// Column singletons that can raise, and lower, the left side without limit.
    Entry raiser{none, 0.0}, lowerer{none, 0.0};
  };

  void sweep(bool substitute_freely) {
    for (std::size_t j = 0; j < cost_.size(); ++j) fix_if_bounds_meet(j);
    for (std::size_t i = 0; i < rows_.size() && matrix_.work() < most_work_; ++i) {
      if (matrix_.has_row(i)) reduce_row(i);
    }
    // Backwards, so that logicals come first and redundant rows go before they can be used.
    for (std::size_t j = cost_.size(); j-- > 0 && matrix_.work() < most_work_;) {
      if (!matrix_.has_column(j) || fix_if_dominated(j)) continue;
      const std::size_t length = matrix_.column(j).size();
      if (length == 1) note_singleton(j);
      if (length == 1 || (substitute_freely && length <= longest_substituted))
        substitute_if_free(j);
    }
  }

  /// The range of a * z_j.
  [[nodiscard]] Interval term(std::size_t j, double a) const noexcept {
    return a > 0.0 ? Interval{a * lower_[j], a * upper_[j]}
                   : Interval{a * upper_[j], a * lower_[j]};
  }

  void measure(std::size_t i) {
    Equation& row = rows_[i];
    row.least = row.most = {-row.right, 0};
    for (const auto& [j, a] : matrix_.row(i)) {
      const Interval range = term(j, a);
      row.least.add(range.lower);
      row.most.add(range.upper);
    }
    row.measured = true;
  }

  /// The bounds that a measured row puts on one of its variables.
  [[nodiscard]] Interval implied(std::size_t i, std::size_t j, double a) const noexcept {
    const Interval own = term(j, a);
    const double from_least = -rows_[i].least.without(own.lower, -infinity) / a;
    const double from_most = -rows_[i].most.without(own.upper, infinity) / a;
    return a > 0.0 ? Interval{from_most, from_least} : Interval{from_least, from_most};
  }

  void fix(std::size_t j, BasisStatus side) {
    const double value = side == BasisStatus::at_upper ? upper_[j] : lower_[j];
    const auto column = matrix_.column(j);
    postsolve_.record(
        {.kind = Postsolve::Kind::fixed, .variable = j, .cost = cost_[j], .side = side}, column);
    for (const auto& [i, a] : column) rows_[i].right -= a * value;
    matrix_.remove_column(j);
  }

  void fix_if_bounds_meet(std::size_t j) {
    if (matrix_.has_column(j) && upper_[j] - lower_[j] <= tolerance) fix(j, BasisStatus::basic);
  }

  void reduce_row(std::size_t i) {
    measure(i);
    const Equation& row = rows_[i];
    const std::size_t length = matrix_.row(i).size();
    const auto tight = [](const Reach& end) {
      return end.infinite == 0 && std::abs(end.finite) <= tolerance;
    };
    if (length == 0) {
      if (!tight(row.least)) return;
      empty_rows_.push_back(i);
      matrix_.remove_row(i);
    } else if (tight(row.least) || tight(row.most)) {
      force(i, tight(row.least) ? BasisStatus::at_lower : BasisStatus::at_upper);
    } else if (length <= 2) {
      reduce_short_row(i);
    }
  }

  void force(std::size_t i, BasisStatus side) {
    line_.assign(matrix_.row(i).begin(), matrix_.row(i).end());
    postsolve_.record({.kind = Postsolve::Kind::forcing_row, .row = i, .side = side}, line_);
    matrix_.remove_row(i);
    for (const auto& [j, a] : line_) {
      fix(j, (a > 0.0) == (side == BasisStatus::at_lower) ? BasisStatus::at_lower
                                                          : BasisStatus::at_upper);
    }
  }

  /// A row with one entry settles its variable. In one with two, the variable with the shorter
  /// column hands its bounds to the other and is substituted.
  void reduce_short_row(std::size_t i) {
    Entry gone = matrix_.row(i).front();
    Entry kept = matrix_.row(i).back();
    if (matrix_.column(gone.index).size() > matrix_.column(kept.index).size())
      std::swap(gone, kept);
    if (most_growth * std::abs(gone.value) < std::abs(kept.value)) std::swap(gone, kept);
    const std::size_t k = kept.index;
    const Interval range = implied(i, k, kept.value);
    if (range.lower > upper_[k] + tolerance || range.upper < lower_[k] - tolerance) return;
    if (gone.index == k) {
      substitute(i, k, {});
      return;
    }
    // implied() takes a very large bound for none, and such a bound must not be lost.
    const Interval own = term(gone.index, gone.value);
    for (const double end : {own.lower, own.upper}) {
      if (std::isfinite(end) && std::abs(end) >= largest_value) return;
    }
    const Postsolve::Transfer transfer{k, gone.value / kept.value, range.lower > lower_[k],
                                       range.upper < upper_[k]};
    lower_[k] = std::clamp(range.lower, lower_[k], upper_[k]);
    upper_[k] = std::clamp(range.upper, lower_[k], upper_[k]);
    for (const Entry& entry : matrix_.column(k)) rows_[entry.index].measured = false;
    substitute(i, gone.index, transfer);
    fix_if_bounds_meet(k);
  }

  /// Uses row i to clear variable j from the other rows and the costs, and removes both.
  void substitute(std::size_t i, std::size_t j, const Postsolve::Transfer& transfer) {
    line_.assign(matrix_.row(i).begin(), matrix_.row(i).end());
    column_.assign(matrix_.column(j).begin(), matrix_.column(j).end());
    postsolve_.record({Postsolve::Kind::substituted, j, i, cost_[j], BasisStatus::basic, transfer},
                      column_);
    matrix_.remove_row(i);
    matrix_.remove_column(j);
    const double pivot = value_at(column_, i);
    const double price = cost_[j] / pivot;
    for (const auto& [k, a] : line_) {
      cost_[k] -= price * a;
      if (std::abs(cost_[k]) <= 1e-13 * std::abs(price * a)) cost_[k] = 0.0;
    }
    for (const auto& [other, value] : column_) {
      if (other == i) continue;
      const double factor = value / pivot;
      rows_[other].right -= factor * rows_[i].right;
      rows_[other].measured = false;
      for (const auto& [k, a] : line_) {
        if (k != j) matrix_.add(other, k, -factor * a);
      }
    }
  }

  [[nodiscard]] bool is_implied_free(std::size_t j) {
    bool lower = lower_[j] == -infinity;
    bool upper = upper_[j] == infinity;
    for (const auto& [i, a] : matrix_.column(j)) {
      if (!rows_[i].measured) continue;
      const Interval range = implied(i, j, a);
      lower = lower || range.lower >= lower_[j] - tolerance;
      upper = upper || range.upper <= upper_[j] + tolerance;
    }
    return lower && upper;
  }

  /// Substitutes through the shortest row that is stable and adds no more entries than it removes.
  void substitute_if_free(std::size_t j) {
    if (!is_implied_free(j)) return;
    const auto column = matrix_.column(j);
    std::size_t best = none;
    std::size_t shortest = none;
    for (const auto& [i, a] : column) {
      const auto row = matrix_.row(i);
      if (row.size() >= shortest) continue;
      if ((row.size() - 1) * (column.size() - 1) > row.size() + column.size() - 1) continue;
      const auto too_large = [least = most_growth * std::abs(a)](const Entry& entry) {
        return std::abs(entry.value) > least;
      };
      if (std::any_of(row.begin(), row.end(), too_large)) continue;
      best = i;
      shortest = row.size();
    }
    if (best != none) substitute(best, j, {});
  }

  void note_singleton(std::size_t j) {
    const auto [i, a] = matrix_.column(j).front();
    if (!can_absorb(rows_[i].raiser, 1.0) && can_absorb({j, a}, 1.0)) rows_[i].raiser = {j, a};
    if (!can_absorb(rows_[i].lowerer, -1.0) && can_absorb({j, a}, -1.0)) rows_[i].lowerer = {j, a};
  }

  /// Whether a singleton is still there and can move its row in this direction without limit.
  [[nodiscard]] bool can_absorb(const Entry& singleton, double direction) const noexcept {
    return singleton.index != none && matrix_.has_column(singleton.index) &&
           term(singleton.index, direction * singleton.value).upper == infinity;
  }

  /// Whether moving variable j this way, with singletons keeping its rows met, never costs more.
  [[nodiscard]] bool is_free_move(std::size_t j, double direction) {
    double change = direction * cost_[j];
    for (const auto& [i, a] : matrix_.column(j)) {
      const double needed = -direction * a;
      const Entry& singleton = needed > 0.0 ? rows_[i].raiser : rows_[i].lowerer;
      if (singleton.index == j || !can_absorb(singleton, needed)) return false;
      change += cost_[singleton.index] * needed / singleton.value;
    }
    return change <= 0.0;
  }

  bool fix_if_dominated(std::size_t j) {
    if (std::abs(lower_[j]) < largest_value && is_free_move(j, -1.0)) {
      fix(j, BasisStatus::at_lower);
    } else if (std::abs(upper_[j]) < largest_value && is_free_move(j, 1.0)) {
      fix(j, BasisStatus::at_upper);
    }
    return !matrix_.has_column(j);
  }

  const ScaledProgram& program_;
  ShrinkingMatrix matrix_;
  std::vector<double> cost_, lower_, upper_;
  std::vector<Equation> rows_;
  Postsolve postsolve_;
  std::vector<std::size_t> kept_columns_, kept_rows_, empty_rows_;
  std::vector<Entry> line_, column_;
  std::size_t most_work_ = 100'000;
};

}  // namespace cfm::detail::sparse
