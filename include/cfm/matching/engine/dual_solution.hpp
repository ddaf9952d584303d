#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include <cfm/matching/engine/head.hpp>
#include <cfm/matching/engine/outcome.hpp>
#include <cfm/matching/plan_data.hpp>

// The duals of a least-cost outcome, in the user's units.
namespace cfm::detail {

/// What the rules' rows add to the worth of 1 of each of the head's columns.
[[nodiscard]] inline std::vector<double> worth_by_rules(const Head& head,
                                                        const Solution& solution) {
  std::vector<double> worth(head.program.columns().size());
  for (std::size_t i = 0; i < head.program.rows().size(); ++i) {
    for (const Entry& entry : head.program.entries(i)) {
      worth[entry.index] += solution.duals[i] * entry.value;
    }
  }
  return worth;
}

[[nodiscard]] inline MatchDuals duals_by_date(const Problem& problem, const Head& head,
                                              const Outcome& outcome) {
  const Pricing& pricing = outcome.pricing;
  MatchDuals duals{.discount_factors = {1.0},
                   .risk_multiplier = outcome.risk_multiplier,
                   .weighted_prices = {problem.prices},
                   .reduced_costs = {{}}};
  const std::vector<double> by_rules = worth_by_rules(head, outcome.solution);
  for (std::size_t j = 0; j < problem.prices.size(); ++j) {
    const HoldingColumn& bond = head.holdings.bonds[j];
    duals.reduced_costs[0].push_back(bond.unit_cost - pricing.worth(0, j) -
                                     by_rules[bond.column] * head.money / bond.units);
  }
  for (std::size_t t = 1; t <= problem.steps(); ++t) {
    const double factor = duals.discount_factors.emplace_back(pricing.factor(t));
    std::vector<double>& prices = duals.weighted_prices.emplace_back();
    std::vector<double>& costs = duals.reduced_costs.emplace_back();
    for (std::size_t j = 0; j < problem.market.later().size(); ++j) {
      prices.push_back(factor > 0.0 ? pricing.outlay(t, j) / factor : 0.0);
      costs.push_back(pricing.outlay(t, j) - pricing.worth(t, j));
    }
  }
  return duals;
}

[[nodiscard]] inline std::shared_ptr<const ScenarioDuals> duals_by_scenario(
    const Partition& partition, const Outcome& outcome) {
  ScenarioDuals duals{partition.group_of(), outcome.weights};
  for (std::size_t g = 0; g < duals.per_weight.size(); ++g) {
    const double weight = partition.weight(g) * partition.sample().total_weight();
    for (Entry& dual : duals.per_weight[g]) dual.value /= weight;
  }
  return std::make_shared<const ScenarioDuals>(std::move(duals));
}

}  // namespace cfm::detail
