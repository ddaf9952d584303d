#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <cfm/matching/diagnosis.hpp>
#include <cfm/matching/engine/engine.hpp>

// Why a matching problem has no plan, or a dearer one than expected.
namespace cfm::detail {

/// Whether any bond can bring in money on each grid date.
[[nodiscard]] inline std::vector<char> payable_dates(const Problem& problem) {
  std::vector<char> payable(problem.steps() + 1);
  for (std::size_t j = 0; j < problem.market.today().size(); ++j) {
    for (const GridFlow& flow : problem.flows(0, j)) payable[flow.step] = 1;
    if (problem.sells_today()) payable[1] = 1;
  }
  for (std::size_t j = 0; j < problem.market.later().size(); ++j) {
    const std::size_t wait =
        problem.options.rebalance ? 1 : problem.market.later().flows(j)[0].step;
    for (std::size_t t = 1 + wait; t <= problem.steps(); ++t) payable[t] = 1;
  }
  return payable;
}

/// A warning if some date's shortfall can never be negative, which makes the confidence idle.
[[nodiscard]] inline std::optional<std::string> idle_confidence_note(const ShortfallModel& model) {
  const Problem& problem = model.problem();
  if (problem.options.worst_case || model.fields().liability) return std::nullopt;
  const std::vector<char> payable = payable_dates(problem);
  const TimeGrid& grid = problem.market.grid();
  for (std::size_t t = 1; t <= (model.cumulative() ? 1 : problem.steps()); ++t) {
    if (payable[t] || model.constant(t) < 0.0) continue;
    return concat("No bond can pay at ", time_text(grid.time(t), grid.today()),
                  ", so the worst shortfall is never below zero. A CTE of at most zero then means "
                  "no shortfall in any scenario, whatever the confidence.");
  }
  return std::nullopt;
}

/// A warning if the paths were simulated for a bond with other payments. That is no error, as the
/// plan may count on less than the market prices, by a haircut.
[[nodiscard]] inline std::optional<std::string> other_payments_note(const ShortfallModel& model) {
  const CashFlowTable* priced = model.source().table();
  const std::vector<Bond>& later = model.problem().market.later().bonds();
  for (std::size_t j = 0; priced != nullptr && j < later.size(); ++j) {
    if (priced->bonds()[j].flows() == later[j].flows()) continue;
    return concat("The later prices of \"", later[j].name(),
                  "\" are simulated for a bond with other payments, \"", priced->bonds()[j].name(),
                  "\".");
  }
  return std::nullopt;
}

/// Explains an infeasible head, by letting extra cash into it on every date.
[[nodiscard]] inline Diagnosis explain_infeasible(const Subsample& sample, MasterSolver& solver,
                                                  Head head, double tail) {
  const Problem& problem = sample.model().problem();
  const TimeGrid& grid = problem.market.grid();
  const std::vector<char> payable = payable_dates(problem);
  const auto first = std::find(payable.begin(), payable.end(), 1) - payable.begin();
  FundingRows rows{.rule_rows = head.holdings.rule_rows,
                   .money = head.money,
                   .first_payment = grid.time(static_cast<std::size_t>(first)),
                   .today = grid.today()};
  for (std::size_t t = 1; t <= problem.steps(); ++t) {
    head.extra_cash.push_back(head.program.add_column({}));
    const Entry entry{head.extra_cash.back(), 1.0};
    const std::size_t row = head.program.add_row({.lower = 0.0, .upper = 0.0}, {&entry, 1});
    rows.dates.push_back({grid.time(t), problem.liabilities[t], {{row, -1.0}}});
  }
  Engine engine(sample, solver);
  return diagnose_infeasible(head.program, rows, [&](const LinearProgram& elastic) {
    Head asked = head;
    asked.program = elastic;
    return engine.solve(asked, tail).solution;
  });
}

}  // namespace cfm::detail
