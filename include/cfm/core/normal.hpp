#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

// The standard normal distribution.
namespace cfm::detail {

[[nodiscard]] inline double normal_cdf(double x) noexcept {
  return 0.5 * std::erfc(-x / std::numbers::sqrt2);
}

[[nodiscard]] inline double normal_density(double x) noexcept {
  return std::numbers::inv_sqrtpi / std::numbers::sqrt2 * std::exp(-0.5 * x * x);
}

/// The quantile at normal_cdf(x) + d normal_density(x), for a small d, by Taylor's series.
[[nodiscard]] inline double normal_quantile_near(double x, double d) noexcept {
  const double third = (1.0 + 2.0 * x * x) * (1.0 / 6);
  const double fourth = x * (7.0 + 6.0 * x * x) * (1.0 / 24);
  return x + d * (1.0 + d * (0.5 * x + d * (third + d * fourth)));
}

/// The inverse of normal_cdf, for p in (0, 1).
[[nodiscard]] inline double normal_quantile(double p) noexcept {
  const double lower = (std::min)(p, 1.0 - p);
  // Abramowitz and Stegun's 26.2.23 is within 4.5e-4. The inverse's Taylor series does the rest.
  const double t = std::sqrt(-2.0 * std::log(lower));
  const double x = (2.515517 + t * (0.802853 + t * 0.010328)) /
                       (1.0 + t * (1.432788 + t * (0.189269 + t * 0.001308))) -
                   t;
  const double root = normal_quantile_near(x, (lower - normal_cdf(x)) / normal_density(x));
  return p > 0.5 ? -root : root;
}

/// normal_quantile within 1e-11, and several times as fast: the series starts from a table.
[[nodiscard]] inline double tabled_normal_quantile(double p) {
  constexpr std::size_t parts = 4096;
  struct Node {
    double x;
    double slope;
  };
  static const std::vector<Node> nodes = [] {
    std::vector<Node> made;
    for (std::size_t i = 0; i < parts; ++i) {
      const double x = normal_quantile((static_cast<double>(i) + 0.5) / parts);
      made.push_back({x, 1.0 / normal_density(x)});
    }
    return made;
  }();
  if (!(std::abs(p - 0.5) < 0.485)) return normal_quantile(p);
  const auto i = static_cast<std::size_t>(p * parts);
  const double middle = (static_cast<double>(i) + 0.5) / parts;
  return normal_quantile_near(nodes[i].x, (p - middle) * nodes[i].slope);
}

}  // namespace cfm::detail
