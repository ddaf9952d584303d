#pragma once

#include <array>
#include <string_view>

#include <cfm/core/error.hpp>
#include <cfm/scenarios/gaussian.hpp>
#include <cfm/scenarios/rate_model.hpp>

namespace cfm {

/// A short rate r with the risk-neutral drift a (theta - r). Rates are continuous fractions a year.
struct ShortRateParameters {
  /// r today.
  double short_rate = 0.0;
  /// theta.
  double long_run_mean = 0.0;
  /// a, per year. It may be 0, and is not negative.
  double mean_reversion = 0.0;
  /// sigma, which multiplies dW in Vasicek and sqrt(r) dW in CoxIngersollRoss. It may be 0.
  double volatility = 0.0;
  /// lambda. Paths gain the drift lambda sigma in Vasicek and lambda sigma r in CoxIngersollRoss.
  /// Prices in a given state do not change. With 0 the paths are risk-neutral.
  double market_price_of_risk = 0.0;
};

namespace detail {

[[nodiscard]] inline GaussianFactor factor_of(const ShortRateParameters& parameters) noexcept {
  return {parameters.mean_reversion, parameters.volatility, parameters.market_price_of_risk};
}

}  // namespace detail

/// Vasicek's model dr = a (theta - r) dt + sigma dW. Its state is r, and it implies today's curve,
/// so it is also a DiscountCurve.
class Vasicek {
 public:
  /// r.
  using State = std::array<double, 1>;

  /// Checks the parameters. Rates may be negative.
  explicit Vasicek(const ShortRateParameters& parameters) : parameters_(parameters) {
    constexpr std::string_view place = "cfm::Vasicek";
    detail::require_finite(place, "short_rate", parameters.short_rate);
    detail::require_finite(place, "long_run_mean", parameters.long_run_mean);
    detail::check_factor(place, detail::factor_of(parameters));
  }

  /// The parameters, as given.
  [[nodiscard]] const ShortRateParameters& parameters() const noexcept { return parameters_; }
  /// Today's value of 1 paid in t years.
  [[nodiscard]] double discount(double t) const;

  /// Today's short rate.
  [[nodiscard]] State initial_state() const noexcept { return {parameters_.short_rate}; }
  /// B(tau) = (1 - exp(-a tau)) / a, which is tau when a is 0.
  [[nodiscard]] State loadings(double tau) const noexcept {
    return {detail::decay_integral(parameters_.mean_reversion, tau)};
  }

  /// -theta (tau - B(tau)), plus sigma^2 / 2 times the integral of B^2 over [0, tau].
  [[nodiscard]] double intercept(double /*t*/, double tau) const noexcept {
    const double a = parameters_.mean_reversion;
    const double sigma = parameters_.volatility;
    const double b = loadings(tau)[0];
    const auto squared = [this](double s) {
      const double loading = loadings(s)[0];
      return loading * loading;
    };
    const double integral = a * tau > 1.0 ? (tau - b - 0.5 * a * b * b) / (a * a)
                                          : detail::smooth_integral(squared, tau);
    return -parameters_.long_run_mean * (tau - b) + 0.5 * sigma * sigma * integral;
  }

  /// The state itself.
  [[nodiscard]] double short_rate(double /*t*/, const State& r) const noexcept { return r[0]; }
  /// The exact law of r over `step` years.
  [[nodiscard]] auto transition(double step) const {
    return detail::GaussianStep(detail::factor_of(parameters_), step, parameters_.long_run_mean);
  }

 private:
  ShortRateParameters parameters_;
};
static_assert(RateModel<Vasicek> && DiscountCurve<Vasicek>);

inline double Vasicek::discount(double t) const {
  return zero_price(*this, 0.0, t, initial_state());
}

}  // namespace cfm
