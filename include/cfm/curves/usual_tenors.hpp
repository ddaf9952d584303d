#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <cfm/bonds/bond.hpp>
#include <cfm/core/text.hpp>
#include <cfm/curves/bootstrap.hpp>
#include <cfm/curves/curve.hpp>
#include <cfm/time/grid.hpp>

namespace cfm {

/// New issues to reinvest in on later dates, without prices, by rising maturity:
/// - a bill of one step, without which some dates could be reached by no later purchase;
/// - bills of 3 and 6 months, where they are longer and end on a grid date;
/// - longer notes of 1, 2, 3, 5, 7, 10, 20 and 30 years, with coupons fixed at today's par yields,
///   or 0 where those are negative. Coupons are half-yearly, or yearly if half a year is off the
///   grid.
[[nodiscard]] inline std::vector<Bond> usual_tenors(const AnyCurve& curve, const TimeGrid& grid) {
  const auto bill = [](double years) {
    const std::string name = detail::concat("Bill ", detail::rounded_text(12.0 * years, 4), 'm');
    return zero_coupon({.name = name, .maturity = years});
  };
  std::vector<Bond> bonds{bill(grid.step())};
  for (const double years : {0.25, 0.5}) {
    if (years > grid.step() && grid.is_on_grid(years)) bonds.push_back(bill(years));
  }
  const int frequency = grid.is_on_grid(0.5) ? 2 : 1;
  for (const double years : {1.0, 2.0, 3.0, 5.0, 7.0, 10.0, 20.0, 30.0}) {
    if (years <= grid.step()) continue;
    bonds.push_back(
        fixed_coupon({.name = detail::concat(years > 10.0 ? "Bond " : "Note ", years, 'y'),
                      .maturity = years,
                      .rate = (std::max)(0.0, par_yield(curve, years, frequency)),
                      .frequency = frequency}));
  }
  return bonds;
}

}  // namespace cfm
