#pragma once

#include <utility>

#include <cfm/bonds/liabilities.hpp>
#include <cfm/lp/any_solver.hpp>
#include <cfm/matching/engine/planner.hpp>
#include <cfm/matching/market.hpp>
#include <cfm/matching/match_options.hpp>
#include <cfm/matching/plan.hpp>
#include <cfm/scenarios/scenarios.hpp>
#include <cfm/solvers/default_solver.hpp>

namespace cfm {

/// The cheapest plan of purchases whose worst shortfall has a CTE within the limit: the exact
/// optimum of problem (2.9) of Iyengar and Ma (2009) over all the scenarios.
///
/// The scenarios price the market's later bonds. One of today's bonds that has no price is priced
/// on the scenarios' curve. Should the default solver lose its way, InteriorPoint takes over.
[[nodiscard]] inline Plan match(const Market& market, const Liabilities& liabilities,
                                const ScenarioView& scenarios, const MatchOptions& options = {},
                                AnySolver solver = DefaultSolver()) {
  return detail::Planner(detail::make_problem(market, liabilities, scenarios, options), scenarios,
                         std::move(solver))
      .cheapest(detail::promise_of(options));
}

}  // namespace cfm
