#include <iostream>
#include <vector>

#include <cfm/cfm.hpp>

int main() {
  // Sixty years in half-year steps, and today's curve.
  const cfm::TimeGrid grid({.step = 0.5, .steps = 120});
  const cfm::NelsonSiegel curve({.level = 0.08, .slope = 0.005, .decay = 0.3});

  // Three bonds, on offer today and on every later date. The curve prices them.
  const cfm::CashFlowTable bonds(
      grid, {cfm::zero_coupon(0.5), cfm::fixed_coupon({.maturity = 10, .rate = 0.05}),
             cfm::fixed_coupon({.maturity = 30, .rate = 0.05})});

  // A pension of 100 a year, which outlasts the longest bond by thirty years.
  std::vector<cfm::CashFlow> pension;
  for (int year = 1; year <= 60; ++year) pension.push_back({.time = 1.0 * year, .amount = 100});

  const cfm::HullWhite model(curve, {.mean_reversion = 0.24, .volatility = 0.02});
  const auto scenarios = cfm::simulate(model, bonds, {.paths = 100'000, .seed = 1});
  const cfm::Plan plan = cfm::match(bonds, pension, scenarios, {.confidence = 0.95});
  std::cout << plan.summary();
}
