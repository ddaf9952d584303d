#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

// The standard normal distribution.
namespace cfm::detail {

[[nodiscard]] inline double normal_cdf(double x) noexcept {
  return 0.5 * std::erfc(-x / std::numbers::sqrt2);
}

[[nodiscard]] inline double normal_density(double x) noexcept {
  return std::numbers::inv_sqrtpi / std::numbers::sqrt2 * std::exp(-0.5 * x * x);
}

/// The inverse of normal_cdf, for p in (0, 1).
[[nodiscard]] inline double normal_quantile(double p) noexcept {
  const double lower = (std::min)(p, 1.0 - p);
  // Abramowitz and Stegun's 26.2.23 is within 4.5e-4. The inverse's Taylor series does the rest.
  const double t = std::sqrt(-2.0 * std::log(lower));
  const double x = (2.515517 + t * (0.802853 + t * 0.010328)) /
                       (1.0 + t * (1.432788 + t * (0.189269 + t * 0.001308))) -
                   t;
  const double d = (lower - normal_cdf(x)) / normal_density(x);
  const double third = (1.0 + 2.0 * x * x) / 6.0;
  const double fourth = x * (7.0 + 6.0 * x * x) / 24.0;
  const double root = x + d * (1.0 + d * (0.5 * x + d * (third + d * fourth)));
  return p > 0.5 ? -root : root;
}

}  // namespace cfm::detail
