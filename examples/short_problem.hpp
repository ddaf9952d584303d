#pragma once

#include <vector>

#include <cfm/bonds/cash_flow_table.hpp>
#include <cfm/bonds/liabilities.hpp>
#include <cfm/curves/nelson_siegel.hpp>
#include <cfm/scenarios/hull_white.hpp>

// Ten years of payments and three bonds of up to five: quick to solve, even without optimisation.
namespace short_problem {

inline constexpr cfm::GaussianFactor factor{.mean_reversion = 0.1, .volatility = 0.01};

inline cfm::NelsonSiegel curve() {
  return cfm::NelsonSiegel({.level = 0.045, .slope = -0.01, .decay = 0.4});
}

inline cfm::HullWhite model() { return {curve(), factor}; }

inline cfm::CashFlowTable bonds() {
  return {cfm::TimeGrid({.step = 0.5, .steps = 20}),
          cfm::priced_on(curve(),
                         {cfm::zero_coupon({.name = "Bill 6m", .maturity = 0.5}),
                          cfm::fixed_coupon({.name = "Note 2y", .maturity = 2, .rate = 0.04}),
                          cfm::fixed_coupon({.name = "Note 5y", .maturity = 5, .rate = 0.045})})};
}

/// 1,000 at the end of each year.
inline cfm::Liabilities liabilities() {
  std::vector<cfm::CashFlow> due;
  for (int year = 1; year <= 10; ++year) due.push_back({.time = 1.0 * year, .amount = 1000});
  return due;
}

}  // namespace short_problem
