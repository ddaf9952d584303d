#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <cfm/lp/any_solver.hpp>
#include <cfm/lp/limit_watch.hpp>
#include <cfm/matching/dedication.hpp>
#include <cfm/matching/dedication_program.hpp>
#include <cfm/matching/diagnosis.hpp>
#include <cfm/solvers/default_solver.hpp>
#include <cfm/solvers/solve.hpp>

namespace cfm {
namespace detail {

/// The cash account that these units of the bonds, and this much cash today, lead to.
[[nodiscard]] inline std::vector<LedgerLine> run_ledger(const DedicationProblem& problem,
                                                        std::span<const double> units,
                                                        double cash_today) {
  const DedicationOptions& options = problem.options();
  std::vector<LedgerLine> ledger;
  for (const CashFlow& date : problem.dates()) {
    ledger.push_back({.time = date.time, .due = date.amount});
  }
  for (std::size_t j = 0; j < units.size(); ++j) {
    for (const auto& [t, paid, usable] : problem.income(j)) {
      ledger[t].income += units[j] * paid;
      if (options.carry) ledger[t].interest += units[j] * (usable - paid);
      if (!options.carry) ledger[t].lost += units[j] * (paid - usable);
    }
  }
  ledger.front().balance = cash_today;
  for (std::size_t t = 1; t < ledger.size(); ++t) {
    LedgerLine& line = ledger[t];
    const double before = ledger[t - 1].balance;
    const double rate = (before < 0.0 ? options.borrow : options.carry).value_or(0.0);
    line.interest += before * (problem.growth(rate, t - 1) - 1.0);
    line.balance = before + line.income + line.interest - line.due - line.lost;
    // Rounding error must not show as a loan or as dust.
    const double turnover = std::abs(before) + line.income + std::abs(line.due);
    if (std::abs(line.balance) <= 1e-12 * turnover) line.balance = 0.0;
    if (!options.carry && line.balance > 0.0) line.lost += std::exchange(line.balance, 0.0);
  }
  return ledger;
}

/// Solves a dedication: first in fractions of units, then, if there are lots, in those.
class Dedicator {
 public:
  Dedicator(const DedicationProblem& problem, AnySolver& solver)
      : problem_(problem), options_(problem.options()), solver_(solver), watch_(options_.limits) {
    require_valid({.relative_gap = options_.relative_gap, .max_nodes = options_.max_nodes});
  }

  [[nodiscard]] DedicationOutcome run() && {
    const std::optional<DedicationProgram> in_lots = program_in_lots();
    Rules divisible = options_.rules;
    divisible.lots.clear();
    const DedicationProgram model(problem_, divisible, money_scale(typical_liability()));
    const Solution solution = solve(model.program());
    outcome_.status = solution.status;
    if (solution.status != Status::optimal) {
      explain(model, solution);
    } else if (in_lots) {
      buy_whole_lots(*in_lots);
    } else {
      read_portfolio(model, solution.values);
      outcome_.bound = outcome_.cost;
    }
    if (!outcome_.ledger.empty()) {
      read_discount_factors(model, solution.duals);
      add_notes();
    }
    outcome_.iterations = watch_.iterations();
    return std::move(outcome_);
  }

 private:
  /// Nodes to spend on the exact optimum in lots: fewer where each costs more.
  [[nodiscard]] static std::int64_t exact_search_nodes(const LinearProgram& program) {
    const std::size_t affordable = 1'000'000 / (program.nonzeros() + 1);
    return static_cast<std::int64_t>(std::clamp<std::size_t>(affordable, 100, 2000));
  }

  /// A power of two near the amount, so that scaling loses no digit. It is never 1, which
  /// add_holdings takes for no scaling.
  [[nodiscard]] static double money_scale(double amount) {
    const int exponent = std::ilogb(amount);
    return std::ldexp(1.0, exponent == 0 ? -1 : exponent);
  }

  /// Between the least and the greatest liability, so that neither is lost in a tolerance.
  [[nodiscard]] double typical_liability() const {
    double least = infinity;
    double greatest = 0.0;
    for (const CashFlow& date : problem_.dates()) {
      if (date.time == 0.0 || date.amount == 0.0) continue;
      least = (std::min)(least, std::abs(date.amount));
      greatest = (std::max)(greatest, std::abs(date.amount));
    }
    if (greatest == 0.0) return 1.0;
    return (std::max)(std::sqrt(least) * std::sqrt(greatest), 1e-6 * greatest);
  }

  Solution solve(const LinearProgram& program, SolveOptions options = {}) {
    options.limits = watch_.remaining();
    Solution solution = solve_checked(solver_, program, options);
    watch_.count(solution.iterations);
    outcome_.nodes += solution.nodes;
    return solution;
  }

  void explain(const DedicationProgram& model, const Solution& solution) {
    if (solution.status == Status::infeasible) {
      outcome_.diagnosis =
          diagnose_infeasible(model.program(), model.rows(),
                              [this](const LinearProgram& elastic) { return solve(elastic); });
      if (!options_.carry) {
        outcome_.notes.emplace_back(
            "Cash is not carried, so only income paid on a liability's own day can meet it.");
      }
    } else if (solution.status == Status::unbounded) {
      outcome_.diagnosis =
          diagnose_unbounded(model.program(), solution.ray, model.trades(), model.money());
    }
  }

  /// Seeks the exact optimum briefly, and then settles for one within the gap.
  Solution search_lots(const LinearProgram& program) {
    const std::int64_t first_nodes = (std::min)(options_.max_nodes, exact_search_nodes(program));
    Solution first = solve(program, {.relative_gap = (std::min)(options_.relative_gap, 1e-9),
                                     .max_nodes = first_nodes});
    if (first.status != Status::node_limit) return first;
    if (!first.values.empty() &&
        first.objective - first.bound <= options_.relative_gap * std::abs(first.objective)) {
      first.status = Status::optimal;
    }
    if (first.status == Status::optimal || first_nodes == options_.max_nodes) return first;

    Solution second = solve(program, {.relative_gap = options_.relative_gap,
                                      .max_nodes = options_.max_nodes - first_nodes});
    if (first.values.empty()) return second;
    if (second.values.empty()) {
      first.status = stopped_early(second.status) ? second.status : Status::imprecise;
      return first;
    }
    second.bound = (std::max)(first.bound, second.bound);
    if (first.objective < second.objective) {
      second.objective = first.objective;
      second.values = std::move(first.values);
    }
    return second;
  }

  /// The program in whole lots, if there are any. A lot's column cannot be scaled, so money is
  /// scaled to between a lot and a liability.
  [[nodiscard]] std::optional<DedicationProgram> program_in_lots() const {
    if (options_.rules.lots.empty()) return std::nullopt;
    double cheapest_lot = typical_liability();
    for (const Lot& lot : options_.rules.lots) {
      require_positive("cfm::Rules", "a lot", lot.units);
      for (const double price : problem_.prices()) {
        cheapest_lot = (std::min)(cheapest_lot, lot.units * price);
      }
    }
    return DedicationProgram(problem_, options_.rules,
                             money_scale(std::sqrt(cheapest_lot * typical_liability())));
  }

  void buy_whole_lots(const DedicationProgram& model) {
    const Solution solution = search_lots(model.program());
    outcome_.status = solution.status;
    if (solution.values.empty() ||
        (solution.status != Status::optimal && !stopped_early(solution.status))) {
      explain(model, solution);
      return;
    }
    read_portfolio(model, solution.values);
    outcome_.bound = (std::min)(outcome_.cost, solution.bound * model.money());
  }

  void read_portfolio(const DedicationProgram& model, std::span<const double> values) {
    const double cash = model.cash_today(values);
    outcome_.cost = problem_.dates().front().amount + cash;
    std::vector<double> positions;
    for (const HoldingColumn& bond : model.holdings().bonds) {
      const double bought = bond.bought(values);
      outcome_.holdings.push_back(bought);
      outcome_.held.push_back(bond.held);
      outcome_.unit_costs.push_back(bond.unit_cost);
      outcome_.cost += bought * bond.unit_cost;
      positions.push_back(bought + bond.held);
    }
    outcome_.ledger = run_ledger(problem_, positions, cash);
  }

  void read_discount_factors(const DedicationProgram& model, std::span<const double> duals) {
    outcome_.discount_factors = {1.0};
    for (std::size_t t = 1; t < problem_.dates().size(); ++t) {
      outcome_.discount_factors.push_back((std::max)(0.0, duals[model.row(t)]));
    }
  }

  void add_notes() {
    double lost = 0.0;
    double overdraft = 0.0;
    for (const LedgerLine& line : outcome_.ledger) {
      lost += line.lost;
      const bool may_borrow = options_.borrow && &line != &outcome_.ledger.back();
      if (!may_borrow) overdraft = (std::max)(overdraft, -line.balance);
    }
    if (overdraft >= 0.005) {
      outcome_.notes.push_back(concat("The ledger is short by up to ", money_text(overdraft),
                                      ", which is within the solver's tolerance."));
    }
    if (lost >= 0.005) {
      outcome_.notes.push_back(concat("Cash is not carried, so ", money_text(lost),
                                      " of income that is not needed on its own day is lost."));
    }
  }

  const DedicationProblem& problem_;
  const DedicationOptions& options_;
  AnySolver& solver_;
  LimitWatch watch_;
  DedicationOutcome outcome_;
};

}  // namespace detail

/// The cheapest portfolio, bought today and held, whose payments meet the liabilities on their
/// exact dates. Every bond needs a price; see priced_on. Income between two liability dates is
/// carried to the next, and income after the last is not counted.
[[nodiscard]] inline Dedication dedicate(std::vector<Bond> bonds, Liabilities liabilities,
                                         const DedicationOptions& options = {},
                                         AnySolver solver = DefaultSolver()) {
  detail::DedicationProblem problem(std::move(bonds), std::move(liabilities), options);
  detail::DedicationOutcome outcome = detail::Dedicator(problem, solver).run();
  return {std::move(problem), std::move(outcome)};
}

}  // namespace cfm
