#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include <cfm/lp/check.hpp>
#include <cfm/lp/evaluate.hpp>
#include <cfm/lp/linear_program.hpp>
#include <cfm/lp/solution.hpp>
#include <cfm/solvers/sparse/dual_phase_one.hpp>
#include <cfm/solvers/sparse/dual_simplex.hpp>
#include <cfm/solvers/sparse/presolve.hpp>
#include <cfm/solvers/sparse/primal_simplex.hpp>
#include <cfm/solvers/sparse/starting_basis.hpp>
#include <cfm/solvers/sparse/unscale.hpp>

namespace cfm::detail::sparse {

/// One solve: runs the dual and the primal simplex in turn until a verdict passes its check.
///
/// Each round starts from the true costs and bounds and from fresh factors. The dual simplex makes
/// the values feasible at the price of changed costs; the primal simplex makes the reduced costs
/// feasible at the price of changed bounds. When neither has anything to do, the answer is checked
/// on the original program; if it fails there, it is refined and the tolerances are tightened.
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
    if (cold) start_cold();
    for (int round = 0; round < most_rounds && !ended_ && !budget_.stop(); ++round) {
      tableau_.restore();
      tableau_.refresh();
      // Later infeasibilities may be no more than the error of the solves.
      if (setbacks_ > 0 || (round > 0 && (primal_infeasible() || dual_infeasible())))
        tableau_.refine();
      if (primal_infeasible()) {
        run_dual();
      } else if (dual_infeasible()) {
        run_primal();
      } else {
        judge_optimum();
      }
    }
    if (answer_) return std::move(*answer_);
    return {.status = budget_.stop().value_or(Status::imprecise)};
  }

 private:
  static constexpr int most_rounds = 40;
  static constexpr int most_setbacks = 5;
  /// Tolerances this small are already within the rounding error of most programs.
  static constexpr double least_tolerance = 1e-13;
  /// The largest violation that may be put down to rounding when nothing can mend it.
  static constexpr double most_forgiven = 1e-5;
  /// The first, long run of a cold solve has looser tolerances, which offer larger pivots.
  static constexpr double cold_tolerance = 1e-7;

  [[nodiscard]] bool primal_infeasible() const noexcept {
    return tableau_.largest_violation() > working_.primal;
  }
  [[nodiscard]] bool dual_infeasible() const noexcept {
    return tableau_.largest_gain() > working_.dual;
  }

  void start_cold() {
    crash(tableau_);
    tableau_.restore();
    tableau_.refresh();
    enter_free_variables(tableau_, budget_);
    const WorkingTolerances loose{.primal = (std::max)(working_.primal, cold_tolerance),
                                  .dual = (std::max)(working_.dual, cold_tolerance)};
    DualSimplex simplex(tableau_, budget_, loose);
    if (needs_dual_phase_one(tableau_, loose.dual)) dual_phase_one(tableau_, simplex);
    force_dual_feasibility(tableau_, loose.dual);
    simplex.perturb();
    if (simplex.run() == Outcome::ray) accept(infeasible_solution(tableau_, simplex.excess()));
  }

  /// A row that can be neither mended nor proved infeasible is set aside, since another may be.
  void run_dual() {
    const bool shifts_costs = dual_infeasible();
    DualSimplex simplex(tableau_, budget_, working_);
    double set_aside = 0.0;
    while (simplex.run() == Outcome::ray) {
      if (accept(infeasible_solution(tableau_, simplex.excess()))) return;
      if (allow_smaller_pivots()) continue;
      set_aside = (std::max)(set_aside, std::abs(simplex.excess()));
      widen_bounds(tableau_, simplex.leaving(), 0.0);
    }
    if (set_aside > most_forgiven) {  // Beside huge values, check() could overlook a real gap.
      note_setback();
    } else if (shifts_costs || set_aside > 0.0) {
      tableau_.cost = tableau_.program.cost;
      tableau_.compute_duals();
      if (dual_infeasible()) run_primal();
      if (set_aside > 0.0) settle();
    }
  }

  /// Likewise for a column whose edge has no end but is no proof.
  void run_primal() {
    const std::vector<double> feasible = column_values(tableau_);
    PrimalSimplex simplex(tableau_, budget_, working_);
    bool set_aside = false;
    while (simplex.run() == Outcome::ray) {
      Solution solution{.status = Status::unbounded,
                        .values = feasible,
                        .ray = edge_direction(tableau_, simplex.entering(), simplex.direction())};
      complete_solution(program_, solution);
      if (accept(solution)) return;
      solution.values = column_values(tableau_);
      complete_solution(program_, solution);
      if (accept(std::move(solution))) return;
      if (allow_smaller_pivots()) continue;
      shift_cost(tableau_, simplex.entering(), 0.0);
      set_aside = true;
    }
    if (set_aside) settle();
  }

  /// Ends the solve if what was set aside is too small for check() to mind.
  void settle() {
    if (ended_ || budget_.stop()) return;
    tableau_.refresh();
    tableau_.refine();
    if (!accept(optimal_solution(program_, tableau_))) note_setback();
  }

  /// An optimum that passes only at check()'s own tolerances is kept while a better is sought.
  void judge_optimum() {
    Solution solution = optimal_solution(program_, tableau_);
    ended_ = check(program_, solution, wanted_).passed;
    if (ended_ || check(program_, solution).passed) answer_ = std::move(solution);
    if (ended_) return;
    note_setback();
    tighten(working_.primal, tableau_.largest_violation());
    tighten(working_.dual, tableau_.largest_gain());
  }

  /// Ends the solve with this verdict, if it passes its check.
  bool accept(Solution solution) {
    if (!check(program_, solution).passed) return false;
    answer_ = std::move(solution);
    ended_ = true;
    return true;
  }

  void note_setback() noexcept { ended_ = ++setbacks_ >= most_setbacks; }

  bool allow_smaller_pivots() noexcept {
    return std::exchange(working_.pivot, least_tolerance) > least_tolerance;
  }

  static void tighten(double& tolerance, double largest_error) noexcept {
    if (largest_error > least_tolerance) {
      tolerance = (std::max)(0.01 * largest_error, least_tolerance);
    }
  }

  const LinearProgram& program_;
  Tableau& tableau_;
  PivotBudget& budget_;
  Tolerances wanted_;
  WorkingTolerances working_;
  std::optional<Solution> answer_;
  int setbacks_ = 0;
  bool ended_ = false;
};

/// Solves the presolved program and gives the tableau the basis that follows from it. Does nothing,
/// and returns false, if the presolve removes too little to repay that.
inline bool start_from_presolved(Tableau& tableau, PivotBudget& budget, const Tolerances& wanted) {
  Presolve presolve(tableau.program);
  LinearProgram reduced;
  try {
    reduced = presolve.reduced();
  } catch (const std::invalid_argument&) {
    return false;  // Substitution overflowed, which is no fault of the caller's.
  }
  if (50 * (reduced.rows().size() + reduced.columns().size()) >= 49 * tableau.variables()) {
    return false;
  }
  Tableau smaller;
  smaller.load(reduced);
  const Solution solution = Driver(reduced, smaller, budget, wanted).run(true);
  adopt_statuses(tableau, presolve.expand(current_basis(smaller), solution));
  return true;
}

}  // namespace cfm::detail::sparse
