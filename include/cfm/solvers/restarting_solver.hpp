#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>

#include <cfm/lp/check.hpp>
#include <cfm/lp/evaluate.hpp>
#include <cfm/lp/limit_watch.hpp>
#include <cfm/lp/linear_program.hpp>
#include <cfm/lp/solution.hpp>
#include <cfm/lp/solve_options.hpp>
#include <cfm/solvers/certificates.hpp>
#include <cfm/solvers/whole_numbers.hpp>

namespace cfm::detail {

/// Which way to solve. `fallback` follows an answer that failed its check, and starts cold.
enum class Approach { usual, fallback };

/// One unchecked try at a program with rows, columns, no whole numbers and no crossed bounds. It
/// starts from the basis unless that is empty, leaves its last one there, and counts its
/// iterations on the watch.
using Attempt = Solution (*)(const LinearProgram&, Approach, Basis&, LimitWatch&);

/// An unchecked search for whole numbers; see solve_whole_numbers().
using IntegerSearch = Solution (*)(const LinearProgram&, const SolveOptions&, LimitWatch&);

/// Outside solvers take a number of this magnitude for infinity, or stop the process on it.
inline constexpr double largest_ordinary_number = 1e20;

[[nodiscard]] inline bool has_ordinary_numbers(const LinearProgram& program) {
  constexpr double top = largest_ordinary_number;
  for (const Column& column : program.columns()) {
    if (std::abs(column.cost) >= top || column.lower >= top || column.upper <= -top) return false;
  }
  for (std::size_t i = 0; i < program.rows().size(); ++i) {
    if (program.rows()[i].lower >= top || program.rows()[i].upper <= -top) return false;
    for (const Entry& entry : program.entries(i)) {
      if (std::abs(entry.value) >= top) return false;
    }
  }
  return true;
}

/// The status, changed if it names a bound that is not there.
[[nodiscard]] inline BasisStatus fitting_status(BasisStatus status, double lower,
                                                double upper) noexcept {
  if (status == BasisStatus::basic) return status;
  if (status == BasisStatus::at_upper && std::isfinite(upper)) return status;
  if (std::isfinite(lower)) return BasisStatus::at_lower;
  return std::isfinite(upper) ? BasisStatus::at_upper : BasisStatus::at_zero;
}

/// The basis with fitting statuses, or an empty one if its sizes are wrong.
[[nodiscard]] inline Basis usable_basis(const LinearProgram& program, Basis basis) {
  const auto& columns = program.columns();
  const auto& rows = program.rows();
  if (basis.columns.size() != columns.size() || basis.rows.size() != rows.size()) return {};
  std::size_t basic = 0;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    basis.columns[j] = fitting_status(basis.columns[j], columns[j].lower, columns[j].upper);
    if (basis.columns[j] == BasisStatus::basic) ++basic;
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    basis.rows[i] = fitting_status(basis.rows[i], rows[i].lower, rows[i].upper);
    if (basis.rows[i] == BasisStatus::basic) ++basic;
  }
  return basic == rows.size() ? basis : Basis{};
}

/// Calls `attempt` on the program, first giving it the row and the column that it may lack.
[[nodiscard]] inline Solution attempt_once(Attempt attempt, const LinearProgram& program,
                                           Approach approach, Basis& basis, LimitWatch& watch) {
  if (const auto stop = watch.reached("solve")) return {.status = *stop};
  basis = approach == Approach::usual ? usable_basis(program, std::move(basis)) : Basis{};
  if (!program.rows().empty() && !program.columns().empty()) {
    Solution solution = attempt(program, approach, basis, watch);
    complete_solution(program, solution);
    return solution;
  }
  LinearProgram padded = program;
  const Entry entry{padded.add_column({.upper = 0.0}), 1.0};
  padded.add_row({.upper = 1.0}, {&entry, 1});
  Basis none;
  Solution solution = attempt(padded, approach, none, watch);
  solution.values.resize(program.columns().size());
  solution.duals.assign(program.rows().size(), 0.0);
  solution.ray.clear();
  complete_solution(program, solution);
  return solution;
}

/// Drops what a solution's status gives no meaning.
[[nodiscard]] inline Solution trimmed_solution(Solution solution) {
  if (solution.status == Status::optimal) {
    solution.ray.clear();
    return solution;
  }
  if (solution.status == Status::infeasible) {
    return {.status = solution.status, .ray = std::move(solution.ray)};
  }
  if (solution.status != Status::unbounded) return {.status = solution.status};
  solution.duals.clear();
  return solution;
}

/// Tries each approach, and looks for a proof that there is no optimum, until a verdict passes
/// check() or a limit is reached. Otherwise the answer is `imprecise`.
[[nodiscard]] inline Solution attempt_until_checked(Attempt attempt, const LinearProgram& program,
                                                    Basis& basis, LimitWatch& watch) {
  if (has_crossed_bounds(program)) return {.status = Status::infeasible};
  if (!has_ordinary_numbers(program)) return {};

  for (const Approach approach : {Approach::usual, Approach::fallback}) {
    Solution solution = attempt_once(attempt, program, approach, basis, watch);
    if (stopped_early(solution.status) || check(program, solution).passed) {
      return trimmed_solution(std::move(solution));
    }
    if (solution.status == Status::optimal && approach == Approach::usual) continue;
    solution = prove_no_optimum(program, [&](const LinearProgram& auxiliary) {
      Basis none;
      return attempt_once(attempt, auxiliary, approach, none, watch);
    });
    if (solution.status != Status::imprecise) return solution;
  }
  return {};
}

/// Makes a checked WarmStartSolver and LimitedSolver of a function that solves from a basis. Only
/// the program and the basis are kept between solves, so such a solver is a plain value.
class RestartingSolver {
 public:
  /// Loads the program and solves it.
  Solution solve(const LinearProgram& program) {
    load(program);
    return resolve();
  }

  /// Sets the options of this and later solves, then loads the program and solves it.
  Solution solve(const LinearProgram& program, const SolveOptions& options) {
    require_valid(options);
    options_ = options;
    return solve(program);
  }

  /// Replaces the program and forgets the basis.
  void load(const LinearProgram& program) {
    program_ = program;
    basis_ = {};
  }

  /// Adds a constraint, which enters the basis, and returns its index.
  std::size_t add_row(const Row& row, std::span<const Entry> entries) {
    const std::size_t i = program_.add_row(row, entries);
    if (!basis_.columns.empty()) basis_.rows.push_back(BasisStatus::basic);
    return i;
  }

  /// Adds a variable, which stays out of the basis, and returns its index.
  std::size_t add_column(const Column& column, std::span<const Entry> entries) {
    const std::size_t j = program_.add_column(column, entries);
    if (!basis_.rows.empty()) basis_.columns.push_back(BasisStatus::at_lower);
    return j;
  }

  /// Changes the bounds of row i.
  void set_row_bounds(std::size_t i, double lower, double upper) {
    program_.set_row_bounds(i, lower, upper);
  }

  /// Changes the bounds of column j.
  void set_column_bounds(std::size_t j, double lower, double upper) {
    program_.set_column_bounds(j, lower, upper);
  }

  /// Hints at where the next resolve() should start.
  void set_basis(const Basis& basis) { basis_ = basis; }

  /// The last basis, or that of the rows alone if there is none.
  [[nodiscard]] Basis basis() const {
    Basis basis = usable_basis(program_, basis_);
    if (!basis.rows.empty()) return basis;
    basis.columns.assign(program_.columns().size(), BasisStatus::at_lower);
    basis.rows.assign(program_.rows().size(), BasisStatus::basic);
    return usable_basis(program_, std::move(basis));
  }

  /// Solves the program as edited, from the last basis. Every verdict has passed check().
  Solution resolve() {
    if (search_ == nullptr && program_.has_integers()) refuse_whole_numbers();
    LimitWatch watch(options_.limits);
    const auto relax = [&](const LinearProgram& program) {
      return attempt_until_checked(attempt_, program, basis_, watch);
    };
    const auto search = [&](const LinearProgram& program) {
      return search_(program, options_, watch);
    };
    Solution solution =
        program_.has_integers() ? solve_whole_numbers(program_, relax, search) : relax(program_);
    solution.iterations = watch.iterations();
    return solution;
  }

  /// Sets the limits of each later solve.
  void set_limits(const Limits& limits) { options_.limits = limits; }

 protected:
  explicit RestartingSolver(Attempt attempt, IntegerSearch search = nullptr)
      : attempt_(attempt), search_(search) {}

 private:
  Attempt attempt_;
  IntegerSearch search_;
  LinearProgram program_;
  Basis basis_;
  SolveOptions options_;
};

}  // namespace cfm::detail
