#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include <cfm/core/table.hpp>
#include <cfm/lp/solution.hpp>
#include <cfm/matching/diagnosis.hpp>
#include <cfm/matching/problem.hpp>

namespace cfm {

/// The dual solution of Kortanek's discussion, summed over the scenarios. Tables have a row for
/// each grid date and are laid out like Plan::purchases(). With whole lots it is the dual of the
/// problem without them.
struct MatchDuals {
  /// The cost today of 1 more due on each grid date in every scenario; the first is 1.
  std::vector<double> discount_factors{};
  /// The cost saved for each unit by which the CTE limit is raised.
  double risk_multiplier = 0.0;
  /// The price of a unit, averaged over the scenarios by their dual weights on that date. It is 0
  /// on a date whose discount factor is 0.
  std::vector<std::vector<double>> weighted_prices{};
  /// The cost today of being made to buy one more unit; 0 for a bond that is bought freely.
  std::vector<std::vector<double>> reduced_costs{};
};

/// The work that a solve took, that on smaller samples included.
struct MatchStatistics {
  /// The number of scenarios.
  std::size_t scenarios = 0;
  /// The groups of scenarios at the end.
  std::size_t groups = 0;
  /// Passes over the whole sample or its unsettled part.
  std::size_t passes = 0;
  /// Calls of the LP solver.
  std::size_t solves = 0;
  /// The rows of the largest LP solved.
  std::size_t rows = 0;
  /// Pivots, or interior-point steps.
  std::int64_t iterations = 0;
  /// Wall-clock seconds in the LP solver.
  double solver_seconds = 0.0;
  /// Wall-clock seconds in all, without the simulation.
  double seconds = 0.0;
};

namespace detail {

/// The dual weight of each scenario and date, which a group shares among its members by weight.
struct ScenarioDuals {
  /// Each scenario's group, or an index past the last if it has no weight.
  std::vector<std::uint32_t> group_of{};
  /// For each group, its dates and their duals per unit of a member's weight as it was given.
  std::vector<std::vector<Entry>> per_weight{};
};

/// All that a Plan holds. Without a solution `purchases` is empty.
struct PlanData {
  Problem problem;
  Status status = Status::imprecise;
  double cost = 0.0;
  double bound = 0.0;
  double cte = 0.0;
  double value_at_risk = 0.0;
  std::vector<std::vector<double>> purchases{};
  /// The units of today's bonds that were already held.
  std::vector<double> held{};
  MatchDuals duals{};
  /// Null in a plan that was loaded from a file.
  std::shared_ptr<const ScenarioDuals> scenario_duals{};
  std::optional<Diagnosis> diagnosis{};
  MatchStatistics statistics{};
};

/// All bonds that a solved plan holds or buys.
[[nodiscard]] inline Portfolio portfolio_of(const PlanData& plan) {
  Portfolio portfolio{plan.purchases.at(0),
                      Table(plan.problem.steps(), plan.problem.market.later().size())};
  for (std::size_t j = 0; j < plan.held.size(); ++j) portfolio.today[j] += plan.held[j];
  for (std::size_t t = 1; t < plan.purchases.size(); ++t) {
    std::copy(plan.purchases[t].begin(), plan.purchases[t].end(),
              portfolio.later.row(t - 1).begin());
  }
  return portfolio;
}

/// A solved plan's income, with that of purchases made before today.
[[nodiscard]] inline std::vector<double> total_income(const PlanData& plan) {
  std::vector<double> income = income_of(plan.problem, portfolio_of(plan));
  for (std::size_t t = 0; t < income.size(); ++t) income[t] += plan.problem.earlier_income[t];
  return income;
}

}  // namespace detail
}  // namespace cfm
