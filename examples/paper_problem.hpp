#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <cfm/bonds/cash_flow_table.hpp>
#include <cfm/bonds/liabilities.hpp>
#include <cfm/curves/nelson_siegel.hpp>
#include <cfm/scenarios/hull_white.hpp>
#include <cfm/scenarios/simulate.hpp>

// The numerical example of G. Iyengar and A. K. C. Ma, "Cash Flow Matching: A Risk Management
// Approach", North American Actuarial Journal, 2009.
namespace paper {

/// Sixty years in steps of six months.
inline cfm::TimeGrid grid() { return cfm::TimeGrid({.step = 0.5, .steps = 120}); }

/// Equation (3.8).
inline cfm::NelsonSiegel curve() {
  return cfm::NelsonSiegel({.level = 0.08, .slope = 0.005, .decay = 0.3});
}

inline cfm::HullWhite model() {
  return cfm::HullWhite(curve(), {.mean_reversion = 0.24, .volatility = 0.02});
}

/// Table 1, priced on the curve.
inline cfm::CashFlowTable bonds() {
  std::vector<cfm::Bond> list{cfm::zero_coupon({.name = "Bill 6m", .maturity = 0.5})};
  for (const int years : {1, 2, 3, 4, 5, 10, 15, 20, 25, 30}) {
    list.push_back(
        cfm::fixed_coupon({.name = (years <= 5 ? "Note " : "Bond ") + std::to_string(years) + "y",
                           .maturity = static_cast<double>(years),
                           .rate = years <= 5 ? 0.045 : 0.05}));
  }
  return {grid(), cfm::priced_on(curve(), list)};
}

/// Equation (3.3): 100 today, rising to 110 after ten years and falling to 0 after sixty.
inline cfm::Liabilities liabilities() {
  std::vector<cfm::CashFlow> due;
  for (int year = 0; year <= 60; ++year) {
    due.push_back({static_cast<double>(year), year <= 10 ? 100.0 + year : 2.2 * (60 - year)});
  }
  return due;
}

inline auto scenarios(std::size_t paths, std::uint64_t seed = 1) {
  return cfm::simulate(model(), bonds(), {.paths = paths, .seed = seed});
}

}  // namespace paper
