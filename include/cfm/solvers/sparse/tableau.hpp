#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <cfm/lp/linear_program.hpp>
#include <cfm/lp/solution.hpp>
#include <cfm/solvers/sparse/forrest_tomlin.hpp>
#include <cfm/solvers/sparse/row_pricer.hpp>
#include <cfm/solvers/sparse/scaled_program.hpp>
#include <cfm/solvers/sparse/steepest_edge.hpp>
#include <cfm/solvers/sparse/storage.hpp>

namespace cfm::detail::sparse {

/// How a run of the dual or the primal simplex ended. Only the driver turns it into a verdict.
enum class Outcome { finished, ray, stopped };

/// A basic variable's value, beside copies of its bounds.
struct BasicValue {
  double value = 0.0;
  double lower = 0.0;
  double upper = 0.0;

  /// How far the value lies outside its bounds; not positive when it is inside.
  [[nodiscard]] double violation() const noexcept {
    return (std::max)(lower - value, value - upper);
  }
};

/// The status wanted if the bounds allow it, and otherwise the nearest that they do.
[[nodiscard]] inline BasisStatus possible_status(BasisStatus wanted, double lower,
                                                 double upper) noexcept {
  if (wanted == BasisStatus::basic) return wanted;
  if (wanted == BasisStatus::at_upper && upper < infinity) return wanted;
  if (lower > -infinity) return BasisStatus::at_lower;
  return upper < infinity ? BasisStatus::at_upper : BasisStatus::at_zero;
}

/// A basis of a scaled program with its primal and dual solutions, and the steps that the dual
/// and the primal simplex share. Vectors go by variable unless they say otherwise.
struct Tableau {
  ScaledProgram program;
  /// The costs and bounds being worked with: the program's, perturbed or shifted.
  std::vector<double> cost, lower, upper;

  std::vector<BasisStatus> status;
  /// The way a nonbasic variable can move: 1 up, -1 down, and 0 if it is basic, fixed or free.
  std::vector<double> direction;
  /// Of nonbasic variables; zero for basic ones.
  std::vector<double> value, reduced_cost;
  /// By position in the basis.
  std::vector<std::size_t> basic;
  std::vector<BasicValue> basic_value;
  /// By row, as of the last compute_duals().
  std::vector<double> duals;

  BasisFactors factors;
  EdgeWeights weights;
  RowPricer pricer;
  /// Whether `factors`, with their updates, are those of `basic`.
  bool factorised = false;
  /// Whether any variable may be nonbasic without a bound.
  bool has_nonbasic_free = false;

  /// The current pivot's row of B^-1, its row of B^-1 M, and its column of B^-1 M.
  Solved inverse_row;
  Nonzeros pivot_row;
  Solved pivot_column;

  /// Takes a program, with the basis of its logical variables.
  void load(const LinearProgram& original) {
    program = ScaledProgram(original);
    basic = program.row_variable;
    status.assign(variables(), BasisStatus::at_lower);
    for (const std::size_t j : basic) status[j] = BasisStatus::basic;
    weights.reset(rows());
    pricer.load(program.columns, rows(), status);
    factorised = false;
  }

  void add_row(const Row& row, std::span<const Entry> entries) {
    const std::vector<Entry> scaled = program.add_row(row, entries);
    basic.push_back(status.size());
    status.push_back(BasisStatus::basic);
    weights.add_position();
    pricer.add_row(scaled, status);
    factorised = false;
  }

  void add_column(const Column& column, std::span<const Entry> entries) {
    const std::size_t j = program.add_column(column, entries);
    status.push_back(BasisStatus::at_lower);
    pricer.add_column(program.columns[j]);
  }

  [[nodiscard]] std::size_t variables() const noexcept { return program.variables(); }
  [[nodiscard]] std::size_t rows() const noexcept { return program.rows(); }
  [[nodiscard]] bool is_basic(std::size_t j) const noexcept {
    return status[j] == BasisStatus::basic;
  }
  [[nodiscard]] bool is_boxed(std::size_t j) const noexcept {
    return upper[j] - lower[j] < infinity;
  }
  [[nodiscard]] bool is_free(std::size_t j) const noexcept {
    return lower[j] == -infinity && upper[j] == infinity;
  }
  [[nodiscard]] bool is_fresh() const noexcept { return factorised && factors.updates() == 0; }

  /// How fast the cost falls as variable j leaves its bound; not positive at an optimum.
  [[nodiscard]] double gain(std::size_t j) const noexcept {
    return status[j] == BasisStatus::at_zero ? std::abs(reduced_cost[j])
                                             : -direction[j] * reduced_cost[j];
  }

  [[nodiscard]] double largest_gain() const noexcept {
    double largest = 0.0;
    for (std::size_t j = 0; j < variables(); ++j) largest = (std::max)(largest, gain(j));
    return largest;
  }

  [[nodiscard]] double largest_violation() const noexcept {
    double largest = 0.0;
    for (const BasicValue& x : basic_value) largest = (std::max)(largest, x.violation());
    return largest;
  }

  /// Makes variable j nonbasic at the bound named, or at one that it has.
  void place(std::size_t j, bool at_upper) noexcept {
    status[j] = possible_status(at_upper ? BasisStatus::at_upper : BasisStatus::at_lower, lower[j],
                                upper[j]);
    if (status[j] == BasisStatus::at_zero) {
      value[j] = direction[j] = 0.0;
      has_nonbasic_free = true;
      return;
    }
    at_upper = status[j] == BasisStatus::at_upper;
    value[j] = at_upper ? upper[j] : lower[j];
    direction[j] = lower[j] == upper[j] ? 0.0 : (at_upper ? -1.0 : 1.0);
  }

  void flip(std::size_t j) noexcept { place(j, status[j] == BasisStatus::at_lower); }

  /// Puts the nonbasic variables on their bounds, after those have changed.
  void place_all() {
    value.assign(variables(), 0.0);
    direction.assign(variables(), 0.0);
    has_nonbasic_free = false;
    for (std::size_t j = 0; j < variables(); ++j) {
      if (!is_basic(j)) place(j, status[j] == BasisStatus::at_upper);
    }
  }

  /// Drops every perturbation and shift.
  void restore() {
    cost = program.cost;
    lower = program.lower;
    upper = program.upper;
    place_all();
  }

  /// Recomputes both solutions from fresh factors.
  void refresh() {
    if (!is_fresh()) factorise();
    compute_values();
    compute_duals();
  }

  /// Factorises the basis. If it is singular, dependent columns give way to logical variables.
  void factorise() {
    for (bool first = true;; first = false) {
      const auto defects = factors.factorise(program.columns, basic);
      if (defects.empty()) break;
      if (factorised || !first) factors.be_more_careful();
      for (const auto& [position, row] : defects) {
        replace(position, program.row_variable[row], false);
        weights.forget(position);
      }
    }
    factorised = true;
  }

  /// Solves B x = -N (the nonbasic values).
  void compute_values() {
    sum_nonbasic_columns();
    basic_value.resize(rows());
    for (std::size_t p = 0; p < rows(); ++p) {
      basic_value[p] = {0.0, lower[basic[p]], upper[basic[p]]};
    }
    add_to_values();
  }

  /// Solves B'y = the basic costs, and prices every nonbasic variable.
  void compute_duals() {
    duals.assign(rows(), 0.0);
    sums_.resize(rows());
    for (std::size_t p = 0; p < rows(); ++p) sums_[p] = cost[basic[p]];
    add_to_duals();
  }

  /// One step of iterative refinement of both solutions: solves for their residuals.
  void refine() {
    sum_nonbasic_columns();
    for (std::size_t p = 0; p < rows(); ++p) {
      add_multiple(sums_, -basic_value[p].value, program.columns[basic[p]]);
    }
    add_to_values();
    for (std::size_t p = 0; p < rows(); ++p) {
      sums_[p] = cost[basic[p]] - dot(program.columns[basic[p]], duals);
    }
    add_to_duals();
  }

  void compute_inverse_row(std::size_t position) { factors.solve_leaving(position, inverse_row); }
  void compute_pivot_row() { pricer.multiply(inverse_row, pivot_row); }
  void compute_pivot_column(std::size_t j) {
    factors.solve_entering(program.columns[j], pivot_column);
  }

  /// Changes the basic values as a solved column's variable rises by `step`.
  void move(const Nonzeros& column, double step) noexcept {
    for (const Entry& entry : column) basic_value[entry.index].value -= step * entry.value;
  }

  /// Brings variable `entering` in at `position`, whose variable leaves at the bound named. The
  /// pivot's row and column must have been computed; `pivot` is where they cross.
  void exchange(std::size_t position, std::size_t entering, double pivot, bool to_upper) {
    const std::size_t leaving = basic[position];
    const double dual_step = reduced_cost[entering] / pivot;
    if (dual_step != 0.0) add_multiple(reduced_cost, -dual_step, pivot_row);
    reduced_cost[entering] = 0.0;
    reduced_cost[leaving] = -dual_step;

    const double entering_value = value[entering];
    replace(position, entering, to_upper);
    const double step = (basic_value[position].value - value[leaving]) / pivot;
    move(pivot_column, step);
    basic_value[position] = {entering_value + step, lower[entering], upper[entering]};

    factors.update(position, pivot);
  }

  /// Carries the dual steepest-edge weights over the exchange that is about to be made.
  void update_weights(std::size_t position, double pivot) {
    weights.update(factors, position, inverse_row, pivot_column, pivot);
  }

  /// Whether a pivot computed from its row and from its column is the same number.
  [[nodiscard]] bool agree(double by_row, double by_column) const noexcept {
    return std::abs(by_row - by_column) < (is_fresh() ? 1e-3 : 1e-7) * std::abs(by_column);
  }

 private:
  void replace(std::size_t position, std::size_t entering, bool to_upper) noexcept {
    const std::size_t leaving = std::exchange(basic[position], entering);
    status[entering] = BasisStatus::basic;
    value[entering] = direction[entering] = 0.0;
    pricer.make_basic(entering, program.columns[entering]);
    place(leaving, to_upper);
    pricer.make_nonbasic(leaving, program.columns[leaving]);
  }

  void sum_nonbasic_columns() {
    sums_.assign(rows(), 0.0);
    for (std::size_t j = 0; j < variables(); ++j) {
      if (value[j] != 0.0) add_multiple(sums_, -value[j], program.columns[j]);
    }
  }

  /// Gathers the sums, scaled up so that a solve drops nothing that matters, and returns the
  /// factor that undoes this.
  double gather_sums() {
    constexpr double magnification = 0x1p40;
    gathered_.reset(rows());
    for (std::size_t i = 0; i < rows(); ++i) {
      gathered_.push_if(sums_[i] != 0.0, {i, magnification * sums_[i]});
    }
    return 1.0 / magnification;
  }

  void add_to_values() {
    const double factor = gather_sums();
    factors.solve(gathered_, solved_);
    move(solved_, -factor);
  }

  void add_to_duals() {
    const double factor = gather_sums();
    factors.solve_transposed(gathered_, solved_);
    add_multiple(duals, factor, solved_);
    reduced_cost.resize(variables());
    for (std::size_t j = 0; j < variables(); ++j) {
      reduced_cost[j] = is_basic(j) ? 0.0 : cost[j] - dot(program.columns[j], duals);
    }
  }

  std::vector<double> sums_;
  Nonzeros gathered_;
  Solved solved_;
};

}  // namespace cfm::detail::sparse
