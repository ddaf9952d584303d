#pragma once

#include <cmath>

#include <cfm/random/normals.hpp>

// Exact draws from the gamma and non-central chi-squared distributions.
namespace cfm::detail {

/// A gamma draw of scale 1 and shape >= 0. Marsaglia and Tsang, "A simple method for generating
/// gamma variables" (2000).
[[nodiscard]] inline double draw_gamma(double shape, Draws& draws) {
  if (shape == 0.0) return 0.0;
  // Gamma(shape) is Gamma(shape + 1) times U^(1 / shape).
  const double scale = shape < 1.0 ? std::pow(draws.uniform(), 1.0 / shape) : 1.0;
  const double d = (shape < 1.0 ? shape + 1.0 : shape) - 1.0 / 3.0;
  const double c = 1.0 / std::sqrt(9.0 * d);
  while (true) {
    const double z = draws.normal();
    const double w = c * z;
    if (w <= -1.0) continue;
    const double excess = w * (3.0 + w * (3.0 + w));  // (1 + w)^3 - 1
    const double u = draws.uniform();
    if (u < 1.0 - 0.0331 * z * z * z * z ||
        std::log(u) < 0.5 * z * z + d * (3.0 * std::log1p(w) - excess)) {
      return scale * d * (1.0 + w) * (1.0 + w) * (1.0 + w);
    }
  }
}

/// A non-central chi-squared draw, for any degrees of freedom >= 0 and non-centrality >= 0.
[[nodiscard]] inline double draw_chi_squared(double degrees, double noncentrality, Draws& draws) {
  if (degrees < 1.0) {
    // It is a central draw with 2 N more degrees, where N counts the arrivals of a Poisson process
    // of rate 1/2 up to the non-centrality. After the first arrival there are degrees enough.
    const double arrival = -2.0 * std::log(draws.uniform());
    if (arrival >= noncentrality) return 2.0 * draw_gamma(0.5 * degrees, draws);
    degrees += 2.0;
    noncentrality -= arrival;
  }
  const double shifted = draws.normal() + std::sqrt(noncentrality);
  return shifted * shifted + 2.0 * draw_gamma(0.5 * (degrees - 1.0), draws);
}

}  // namespace cfm::detail
