#pragma once

#include <cmath>
#include <cstddef>
#include <numbers>

#include <cfm/core/normal.hpp>

// Student's t distribution, for whole degrees of freedom.
namespace cfm::detail {

/// P(|T| <= sqrt(degrees) tan(angle)), by the finite series 26.7.3 and 26.7.4 of Abramowitz and
/// Stegun.
[[nodiscard]] inline double student_central(double angle, std::size_t degrees) noexcept {
  const double cosine = std::cos(angle);
  const bool odd = degrees % 2 == 1;
  double term = odd ? cosine : 1.0;
  double sum = 0.0;
  for (std::size_t power = odd ? 1 : 0; power + 2 <= degrees; power += 2) {
    sum += term;
    term *= cosine * cosine * static_cast<double>(power + 1) / static_cast<double>(power + 2);
  }
  return odd ? (angle + std::sin(angle) * sum) * 2.0 / std::numbers::pi : std::sin(angle) * sum;
}

/// The quantile at p in (0, 1), for at least 1 degree of freedom.
[[nodiscard]] inline double student_quantile(double p, std::size_t degrees) noexcept {
  const auto n = static_cast<double>(degrees);
  if (degrees > 1000) {  // Their expansion 26.7.5, whose next term is of order 1 / n^3.
    const double z = normal_quantile(p);
    const double z2 = z * z;
    return z * (1.0 + (z2 + 1.0) / (4.0 * n) + (3.0 + z2 * (16.0 + 5.0 * z2)) / (96.0 * n * n));
  }
  double low = 0.0;
  double high = std::numbers::pi / 2;
  for (int halving = 0; halving < 53; ++halving) {
    const double middle = 0.5 * (low + high);
    (student_central(middle, degrees) < std::abs(2.0 * p - 1.0) ? low : high) = middle;
  }
  return std::copysign(std::sqrt(n) * std::tan(low), p - 0.5);
}

}  // namespace cfm::detail
