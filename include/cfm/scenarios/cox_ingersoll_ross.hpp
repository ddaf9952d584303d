#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <string_view>

#include <cfm/core/error.hpp>
#include <cfm/random/chi_squared.hpp>
#include <cfm/scenarios/rate_model.hpp>
#include <cfm/scenarios/vasicek.hpp>

namespace cfm {

/// The CIR model dr = a (theta - r) dt + sigma sqrt(r) dW. Its state is r, which is never negative
/// and may touch 0. It implies today's curve, so it is also a DiscountCurve. Its draws are
/// non-central chi-squared, so it cannot use antithetic paths or Sobol points.
///
/// Below, g = sqrt(a^2 + 2 sigma^2), D = (1 - exp(-g tau)) / g and q = sigma^2 D / (g + a). The
/// usual formulas are rewritten in these so that they hold as a or sigma goes to 0.
class CoxIngersollRoss {
 public:
  /// r.
  using State = std::array<double, 1>;

  /// Checks the parameters. Rates must not be negative; Feller's condition need not hold.
  explicit CoxIngersollRoss(const ShortRateParameters& parameters)
      : parameters_(parameters),
        g_(std::hypot(parameters.mean_reversion, std::numbers::sqrt2 * parameters.volatility)) {
    constexpr std::string_view place = "cfm::CoxIngersollRoss";
    detail::require_not_negative(place, "short_rate", parameters.short_rate);
    detail::require_not_negative(place, "long_run_mean", parameters.long_run_mean);
    detail::check_factor(place, detail::factor_of(parameters));
  }

  /// The parameters, as given.
  [[nodiscard]] const ShortRateParameters& parameters() const noexcept { return parameters_; }
  /// Today's value of 1 paid in t years.
  [[nodiscard]] double discount(double t) const;

  /// Today's short rate.
  [[nodiscard]] State initial_state() const noexcept { return {parameters_.short_rate}; }

  /// D / (1 - q).
  [[nodiscard]] State loadings(double tau) const noexcept {
    const double d = detail::decay_integral(g_, tau);
    return {d / (1.0 - q_of(d))};
  }

  /// -2 a theta (tau + D ln(1 - q) / q) / (g + a).
  [[nodiscard]] double intercept(double /*t*/, double tau) const noexcept {
    const double a = parameters_.mean_reversion;
    if (a == 0.0) return 0.0;
    const double d = detail::decay_integral(g_, tau);
    const double q = q_of(d);
    const double ratio = q == 0.0 ? -1.0 : std::log1p(-q) / q;
    return -2.0 * a * parameters_.long_run_mean * (tau + d * ratio) / (g_ + a);
  }

  /// The state itself.
  [[nodiscard]] double short_rate(double /*t*/, const State& r) const noexcept { return r[0]; }

  /// The exact law of r over `step` years: a multiple of a non-central chi-squared draw.
  [[nodiscard]] auto transition(double step) const {
    const auto& [today, theta, a, sigma, lambda] = parameters_;
    const double reversion = a - lambda * sigma;
    const double decay = std::exp(-reversion * step);
    const double span = detail::decay_integral(reversion, step);
    const double drift = a * theta * span;
    const double scale = 0.25 * sigma * sigma * span;
    return [decay, drift, scale](double /*t*/, const State& r, Draws& draws) -> State {
      // The variance is at most 4 scale mean. Below this, noise is lost in rounding.
      const double mean = decay * r[0] + drift;
      if (!(scale > 1e-34 * mean)) return {mean};
      return {scale * detail::draw_chi_squared(drift / scale, decay * r[0] / scale, draws)};
    };
  }

 private:
  [[nodiscard]] double q_of(double d) const noexcept {
    const double sigma = parameters_.volatility;
    return sigma == 0.0 ? 0.0 : sigma * sigma * d / (g_ + parameters_.mean_reversion);
  }

  ShortRateParameters parameters_;
  double g_;
};
static_assert(RateModel<CoxIngersollRoss> && DiscountCurve<CoxIngersollRoss>);

inline double CoxIngersollRoss::discount(double t) const {
  return zero_price(*this, 0.0, t, initial_state());
}

}  // namespace cfm
