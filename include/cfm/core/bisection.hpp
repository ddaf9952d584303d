#pragma once

#include <optional>

namespace cfm::detail {

/// Where f, negative at `low` and positive at `high`, changes sign, to within the spacing of
/// doubles or 1e-24 of the bracket. Nothing if the signs at the ends are not so.
template <class Function>
[[nodiscard]] std::optional<double> bisect(const Function& f, double low, double high) {
  if (!(f(low) < 0.0 && f(high) > 0.0)) return std::nullopt;
  for (int halving = 0; halving < 80; ++halving) {
    const double middle = 0.5 * (low + high);
    const double value = f(middle);
    if (value == 0.0 || middle == low || middle == high) return middle;
    (value < 0.0 ? low : high) = middle;
  }
  return 0.5 * (low + high);
}

}  // namespace cfm::detail
