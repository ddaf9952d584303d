#pragma once

#include <cmath>

#include <cfm/core/error.hpp>
#include <cfm/curves/curve.hpp>

namespace cfm {
namespace detail {

/// Integral of exp(-a s) over [0, tau], with tau in years and a per year.
[[nodiscard]] inline double decay_integral(double a, double tau) noexcept {
  // 1 - exp(-a tau) loses its digits as a approaches zero; expm1 keeps them.
  return a == 0.0 ? tau : -std::expm1(-a * tau) / a;
}

/// Integral of a s exp(-a s) over [0, tau].
[[nodiscard]] inline double hump_integral(double a, double tau) noexcept {
  return decay_integral(a, tau) - tau * std::exp(-a * tau);
}

}  // namespace detail

/// The forward rate level + (slope + curvature decay t) exp(-decay t). Rates are continuous
/// fractions a year.
struct NelsonSiegelParameters {
  /// The forward rate in the far future.
  double level = 0.0;
  /// Today's short rate less the level.
  double slope = 0.0;
  /// The size of the hump, which peaks at 1 / decay years.
  double curvature = 0.0;
  /// Per year, and not negative.
  double decay = 0.0;
};

/// The smooth forward curve of Nelson and Siegel (1987).
class NelsonSiegel {
 public:
  /// Throws unless the parameters are finite and the decay is not negative.
  explicit NelsonSiegel(const NelsonSiegelParameters& parameters) : parameters_(parameters) {
    constexpr const char* place = "cfm::NelsonSiegel";
    detail::require_finite(place, "level", parameters.level);
    detail::require_finite(place, "slope", parameters.slope);
    detail::require_finite(place, "curvature", parameters.curvature);
    detail::require_not_negative(place, "decay", parameters.decay);
  }

  /// Today's value of 1 paid in t years.
  [[nodiscard]] double discount(double t) const noexcept {
    const auto& [level, slope, curvature, decay] = parameters_;
    return std::exp(-level * t - slope * detail::decay_integral(decay, t) -
                    curvature * detail::hump_integral(decay, t));
  }
  /// The instantaneous forward rate at t years.
  [[nodiscard]] double forward(double t) const noexcept {
    const auto& [level, slope, curvature, decay] = parameters_;
    return level + (slope + curvature * decay * t) * std::exp(-decay * t);
  }
  /// The parameters as they were given.
  [[nodiscard]] const NelsonSiegelParameters& parameters() const noexcept { return parameters_; }

 private:
  NelsonSiegelParameters parameters_;
};
static_assert(ForwardCurve<NelsonSiegel>);

}  // namespace cfm
