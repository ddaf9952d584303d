#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/core/executor.hpp>
#include <cfm/core/table.hpp>
#include <cfm/matching/plan.hpp>
#include <cfm/matching/shortfall_model.hpp>
#include <cfm/scenarios/scenarios.hpp>

// A plan scenario by scenario. Plans keep no such figures, which may take gigabytes.
namespace cfm {
namespace detail {

inline void require_scenario(const char* place, std::size_t k, std::size_t count) {
  if (k >= count) refuse(place, ": the scenario index is ", k, "; it must be below ", count);
}

/// A solved plan's purchases on some scenarios.
struct PlanOnScenarios {
  PlanOnScenarios(const Plan& plan, const ScenarioView& scenarios)
      : model(plan.data().problem, scenarios), portfolio(model, bought(plan)) {}

  static Portfolio bought(const Plan& plan) {
    static_cast<void>(plan.cost());  // Throws if there is no solution.
    return portfolio_of(plan.data());
  }

  ShortfallModel model;
  PreparedPortfolio portfolio;
};

/// The dual weights of `count` scenarios from `first` on.
[[nodiscard]] inline Table dual_weights(const Plan& plan, const ScenarioView& scenarios,
                                        std::size_t first, std::size_t count) {
  const std::size_t dates = plan.discount_factors().size();
  const ScenarioDuals* duals = plan.data().scenario_duals.get();
  if (duals == nullptr) {
    throw std::logic_error("cfm::dual_weights: a saved plan keeps its duals by date only");
  }
  if (scenarios.size() != duals->group_of.size()) {
    refuse("cfm::dual_weights: there are ", scenarios.size(),
           " scenarios; they must be the plan's ", duals->group_of.size());
  }
  const auto source = scenarios.source({.bonds = scenarios.bonds()});
  Table result(count, dates);
  for (std::size_t k = first; k < first + count; ++k) {
    if (duals->group_of[k] >= duals->per_weight.size()) continue;
    for (const Entry& dual : duals->per_weight[duals->group_of[k]]) {
      result(k - first, dual.index) = dual.value * source->weight(k);
    }
  }
  return result;
}

}  // namespace detail

/// The plan's shortfall in scenario k on each grid date; a surplus is negative. The first entry,
/// for today, is 0. The scenarios need not be those of the solve.
[[nodiscard]] inline std::vector<double> shortfalls(const Plan& plan, const ScenarioView& scenarios,
                                                    std::size_t k) {
  detail::require_scenario("cfm::shortfalls", k, scenarios.size());
  const detail::PlanOnScenarios on(plan, scenarios);
  detail::ShortfallReader reader(on.model);
  const std::span<const double> values = reader.shortfalls(on.portfolio, k);
  std::vector<double> result(values.size() + 1);
  std::copy(values.begin(), values.end(), result.begin() + 1);
  return result;
}

/// The same for all scenarios: a row for each, and a column for each grid date.
[[nodiscard]] inline Table shortfalls(const Plan& plan, const ScenarioView& scenarios) {
  const detail::PlanOnScenarios on(plan, scenarios);
  detail::ShortfallReader reader(on.model);
  Table result(scenarios.size(), scenarios.steps() + 1);
  for (std::size_t k = 0; k < result.rows(); ++k) {
    const std::span<const double> values = reader.shortfalls(on.portfolio, k);
    std::copy(values.begin(), values.end(), result.row(k).begin() + 1);
  }
  return result;
}

/// A sample for cte(), quantile() and their kin, at any level.
struct WorstShortfalls {
  /// Each scenario's greatest shortfall after today.
  std::vector<double> values{};
  /// Each scenario's weight, as it was given.
  std::vector<double> weights{};
};

/// The plan's loss in each scenario.
[[nodiscard]] inline WorstShortfalls worst_shortfalls(const Plan& plan,
                                                      const ScenarioView& scenarios) {
  const detail::PlanOnScenarios on(plan, scenarios);
  WorstShortfalls result{std::vector<double>(scenarios.size()),
                         std::vector<double>(scenarios.size())};
  detail::for_blocks(plan.options().executor, scenarios.size(), 2048,
                     [&](std::size_t, std::size_t begin, std::size_t end) {
                       detail::ShortfallReader reader(on.model);
                       for (std::size_t k = begin; k < end; ++k) {
                         result.values[k] = detail::greatest(reader.shortfalls(on.portfolio, k));
                         result.weights[k] = on.model.source().weight(k);
                       }
                     });
  return result;
}

/// The duals of the shortfall rows: a row for each scenario, and a column for each grid date, of
/// which today's is 0. They add up to the risk multiplier. The scenarios must be those of the
/// solve. Throws std::logic_error for a plan that was loaded from a file.
[[nodiscard]] inline Table dual_weights(const Plan& plan, const ScenarioView& scenarios) {
  return detail::dual_weights(plan, scenarios, 0, scenarios.size());
}

/// The same for scenario k alone.
[[nodiscard]] inline std::vector<double> dual_weights(const Plan& plan,
                                                      const ScenarioView& scenarios,
                                                      std::size_t k) {
  detail::require_scenario("cfm::dual_weights", k, scenarios.size());
  const Table one = detail::dual_weights(plan, scenarios, k, 1);
  return {one.values().begin(), one.values().end()};
}

}  // namespace cfm
