#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>
#include <vector>

#include <cfm/bonds/liabilities.hpp>
#include <cfm/matching/market.hpp>
#include <cfm/matching/match_options.hpp>
#include <cfm/scenarios/stored.hpp>

/// A small matching problem whose prices follow no model.
struct RandomMatching {
  cfm::Market market;
  cfm::Liabilities liabilities;
  cfm::StoredScenarios scenarios;
  cfm::MatchOptions options;
  /// The size of the liabilities, from 1 to 1e11.
  double money;
};

struct RandomMatchingShape {
  bool rebalance = false;
  bool carry_cash = false;
  bool weights = false;
  bool random_liabilities = false;
  /// 0 draws a number from 1 to 30.
  std::size_t scenarios = 0;
  /// 0 draws a size.
  double money = 0.0;
  /// 0 draws from 1 to 9 dates. Over more, rates revert to their level.
  std::size_t steps = 0;
};

/// Has negative rates, negative liabilities, dates with nothing due and fractional tails.
inline RandomMatching random_matching(std::uint64_t seed, const RandomMatchingShape& shape = {}) {
  std::mt19937_64 engine(seed);
  const auto uniform = [&](double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine() >> 11U), -53);
  };
  const auto count = [&](std::size_t low, std::size_t high) {
    return low + static_cast<std::size_t>(engine() % (high - low + 1));
  };
  const cfm::TimeGrid grid({.step = 0.5, .steps = shape.steps > 0 ? shape.steps : count(1, 9)});
  const double level = shape.steps > 0 ? uniform(0.02, 0.05) : uniform(-0.02, 0.08);
  const double drawn_money = std::pow(10.0, uniform(0.0, 11.0));
  const double money = shape.money > 0.0 ? shape.money : drawn_money;
  // The value, at a rate, of the payments that come after `age` years.
  const auto value = [](const cfm::Bond& bond, double rate, double age) {
    double sum = 0.0;
    for (const cfm::CashFlow& flow : bond.flows()) {
      if (flow.time > age) sum += flow.amount * std::exp(-rate * (flow.time - age));
    }
    return sum;
  };

  std::vector<cfm::Bond> bonds{cfm::zero_coupon(0.5)};
  for (std::size_t left = count(0, 3); left > 0; --left) {
    bonds.push_back(cfm::fixed_coupon({.maturity = 0.5 * static_cast<double>(count(2, 7)),
                                       .rate = uniform(0.0, 0.08),
                                       .frequency = static_cast<int>(count(1, 2))}));
  }
  for (cfm::Bond& bond : bonds) bond = bond.with_price(value(bond, level + uniform(0, 0.004), 0));

  std::vector<cfm::CashFlow> due;
  for (std::size_t t = 0; t <= grid.steps(); ++t) {
    due.push_back({grid.time(t), count(0, 3) == 0 ? 0.0 : money * uniform(-0.2, 1.0)});
  }

  cfm::StoredScenarios::Builder builder(grid.steps());
  const std::size_t drawn_size = count(0, 7) == 0 ? 1 : count(2, 30);
  for (std::size_t k = 0; k < (shape.scenarios > 0 ? shape.scenarios : drawn_size); ++k) {
    double rate = level;
    for (std::size_t t = 1; t <= grid.steps(); ++t) {
      if (shape.steps > 0) rate += 0.3 * (level - rate);
      rate += uniform(-0.02, 0.02);
      cfm::ScenarioRow row{.cash = std::exp(-0.5 * rate)};
      for (const cfm::Bond& bond : bonds) {
        row.prices.push_back(value(bond, rate + uniform(-0.002, 0.002), 0.0));
        row.resale.push_back(value(bond, rate + uniform(0.0, 0.004), 0.5));
      }
      if (shape.random_liabilities) row.liability = due[t].amount + money * uniform(-0.2, 0.2);
      builder.set(k, t, row);
    }
    if (shape.weights) builder.set_weight(k, k > 0 && count(0, 5) == 0 ? 0.0 : uniform(0.1, 5.0));
  }
  return {cfm::CashFlowTable(grid, bonds),
          due,
          std::move(builder).finish(),
          {.confidence = uniform(0.3, 0.99),
           .cte_limit = count(0, 2) == 0 ? money * uniform(-0.05, 0.05) : 0.0,
           .rebalance = shape.rebalance,
           .carry_cash = shape.carry_cash},
          money};
}
