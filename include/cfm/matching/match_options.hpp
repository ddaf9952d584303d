#pragma once

#include <cfm/core/executor.hpp>
#include <cfm/core/limits.hpp>
#include <cfm/matching/rules.hpp>

namespace cfm {

/// The promise that a plan makes, the strategy that it may use, and how it is solved.
struct MatchOptions {
  /// The CTE is the mean of the worst 1 - confidence of the scenarios. Strictly between 0 and 1.
  double confidence = 0.95;
  /// The CTE of the worst shortfall may be at most this amount of money.
  double cte_limit = 0.0;
  /// Hold every scenario of positive weight to the limit, whatever the confidence.
  bool worst_case = false;
  /// Sell each purchase a step later, equation (2.6), instead of holding it to maturity.
  bool rebalance = false;
  /// Roll surpluses and deficits at each scenario's one-step rate. The shortfall on a date is then
  /// the present value of the deficit accumulated up to it.
  bool carry_cash = false;
  /// Limits, costs and lots for today's purchases, and bonds already held.
  Rules rules{};
  /// With whole lots, stop when cost - bound <= relative_gap * cost.
  double relative_gap = 1e-4;
  /// Limits on the whole solve, and a callback for progress.
  Limits limits{};
  /// Runs the passes over the scenarios. The plan does not depend on it.
  AnyExecutor executor{};
};

}  // namespace cfm
