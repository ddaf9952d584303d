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
/// If one ends `imprecise` the other tries, the dense one up to 250,000 cells. For whole numbers,
/// pass it to cfm::solve().
class DefaultSolver {
 public:
  /// Loads the program and solves it.
  Solution solve(const LinearProgram& program) {
    detail::LimitWatch watch(limits_);
    if (cells_of(program) > dense_first_cells) {
      keep_for_dense(program);
      sparse_.set_limits(limits_);
      return or_dense(counted(sparse_.solve(program), watch), watch);
    }
    load(program);
    Solution solution = solve_dense(watch);
    return solution.status == Status::imprecise ? solve_sparse(watch) : solution;
  }

  /// Replaces the program and forgets the basis.
  void load(const LinearProgram& program) {
    keep_for_dense(program);
    sparse_.load(program);
  }

  /// Adds a constraint, which enters the basis, and returns its index.
  std::size_t add_row(const Row& row, std::span<const Entry> entries) {
    sparse_.add_row(row, entries);
    if (dense_fits()) dense_.add_row(row, entries);
    return rows_++;
  }

  /// Adds a variable, which stays out of the basis, and returns its index.
  std::size_t add_column(const Column& column, std::span<const Entry> entries) {
    if (column.integer) detail::refuse_whole_numbers();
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
  Solution resolve() {
    detail::LimitWatch watch(limits_);
    return or_dense(solve_sparse(watch), watch);
  }
  /// Sets the limits of each later solve.
  void set_limits(const Limits& limits) { limits_ = limits; }

 private:
  static constexpr std::uint64_t dense_first_cells = 400;
  static constexpr std::uint64_t most_dense_cells = 250'000;

  static std::uint64_t cells_of(const LinearProgram& program) noexcept {
    return std::uint64_t{program.rows().size()} * program.columns().size();
  }

  /// While this holds, the dense simplex has the program too. Programs only grow.
  [[nodiscard]] bool dense_fits() const noexcept {
    return std::uint64_t{rows_} * columns_ <= most_dense_cells;
  }

  void keep_for_dense(const LinearProgram& program) {
    if (program.has_integers()) detail::refuse_whole_numbers();
    rows_ = program.rows().size();
    columns_ = program.columns().size();
    dense_.load(dense_fits() ? program : LinearProgram());
  }

  /// The solution, with the iterations of every try so far.
  static Solution counted(Solution solution, detail::LimitWatch& watch) {
    watch.count(solution.iterations);
    solution.iterations = watch.iterations();
    return solution;
  }

  Solution or_dense(Solution sparse_answer, detail::LimitWatch& watch) {
    if (sparse_answer.status == Status::imprecise && dense_fits()) return solve_dense(watch);
    return sparse_answer;
  }

  Solution solve_sparse(detail::LimitWatch& watch) {
    sparse_.set_limits(watch.remaining());
    return counted(sparse_.resolve(), watch);
  }

  Solution solve_dense(detail::LimitWatch& watch) {
    dense_.set_limits(watch.remaining());
    Solution solution = counted(dense_.resolve(), watch);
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
