#pragma once

#include <chrono>
#include <cstddef>
#include <string>
#include <vector>

#include <cfm/matching/match.hpp>

// Two plans that are small enough to work out on paper.
namespace small_plan {

/// On each of two later dates a one-year bill costs 80 with weight 3, or 96 with weight 1.
struct TwoScenarios {
  [[nodiscard]] static std::size_t size() { return 2; }
  [[nodiscard]] static std::size_t steps() { return 2; }
  [[nodiscard]] static std::size_t bonds() { return 1; }
  [[nodiscard]] static double weight(std::size_t k) { return k == 0 ? 3.0 : 1.0; }
  [[nodiscard]] static double price(std::size_t k, std::size_t /*t*/, std::size_t /*j*/) {
    return k == 0 ? 80.0 : 96.0;
  }
};

/// 50 is due today and 1,000 in two years, and only the bill is on offer, today at 90. The plan
/// buys 10 bills in a year, for at most 960, and so 9.6 today. It costs 50 + 864.
inline cfm::Plan rolled_bill(const std::string& name = "Bill",
                             const cfm::MatchOptions& options = {.confidence = 0.9}) {
  const cfm::CashFlowTable bonds(
      cfm::TimeGrid({.step = 1.0, .steps = 2}),
      {cfm::zero_coupon({.name = name, .maturity = 1.0, .price = 90.0})});
  return cfm::match(bonds, {{0.0, 50.0}, {2.0, 1000.0}}, TwoScenarios(), options);
}

/// The same need with dates, two lists and a rule of every kind. Of the 960 needed in a year, two
/// bonds already held pay 210, and 7.5 bills at 90 plus 1% pay the rest. It costs 50 + 681.75.
inline cfm::Plan with_rules() {
  const cfm::Date today = std::chrono::year{2024} / 9 / 10;
  const cfm::TimeGrid grid({.step = 1.0, .steps = 2, .today = today});
  const cfm::Bond bill({.name = "Bill",
                        .flows = {{1.0, 100.0}},
                        .price = 90.0,
                        .settlement = today,
                        .attributes = {{"issuer", "Trésor"}, {"rating", "AA"}}});
  const cfm::Bond note({.name = "Note \"5%\"",
                        .flows = {{0.75, 105.0}},
                        .price = 103.0,
                        .accrued = 1.25,
                        .coupon_rate = 0.05,
                        .settlement = today});
  const cfm::Rules rules{
      .holding_limits = {{.bond = "Bill", .least = 1.0},
                         {.greatest = 5000.0, .measure = cfm::Measure::money}},
      .group_limits = {{.attribute = "issuer",
                        .greatest = 0.9,
                        .measure = cfm::Measure::share_of_cost}},
      .trading_costs = {{.fraction = 0.01}},
      .held = {{note.name(), 2.0}},
      .lots = {{"Bill", 0.5}},
      .linear_rules = {
          {.name = "cap", .terms = {{"Bill", 1.0}, {note.name(), -2.0}}, .greatest = 40.0}}};
  return cfm::match({{grid, {bill, note}}, {grid, {cfm::zero_coupon(1.0)}}},
                    {{0.0, 50.0}, {2.0, 1000.0}}, TwoScenarios(),
                    {.confidence = 0.9, .rules = rules});
}

}  // namespace small_plan
