#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <cfm/lp/linear_program.hpp>
#include <cfm/matching/holding_columns.hpp>
#include <cfm/matching/problem.hpp>

namespace cfm::detail {

/// The part of a program that has nothing to do with scenarios: today's purchases, the desk's
/// rules and a column for the CTE. The engine adds the rest. Each question that can be asked (least
/// cost, least CTE, least extra cash) is a different set of costs and bounds here.
struct Head {
  /// Minimises cost, with the CTE fixed at 0. Money is counted in multiples of `scale`.
  Head(const Problem& problem, double scale)
      : money(scale),
        holdings(add_holdings(program, problem.market.today().bonds(), problem.prices,
                              problem.options.rules, money)),
        risk(program.add_column({.name = "cte", .upper = 0.0})) {}

  void fix_risk(double limit) { program.set_column_bounds(risk, limit / money, limit / money); }

  /// Minimises the CTE instead of the cost, and returns the costs as they were.
  std::vector<Entry> minimise_risk() {
    std::vector<Entry> costs;
    for (std::size_t j = 0; j < program.columns().size(); ++j) {
      costs.push_back({j, program.columns()[j].cost});
      program.set_cost(j, j == risk ? 1.0 : 0.0);
    }
    program.set_column_bounds(risk, -infinity, infinity);
    return costs;
  }

  /// The value of a bond's column that spends `money`.
  [[nodiscard]] double amount_of(const HoldingColumn& bond) const noexcept {
    return money / (bond.units * bond.unit_cost);
  }

  /// The same with fractions of lots allowed.
  [[nodiscard]] Head relaxed() const {
    Head result = *this;
    for (const HoldingColumn& bond : holdings.bonds) result.program.set_integer(bond.column, false);
    return result;
  }

  double money;
  LinearProgram program;
  HoldingColumns holdings;
  std::size_t risk;
  /// Columns for cash that comes from outside on dates 1 to N, if there are any.
  std::vector<std::size_t> extra_cash;
};

/// What to solve: a head, and the size of the tail in its CTE.
struct Task {
  const Head& head;
  double tail = 0.0;
  /// The master's CTE must stay this far below the head's column for it.
  double margin = 0.0;
};

// Amounts of CTE, in multiples of the head's money.
/// Differences up to this are rounding.
inline constexpr double rounding_noise = 1e-12;
/// The engine refines until at most this much is hidden from the master.
inline constexpr double aimed_excess = 1e-11;
/// A first solve on new groups leaves out pieces that add up to this much.
inline constexpr double rough_slack = 1e-3;
/// A scout stops this near to the optimum, and its groups may hide as much.
inline constexpr double scouted_excess = 1e-4;
/// A plan passes its check this far above the limit, which is room for the LP solver's tolerance.
inline constexpr double accepted_excess = 1e-8;

/// A scenario's or group's coefficient in the CTE: its weight over the tail's. As the duals of the
/// tail add up to 1, any coefficient above 1 acts alike, so the worst case is a tail of 0.
[[nodiscard]] inline double tail_share(double weight, double tail) noexcept {
  return weight >= 2.0 * tail ? 2.0 : weight / tail;
}

}  // namespace cfm::detail
