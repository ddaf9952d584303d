#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/core/limits.hpp>
#include <cfm/lp/check.hpp>
#include <cfm/lp/evaluate.hpp>
#include <cfm/lp/linear_program.hpp>
#include <cfm/lp/solution.hpp>
#include <cfm/lp/solver.hpp>
#include <cfm/solvers/sparse/driver.hpp>
#include <cfm/solvers/whole_numbers.hpp>

namespace cfm {

/// Settings of SparseSimplex. Time, iterations and cancellation go through set_limits().
struct SimplexOptions {
  /// The aim for rows and bounds, in the sense of Tolerances::feasibility.
  double feasibility_tolerance = 1e-9;
  /// The aim for reduced costs and the duality gap, in the sense of Tolerances::optimality.
  double optimality_tolerance = 1e-9;
  /// Whether solve() first removes the rows and columns that it can. resolve() never does.
  bool presolve = true;
};

/// A sparse dual simplex solver that restarts from its last basis after edits.
///
/// Every verdict comes from fresh factors and has passed check() on the program as it was given:
/// at the tolerances in the options or, where rounding puts those out of reach, at check()'s
/// defaults. Otherwise the status is `imprecise`. Whole-number columns are refused; cfm::solve()
/// takes them. The same calls give the same pivots on every run.
class SparseSimplex {
 public:
  /// A solver that holds an empty program.
  explicit SparseSimplex(SimplexOptions options = {}) : options_(options) {
    detail::require_probability("cfm::SimplexOptions", "feasibility_tolerance",
                                options.feasibility_tolerance);
    detail::require_probability("cfm::SimplexOptions", "optimality_tolerance",
                                options.optimality_tolerance);
  }

  /// Loads a program and solves it from the start.
  Solution solve(const LinearProgram& program) {
    load(program);
    return run(options_.presolve);
  }

  /// Replaces the program and forgets the basis.
  void load(const LinearProgram& program) {
    if (program.has_integers()) detail::refuse_whole_numbers();
    program_ = program;
    scale();
    cold_ = true;
  }

  /// Adds a constraint, whose activity joins the basis, and returns its index.
  std::size_t add_row(const Row& row, std::span<const Entry> entries = {}) {
    const std::size_t i = program_.add_row(row, entries);
    tableau_.add_row(row, program_.entries(i));
    return i;
  }

  /// Adds a variable, outside the basis, and returns its index.
  std::size_t add_column(const Column& column, std::span<const Entry> entries = {}) {
    if (column.integer) detail::refuse_whole_numbers();
    const std::size_t j = program_.add_column(column, entries);
    tableau_.add_column(column, stored_entries(j, entries));
    return j;
  }

  /// Changes the bounds of row i.
  void set_row_bounds(std::size_t i, double lower, double upper) {
    program_.set_row_bounds(i, lower, upper);
    tableau_.program.set_bounds(tableau_.program.row_variable[i], lower, upper);
  }

  /// Changes the bounds of column j.
  void set_column_bounds(std::size_t j, double lower, double upper) {
    program_.set_column_bounds(j, lower, upper);
    tableau_.program.set_bounds(tableau_.program.column_variable[j], lower, upper);
  }

  /// Sets where the next resolve() starts. The basis must have the program's size; if it is
  /// singular, or has too many or too few basic entries, it is repaired.
  void set_basis(const Basis& basis) {
    if (basis.columns.size() != program_.columns().size() ||
        basis.rows.size() != program_.rows().size()) {
      detail::refuse("cfm::SparseSimplex: the basis has ", basis.columns.size(), " columns and ",
                     basis.rows.size(), " rows; it must have ", program_.columns().size(), " and ",
                     program_.rows().size());
    }
    detail::sparse::adopt_basis(tableau_, basis);
    cold_ = false;
  }

  /// The basis at which the last solve ended, with any edits since.
  [[nodiscard]] Basis basis() const { return detail::sparse::current_basis(tableau_); }

  /// Solves the program as edited, from the current basis. After a limit, it carries on.
  Solution resolve() { return run(false); }

  /// Sets the limits of each later solve.
  void set_limits(const Limits& limits) { limits_ = limits; }

 private:
  static constexpr std::size_t growth_before_rescaling = 8;

  Solution run(bool presolve) {
    detail::sparse::PivotBudget budget(limits_, tableau_.variables());
    if (detail::has_crossed_bounds(program_)) return {.status = Status::infeasible};
    if (program_.nonzeros() > growth_before_rescaling * scaled_nonzeros_) rescale();
    const Tolerances wanted{.feasibility = options_.feasibility_tolerance,
                            .optimality = options_.optimality_tolerance};
    if (presolve && detail::sparse::start_from_presolved(tableau_, budget, wanted)) cold_ = false;
    Solution solution =
        detail::sparse::Driver(program_, tableau_, budget, wanted).run(std::exchange(cold_, false));
    solution.iterations = budget.pivots();
    return solution;
  }

  void scale() {
    tableau_.load(program_);
    scaled_nonzeros_ = program_.nonzeros();
  }

  /// Scales afresh a program that edits have changed beyond recognition.
  void rescale() {
    const Basis kept = basis();
    scale();
    detail::sparse::adopt_basis(tableau_, kept);
  }

  /// The last column's entries as the program stored them: merged, and without zeros.
  [[nodiscard]] std::vector<Entry> stored_entries(std::size_t j,
                                                  std::span<const Entry> given) const {
    std::vector<Entry> stored;
    std::vector<bool> seen(given.empty() ? 0 : program_.rows().size());
    for (const Entry& entry : given) {
      const auto row = program_.entries(entry.index);
      if (seen[entry.index] || row.empty() || row.back().index != j) continue;
      seen[entry.index] = true;
      stored.push_back({entry.index, row.back().value});
    }
    return stored;
  }

  SimplexOptions options_;
  Limits limits_;
  LinearProgram program_;
  detail::sparse::Tableau tableau_;
  std::size_t scaled_nonzeros_ = 0;
  bool cold_ = true;
};
static_assert(WarmStartSolver<SparseSimplex> && LimitedSolver<SparseSimplex>);

}  // namespace cfm
