#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <cfm/bonds/cash_flow_table.hpp>
#include <cfm/bonds/liabilities.hpp>
#include <cfm/core/error.hpp>
#include <cfm/core/table.hpp>
#include <cfm/curves/curve.hpp>
#include <cfm/matching/market.hpp>
#include <cfm/matching/match_options.hpp>
#include <cfm/scenarios/scenarios.hpp>

namespace cfm::detail {

/// All of a matching problem but its scenarios. Amounts are by grid date, today first.
struct Problem {
  Market market;
  std::vector<double> liabilities{};
  /// What purchases made before today still pay: the sum in equation (2.10).
  std::vector<double> earlier_income{};
  /// The dirty price of one unit of each of today's bonds.
  std::vector<double> prices{};
  MatchOptions options{};
  /// Sentences on how the input was read.
  std::vector<std::string> notes{};

  [[nodiscard]] std::size_t steps() const noexcept { return market.grid().steps(); }
  /// Whether today's bonds are sold a step later.
  [[nodiscard]] bool sells_today() const noexcept { return options.rebalance && market.one_list(); }
  /// What is paid today besides purchases.
  [[nodiscard]] double due_today() const { return liabilities[0] - earlier_income[0]; }

  /// What one unit of bond j, bought on date t, pays while it is held and up to the horizon.
  [[nodiscard]] std::span<const GridFlow> flows(std::size_t t, std::size_t j) const {
    const bool sold = t == 0 ? sells_today() : options.rebalance;
    const std::size_t last = sold && t < steps() ? 1 : steps() - t;
    std::span<const GridFlow> all = (t == 0 ? market.today() : market.later()).flows(j);
    while (!all.empty() && all.back().step > last) all = all.first(all.size() - 1);
    return all;
  }
};

/// Units of bonds: those owned after today's purchases, and in row t - 1 those bought on date t.
struct Portfolio {
  std::vector<double> today{};
  Table later{};
};

/// The coupons and redemptions of a portfolio on each date, today first.
[[nodiscard]] inline std::vector<double> income_of(const Problem& problem,
                                                   const Portfolio& portfolio) {
  std::vector<double> income(problem.steps() + 1);
  for (std::size_t t = 0; t < problem.steps(); ++t) {
    const std::span<const double> units = t == 0 ? portfolio.today : portfolio.later.row(t - 1);
    for (std::size_t j = 0; j < units.size(); ++j) {
      if (units[j] == 0.0) continue;
      for (const GridFlow& flow : problem.flows(t, j)) {
        income[t + flow.step] += units[j] * flow.amount;
      }
    }
  }
  return income;
}

inline void check_options(const MatchOptions& options) {
  constexpr const char* place = "cfm::MatchOptions";
  require_probability(place, "confidence", options.confidence);
  require_finite(place, "cte_limit", options.cte_limit);
  require_not_negative(place, "relative_gap", options.relative_gap);
}

/// The scenarios' discount curve for today, or an empty function.
[[nodiscard]] inline std::function<double(double)> curve_of(const ScenarioView& scenarios) {
  return scenarios.source({.bonds = scenarios.bonds()})->curve();
}

/// Each bond's own price or, if it has none, its value on the scenarios' curve.
[[nodiscard]] inline std::vector<double> prices_today(const CashFlowTable& bonds,
                                                      const ScenarioView& scenarios) {
  std::vector<double> prices;
  std::optional<AnyCurve> curve;
  for (const Bond& bond : bonds.bonds()) {
    if (!bond.price() && !curve) {
      std::function<double(double)> discount = curve_of(scenarios);
      if (!discount) {
        refuse(bond_place(bond.name()),
               ": it has no price; it must have one, since the scenarios come without a curve");
      }
      curve.emplace(FunctionCurve(std::move(discount)));
    }
    prices.push_back(bond.price() ? *bond.price() : present_value(*curve, bond));
  }
  return prices;
}

/// Checks the input and places it on the market's grid.
[[nodiscard]] inline Problem make_problem(const Market& market, const Liabilities& liabilities,
                                          const ScenarioView& scenarios,
                                          const MatchOptions& options) {
  check_options(options);
  GridLiabilities placed = liabilities.on_grid(market.grid());
  Problem problem{.market = market,
                  .liabilities = std::move(placed.amounts),
                  .earlier_income = std::vector<double>(market.grid().steps() + 1),
                  .prices = prices_today(market.today(), scenarios),
                  .options = options,
                  .notes = std::move(placed.notes)};
  for (const std::string& note : market.today().notes()) problem.notes.push_back(note);
  if (market.one_list()) return problem;
  for (const std::string& note : market.later().notes()) problem.notes.push_back(note);
  if (options.rebalance) {
    problem.notes.emplace_back(
        "Today's bonds are held to maturity: only the later list has resale prices.");
  }
  return problem;
}

/// Today's price of 1 paid on the first grid date: the scenarios' own, or else that implied by a
/// bond on offer today that pays on that date alone.
[[nodiscard]] inline double one_step_price_today(const Problem& problem,
                                                 const ScenarioSource& source) {
  if (const std::optional<double> price = source.cash_today()) return *price;
  const CashFlowTable& bonds = problem.market.today();
  for (std::size_t j = 0; j < bonds.size(); ++j) {
    const GridFlow last = bonds.flows(j).back();
    if (last.step == 1) return problem.prices[j] / last.amount;
  }
  refuse(
      "cfm::match: carried cash needs today's price of 1 paid a step later; the scenarios must "
      "give it, or a bond on offer today must mature in one step");
}

}  // namespace cfm::detail
