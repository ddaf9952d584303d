#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include <cfm/lp/limit_watch.hpp>
#include <cfm/lp/solver.hpp>
#include <cfm/solvers/dense_simplex.hpp>
#include <cfm/solvers/sparse_simplex.hpp>

namespace cfm {

/// The solver used when none is named. solve() takes the dense simplex for a program of up to
/// 400 cells (rows times columns) and the sparse one otherwise; resolve() takes the sparse one.
/// If one ends `imprecise` the other tries, the dense one up to 250,000 cells.
class DefaultSolver {
 public:
  /// Loads the program and solves it.
  Solution solve(const LinearProgram& program) {
    load(program);
    return solve_with_either(cells() <= dense_first_cells);
  }

  /// Replaces the program and forgets the basis.
  void load(const LinearProgram& program) {
    sparse_.load(program);
    rows_ = program.rows().size();
    columns_ = program.columns().size();
    dense_.load(dense_fits() ? program : LinearProgram());
  }

  /// Adds a constraint, which enters the basis, and returns its index.
  std::size_t add_row(const Row& row, std::span<const Entry> entries) {
    sparse_.add_row(row, entries);
    if (dense_fits()) dense_.add_row(row, entries);
    return rows_++;
  }

  /// Adds a variable, which stays out of the basis, and returns its index.
  std::size_t add_column(const Column& column, std::span<const Entry> entries) {
    sparse_.add_column(column, entries);
    if (dense_fits()) dense_.add_column(column, entries);
    return columns_++;
  }

  /// Changes the bounds of row i.
  void set_row_bounds(std::size_t i, double lower, double upper) {
    sparse_.set_row_bounds(i, lower, upper);
    if (dense_fits()) dense_.set_row_bounds(i, lower, upper);
  }

  /// Changes the bounds of column j.
  void set_column_bounds(std::size_t j, double lower, double upper) {
    sparse_.set_column_bounds(j, lower, upper);
    if (dense_fits()) dense_.set_column_bounds(j, lower, upper);
  }

  /// Hints at where the next resolve() should start.
  void set_basis(const Basis& basis) { sparse_.set_basis(basis); }
  /// The last basis.
  [[nodiscard]] Basis basis() const { return sparse_.basis(); }
  /// Solves the program as edited, from the last basis. Every verdict has passed check().
  Solution resolve() { return solve_with_either(false); }
  /// Sets the limits of each later solve.
  void set_limits(const Limits& limits) { limits_ = limits; }

 private:
  static constexpr std::uint64_t dense_first_cells = 400;
  static constexpr std::uint64_t most_dense_cells = 250'000;

  [[nodiscard]] std::uint64_t cells() const noexcept { return std::uint64_t{rows_} * columns_; }
  /// While this holds, the dense simplex has the program too. Programs only grow.
  [[nodiscard]] bool dense_fits() const noexcept { return cells() <= most_dense_cells; }

  Solution solve_with_either(bool dense_first) {
    detail::LimitWatch watch(limits_);
    Solution solution = dense_first ? solve_dense(watch) : solve_sparse(watch);
    if (solution.status == Status::imprecise && dense_fits()) {
      solution = dense_first ? solve_sparse(watch) : solve_dense(watch);
    }
    solution.iterations = watch.iterations();
    return solution;
  }

  Solution solve_sparse(detail::LimitWatch& watch) {
    sparse_.set_limits(watch.remaining());
    Solution solution = sparse_.resolve();
    watch.count(solution.iterations);
    return solution;
  }

  Solution solve_dense(detail::LimitWatch& watch) {
    dense_.set_limits(watch.remaining());
    Solution solution = dense_.resolve();
    watch.count(solution.iterations);
    if (solution.status != Status::imprecise) sparse_.set_basis(dense_.basis());
    return solution;
  }

  SparseSimplex sparse_;
  DenseSimplex dense_;
  Limits limits_;
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
};
static_assert(WarmStartSolver<DefaultSolver> && LimitedSolver<DefaultSolver>);

}  // namespace cfm
