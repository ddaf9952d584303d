#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include <cfm/core/bisection.hpp>
#include <cfm/core/error.hpp>
#include <cfm/curves/curve.hpp>
#include <cfm/curves/interpolated.hpp>

// A par yield y for T years is the coupon rate of a bond issued today at its face amount. Coupons
// fall every 1 / frequency years, counted back from T, and a short first period pays in proportion.
// So a tenor within one period earns simple interest: discount(T) = 1 / (1 + y T).
namespace cfm {
namespace detail {

/// The value of coupons at the rate of 1 a year.
template <class Discount>
[[nodiscard]] double annuity(const Discount& discount, double tenor, int frequency) {
  const double period = 1.0 / frequency;
  double value = 0.0;
  for (int left = 0; left * period < tenor; ++left) {
    const double time = tenor - left * period;
    value += (std::min)(period, time) * discount(time);
  }
  return value;
}

inline void require_par_terms(const char* place, double tenor, int frequency) {
  require(tenor > 0.0 && tenor <= max_years, place, "tenor", tenor,
          "positive and at most 1000 years");
  require(frequency >= 1 && frequency <= 12, place, "frequency", frequency, "between 1 and 12");
}

}  // namespace detail

/// The coupon rate, a fraction a year, at which a new bond of this tenor is worth its face amount.
[[nodiscard]] inline double par_yield(const AnyCurve& curve, double tenor, int frequency = 2) {
  detail::require_par_terms("cfm::par_yield", tenor, frequency);
  const auto discount = [&](double t) { return curve.discount(t); };
  return (1.0 - discount(tenor)) / detail::annuity(discount, tenor, frequency);
}

/// The curve on which par_yield gives back each input. Yields are fractions a year, in any order.
/// Discount factors are log-linear between tenors, and the last forward rate is held beyond them.
[[nodiscard]] inline InterpolatedCurve bootstrap_par_yields(const std::vector<CurvePoint>& yields,
                                                            int frequency = 2) {
  constexpr const char* place = "cfm::bootstrap_par_yields";
  std::vector<CurvePoint> factors;
  InterpolatedCurve curve = InterpolatedCurve::from_zero_rates({{1.0, 0.0}});
  double start = 0.0;
  for (const auto& quote : detail::by_time(place, yields)) {
    const double tenor = quote.first;
    const double yield = quote.second;
    detail::require_par_terms(place, tenor, frequency);
    const double known = curve.discount(start);
    // The unknown is ln(discount(tenor) / discount(start)).
    const auto above_par = [&](double change) {
      const auto discount = [&](double t) {
        return t <= start ? curve.discount(t)
                          : known * std::exp(change * (t - start) / (tenor - start));
      };
      return yield * detail::annuity(discount, tenor, frequency) + discount(tenor) - 1.0;
    };
    const std::optional<double> change = detail::bisect(above_par, -100.0, 100.0);
    detail::require(change.has_value(), place, detail::concat("the yield for ", tenor, " years"),
                    yield, "a fraction that leaves a positive discount factor");
    factors.push_back({tenor, known * std::exp(*change)});
    curve = InterpolatedCurve::from_discount_factors(factors);
    start = tenor;
  }
  return curve;
}

}  // namespace cfm
