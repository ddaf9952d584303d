#pragma once

#include <vector>

#include <cfm/lp/solution.hpp>
#include <cfm/matching/engine/pricing.hpp>
#include <cfm/matching/problem.hpp>

namespace cfm::detail {

/// Where a solve ended. Unless the status is `optimal`, only the solution's status means anything.
struct Outcome {
  /// The last master's; its first columns and rows are the head's.
  Solution solution{};
  Portfolio portfolio{};
  /// The g of equation (2.3), in the user's money.
  double threshold = 0.0;
  double risk_multiplier = 0.0;
  /// For each group, its dates and their duals.
  std::vector<std::vector<Entry>> weights{};
  Pricing pricing{};
  /// How much of the groups' CTE lies in pieces that the master lacks, in the head's money.
  double unknown = 0.0;
  /// Whether the portfolio was tried on every scenario, and passed.
  bool tried_on_all = false;

  [[nodiscard]] bool optimal() const noexcept { return solution.status == Status::optimal; }

  /// Whether its duals can guide a solve on other groups.
  [[nodiscard]] bool guides() const noexcept { return optimal() && risk_multiplier > 0.0; }

  /// The part of the tail that each date takes, by the duals. The first, for today, is 0.
  [[nodiscard]] std::vector<double> parts() const {
    std::vector<double> result(portfolio.later.rows() + 1);
    for (const std::vector<Entry>& group : weights) {
      for (const Entry& dual : group) result[dual.index] += dual.value / risk_multiplier;
    }
    return result;
  }
};

}  // namespace cfm::detail
