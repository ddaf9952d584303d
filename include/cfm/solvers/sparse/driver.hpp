#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <cfm/lp/check.hpp>
#include <cfm/lp/evaluate.hpp>
#include <cfm/lp/linear_program.hpp>
#include <cfm/lp/solution.hpp>
#include <cfm/solvers/sparse/dual_phase_one.hpp>
#include <cfm/solvers/sparse/dual_simplex.hpp>
#include <cfm/solvers/sparse/primal_simplex.hpp>
#include <cfm/solvers/sparse/starting_basis.hpp>
#include <cfm/solvers/sparse/unscale.hpp>

namespace cfm::detail::sparse {

/// One solve: runs the dual and the primal simplex in turn until a verdict passes its check.
///
/// Each round starts from the true costs and bounds and from fresh factors. The dual simplex makes
/// the values feasible at the price of changed costs; the primal simplex makes the reduced costs
/// feasible at the price of changed bounds. When neither has anything to do, the answer is checked
/// on the original program, and if it fails there the working tolerances are tightened.
class Driver {
 public:
  /// The tableau must hold `program`. `wanted` are the tolerances that the answer should meet.
  Driver(const LinearProgram& program, Tableau& tableau, PivotBudget& budget,
         const Tolerances& wanted)
      : program_(program),
        tableau_(tableau),
        budget_(budget),
        wanted_(wanted),
        working_{.primal = wanted.feasibility, .dual = wanted.optimality} {}

  /// `cold` says that the basis is far from any optimum, which makes a dual phase 1 worth while.
  Solution run(bool cold) {
    for (int round = 0; round < most_rounds && !budget_.stop(); ++round) {
      tableau_.restore();
      tableau_.refresh();
      if (round > 0) tableau_.refine();
      std::optional<Solution> verdict = round == 0 && cold ? start_cold() : next_round();
      if (verdict) return std::move(*verdict);
      if (exhausted_) break;
    }
    if (fallback_) return std::move(*fallback_);
    return {.status = budget_.stop().value_or(Status::imprecise)};
  }

 private:
  static constexpr int most_rounds = 40;
  static constexpr int most_tightenings = 3;

  std::optional<Solution> start_cold() {
    enter_free_variables(tableau_, budget_);
    WorkingTolerances loose = working_;
    loose.primal = (std::max)(loose.primal, 1e-7);
    loose.dual = (std::max)(loose.dual, 1e-7);
    DualSimplex simplex(tableau_, budget_, loose);
    const bool phase_one = needs_dual_phase_one(tableau_, loose.dual);
    if (phase_one) dual_phase_one(tableau_, simplex);
    force_dual_feasibility(tableau_, loose.dual);
    simplex.perturb();
    return simplex.run() == Outcome::ray ? prove_infeasible(simplex) : std::nullopt;
  }

  std::optional<Solution> next_round() {
    if (tableau_.largest_violation() > working_.primal) return run_dual();
    if (tableau_.largest_gain() > working_.dual) return run_primal();
    return judge_optimum();
  }

  std::optional<Solution> run_dual() {
    DualSimplex simplex(tableau_, budget_, working_);
    bool set_aside = false;
    while (simplex.run() == Outcome::ray) {
      if (auto proof = prove_infeasible(simplex)) return proof;
      if (allow_smaller_pivots()) continue;
      widen_bounds(tableau_, simplex.leaving(), 0.0);
      set_aside = true;
    }
    // Restoring the bounds would only bring back the rows that nothing can mend or prove.
    return set_aside ? settle() : std::nullopt;
  }

  std::optional<Solution> run_primal() {
    PrimalSimplex simplex(tableau_, budget_, working_);
    bool set_aside = false;
    while (simplex.run() == Outcome::ray) {
      Solution solution = unbounded_solution(tableau_, simplex.entering(), simplex.direction());
      complete_solution(program_, solution);
      if (check(program_, solution).passed) return solution;
      if (allow_smaller_pivots()) continue;
      shift_cost(tableau_, simplex.entering(), 0.0);
      set_aside = true;
    }
    if (set_aside) keep_if_acceptable();
    return std::nullopt;
  }

  std::optional<Solution> settle() {
    PrimalSimplex(tableau_, budget_, working_).run();
    keep_if_acceptable();
    return std::nullopt;
  }

  void keep_if_acceptable() {
    tableau_.refresh();
    tableau_.refine();
    Solution solution = optimal_solution(program_, tableau_);
    if (check(program_, solution).passed) fallback_ = std::move(solution);
    exhausted_ = fallback_ || ++setbacks_ > 3;
  }

  std::optional<Solution> prove_infeasible(const DualSimplex& simplex) {
    Solution solution = infeasible_solution(tableau_, simplex.excess());
    if (check(program_, solution).passed) return solution;
    return std::nullopt;
  }

  bool allow_smaller_pivots() noexcept {
    constexpr double smallest = 1e-12;
    return std::exchange(working_.pivot, smallest) > smallest;
  }

  std::optional<Solution> judge_optimum() {
    Solution solution = optimal_solution(program_, tableau_);
    if (check(program_, solution, wanted_).passed) return solution;
    if (check(program_, solution).passed) fallback_ = std::move(solution);
    exhausted_ = ++tightenings_ > most_tightenings;
    working_.primal = tightened(working_.primal, tableau_.largest_violation());
    working_.dual = tightened(working_.dual, tableau_.largest_gain());
    return std::nullopt;
  }

  static double tightened(double tolerance, double largest_error) noexcept {
    return largest_error > 0.0 ? (std::max)(0.01 * largest_error, 1e-15) : tolerance;
  }

  const LinearProgram& program_;
  Tableau& tableau_;
  PivotBudget& budget_;
  Tolerances wanted_;
  WorkingTolerances working_;
  /// An optimum that misses the tolerances wanted but passes check()'s own.
  std::optional<Solution> fallback_;
  int tightenings_ = 0;
  int setbacks_ = 0;
  bool exhausted_ = false;
};

}  // namespace cfm::detail::sparse
