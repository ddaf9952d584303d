#pragma once

#include <utility>
#include <vector>

#include <cfm/matching/match.hpp>

namespace cfm {

/// The points of a frontier: every confidence with every limit. An empty list stands for the value
/// in the MatchOptions.
struct FrontierPoints {
  /// Each strictly between 0 and 1.
  std::vector<double> confidences{};
  /// Amounts of money.
  std::vector<double> cte_limits{};
};

/// The plan that match() gives at each point, by confidence and then by limit. Each solve starts
/// from the groups and the basis of the one before, if its tail is of like size, so list
/// neighbours together. The options' limits on time and iterations apply to the whole frontier.
[[nodiscard]] inline std::vector<Plan> frontier(
    const Market& market, const Liabilities& liabilities, const ScenarioView& scenarios,
    FrontierPoints points, const MatchOptions& options = {}, AnySolver solver = DefaultSolver()) {
  if (options.worst_case && !points.confidences.empty()) {
    detail::refuse("cfm::frontier: worst_case is set; it must not be when the confidence varies");
  }
  if (points.confidences.empty()) points.confidences = {options.confidence};
  if (points.cte_limits.empty()) points.cte_limits = {options.cte_limit};
  std::vector<detail::Promise> promises;
  for (const double confidence : points.confidences) {
    for (const double limit : points.cte_limits) {
      promises.push_back({detail::require_probability("cfm::frontier", "a confidence", confidence),
                          detail::require_finite("cfm::frontier", "a CTE limit", limit),
                          options.worst_case});
    }
  }
  detail::Planner planner(detail::make_problem(market, liabilities, scenarios, options), scenarios,
                          std::move(solver));
  std::vector<Plan> plans;
  plans.reserve(promises.size());
  for (const detail::Promise& promise : promises) plans.push_back(planner.cheapest(promise));
  return plans;
}

}  // namespace cfm
