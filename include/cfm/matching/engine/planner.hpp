#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <cfm/matching/engine/dual_solution.hpp>
#include <cfm/matching/engine/engine.hpp>
#include <cfm/matching/engine/explanation.hpp>
#include <cfm/matching/engine/whole_lots.hpp>
#include <cfm/matching/plan.hpp>
#include <cfm/solvers/default_solver.hpp>
#include <cfm/solvers/interior_point.hpp>

namespace cfm::detail {

/// The part of MatchOptions that may change from one solve of a problem to the next.
struct Promise {
  double confidence = 0.0;
  double limit = 0.0;
  bool worst_case = false;

  [[nodiscard]] double tail() const noexcept { return worst_case ? 0.0 : 1.0 - confidence; }
};

[[nodiscard]] inline Promise promise_of(const MatchOptions& options) noexcept {
  return {options.confidence, options.cte_limit, options.worst_case};
}

/// Puts the user's questions about one problem to the engine, and checks and words its answers.
class Planner {
 public:
  Planner(Problem problem, const ScenarioView& scenarios, AnySolver solver,
          const Ranks& ranks = single_process)
      : problem_(std::move(problem)),
        model_(problem_, scenarios),
        sample_(model_, ranks, 1),
        solver_(choose_solver(std::move(solver), problem_.options, ranks)),
        engine_(sample_, solver_) {
    require_positive("cfm::match", "the sum of the scenarios' weights", sample_.total_weight());
    money_ = money_scale();
    if (auto note = idle_confidence_note(model_)) problem_.notes.push_back(std::move(*note));
    if (auto note = other_payments_note(model_)) problem_.notes.push_back(std::move(*note));
  }
  Planner(const Planner&) = delete;
  Planner& operator=(const Planner&) = delete;

  /// Amounts of money up to this are rounding.
  [[nodiscard]] double noise() const noexcept { return 1e-11 * money_; }

  /// The plan of least cost.
  [[nodiscard]] Plan cheapest(const Promise& promise) {
    start_counting();
    Head head(problem_, money_);
    head.fix_risk(promise.limit);
    return Plan(least_cost(head, promise));
  }

  /// The cheapest plan among those of least CTE within the budget. The promise's limit is not used.
  [[nodiscard]] Plan safest(Promise promise, double budget) {
    start_counting();
    Head head(problem_, money_);
    Head by_risk = head;
    const std::vector<Entry> costs = by_risk.minimise_risk();
    Row within{.name = concat("a budget of ", money_text(budget)),
               .upper = (budget - problem_.due_today()) / money_};
    by_risk.holdings.rule_rows.push_back(by_risk.program.add_row(within, costs));
    by_risk.program.set_offset(std::abs(budget) / money_);  // Makes the gap a share of the budget.

    Outcome outcome = engine_.solve(by_risk.relaxed(), promise.tail());
    if (outcome.optimal() && head.program.has_integers()) outcome = in_lots(by_risk, promise);
    if (!outcome.tried_on_all) {
      return Plan(finish(start(promise), by_risk, promise, outcome.solution.status));
    }
    const Status status = outcome.solution.status;
    const Tried in_hand{std::move(outcome), engine_.measure(promise.tail())};
    promise.limit = in_hand.tail.cte;
    head.fix_risk(promise.limit);
    // The cheapest plan is within the budget by itself, unless a search for lots stops short of it.
    if (!head.program.has_integers()) within.upper = infinity;
    head.program.add_row(within, costs);
    PlanData plan = least_cost(head, promise, &in_hand);
    if (plan.status == Status::optimal) plan.status = status;
    return Plan(std::move(plan));
  }

 private:
  /// Purchases that were tried on all scenarios, and their risk.
  struct Tried {
    Outcome outcome;
    Tail tail;
  };

  static MasterSolver choose_solver(AnySolver solver, const MatchOptions& options,
                                    const Ranks& ranks) {
    if (!solver.holds<DefaultSolver>()) return {std::move(solver), {}, options.limits, ranks};
    return {std::move(solver), AnySolver(InteriorPoint()), options.limits, ranks};
  }

  /// A power of two near the largest amount due.
  [[nodiscard]] double money_scale() const {
    double largest = 0.0;
    for (std::size_t t = 1; t <= problem_.steps(); ++t) {
      largest = (std::max)({largest, std::abs(model_.constant(t)), problem_.earlier_income[t]});
    }
    if (model_.fields().liability) {
      const Portfolio nothing{std::vector<double>(problem_.prices.size()),
                              Table(problem_.steps(), model_.fields().bonds)};
      const Table due = pilot_shortfalls(sample_, {model_, nothing}, 256);
      for (const double amount : due.values()) largest = (std::max)(largest, std::abs(amount));
      largest = greatest(sample_.ranks().gather({largest}));
    }
    return largest > 0.0 ? std::ldexp(1.0, std::ilogb(largest)) : 128.0;
  }

  void start_counting() {
    solver_.statistics() = {.scenarios = sample_.total_size()};
    clock_ = {};
  }

  [[nodiscard]] PlanData start(const Promise& promise) const {
    PlanData plan{.problem = problem_};
    MatchOptions& options = plan.problem.options;
    options.confidence = promise.confidence;
    options.cte_limit = promise.limit;
    options.worst_case = promise.worst_case;
    options.limits.progress = {};  // It may refer to things that the plan outlives.
    return plan;
  }

  [[nodiscard]] Outcome in_lots(const Head& head, const Promise& promise) {
    return solve_in_lots(engine_, solver_, head, promise.tail(), problem_.options.relative_gap);
  }

  /// `in_hand`, if not null, keeps the promise, and stands if a search for lots finds nothing.
  [[nodiscard]] PlanData least_cost(const Head& head, const Promise& promise,
                                    const Tried* in_hand = nullptr) {
    PlanData plan = start(promise);
    Outcome outcome = engine_.solve(head.relaxed(), promise.tail());
    if (outcome.optimal()) {
      plan.duals = duals_by_date(problem_, head, outcome);
      plan.scenario_duals = duals_by_scenario(engine_.groups().partition(), outcome);
    }
    const double relaxed_bound = outcome.solution.bound;
    const bool lots = outcome.optimal() && head.program.has_integers();
    if (lots) outcome = in_lots(head, promise);
    Status status = outcome.solution.status;
    if (outcome.tried_on_all) {
      const Tail tail = engine_.measure(promise.tail());
      const double scale =
          (std::max)({money_, std::abs(promise.limit), std::abs(outcome.threshold)});
      if (tail.cte <= promise.limit + accepted_excess * scale) {
        record(plan, head, outcome, tail);
        if (lots || outcome.solution.bound < outcome.solution.objective) {
          record_bound(plan, outcome.solution.bound);
        }
        return finish(std::move(plan), head, promise, status);
      }
      status = Status::imprecise;
    }
    if (lots && in_hand != nullptr) {
      record(plan, head, in_hand->outcome, in_hand->tail);
      record_bound(plan, relaxed_bound);
      plan.problem.notes.emplace_back("A cheaper plan in whole lots may have the same CTE.");
      if (!stopped_early(status)) status = Status::optimal;
    }
    return finish(std::move(plan), head, promise, status);
  }

  /// Takes a bound on the head's objective as the plan's.
  void record_bound(PlanData& plan, double objective) const {
    plan.bound = (std::min)(plan.cost, problem_.due_today() + objective * money_);
  }

  void record(PlanData& plan, const Head& head, const Outcome& outcome, const Tail& tail) const {
    plan.cte = tail.cte;
    plan.value_at_risk = tail.value_at_risk;
    plan.cost = problem_.due_today();
    std::vector<double>& today = plan.purchases.emplace_back();
    for (const HoldingColumn& bond : head.holdings.bonds) {
      plan.cost += bond.unit_cost * today.emplace_back(bond.bought(outcome.solution.values));
      plan.held.push_back(bond.held);
    }
    plan.bound = plan.cost;
    for (std::size_t t = 0; t < problem_.steps(); ++t) {
      const std::span<const double> units = outcome.portfolio.later.row(t);
      plan.purchases.emplace_back(units.begin(), units.end());
    }
  }

  [[nodiscard]] PlanData finish(PlanData plan, const Head& head, const Promise& promise,
                                Status status) {
    plan.status = status;
    solver_.statistics().groups = engine_.groups().partition().size();
    if (status == Status::infeasible) {
      plan.diagnosis = explain_infeasible(sample_, solver_, head, promise.tail());
    }
    if (plan.purchases.empty()) {
      plan.duals = {};
      plan.scenario_duals.reset();
    }
    plan.statistics = solver_.statistics();
    plan.statistics.seconds = clock_.seconds();
    return plan;
  }

  Problem problem_;
  ShortfallModel model_;
  Subsample sample_;
  MasterSolver solver_;
  Engine engine_;
  double money_ = 1.0;
  Stopwatch clock_;
};

}  // namespace cfm::detail
