#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include <cfm/core/error.hpp>
#include <cfm/risk/sample.hpp>

// Tail measures of a sample. Weights are optional, and are normalised. All take linear time.
namespace cfm {

/// The tail of a distribution of losses at one confidence.
struct Tail {
  /// The least loss that is exceeded with probability at most 1 - confidence.
  double value_at_risk = 0.0;
  /// The conditional tail expectation: the mean of the worst 1 - confidence of the distribution.
  double cte = 0.0;
};

/// The least value v with P(value <= v) >= level, for a level in [0, 1]. Nothing is interpolated,
/// and a value of zero weight is never chosen.
[[nodiscard]] inline double quantile(std::span<const double> values, double level,
                                     std::span<const double> weights = {}) {
  detail::require(level >= 0.0 && level <= 1.0, "cfm::quantile", "level", level, "from 0 to 1");
  return detail::sample_quantile(detail::Sample("cfm::quantile", values, weights), level);
}

/// VaR and CTE. The CTE is the least value over g of g + E[max(loss - g, 0)] / (1 - confidence),
/// equation (2.3) of Iyengar and Ma (2009), which is right for ties and for a fractional tail.
[[nodiscard]] inline Tail tail(std::span<const double> losses, double confidence,
                               std::span<const double> weights = {}) {
  detail::require_probability("cfm::tail", "confidence", confidence);
  const detail::Sample sample("cfm::tail", losses, weights);
  const double threshold = detail::sample_quantile(sample, confidence);
  return {threshold, threshold + sample.mean_excess(threshold) / (1.0 - confidence)};
}

/// The quantile of the losses at this confidence.
[[nodiscard]] inline double value_at_risk(std::span<const double> losses, double confidence,
                                          std::span<const double> weights = {}) {
  return tail(losses, confidence, weights).value_at_risk;
}

/// The conditional tail expectation, as tail() defines it.
[[nodiscard]] inline double cte(std::span<const double> losses, double confidence,
                                std::span<const double> weights = {}) {
  return tail(losses, confidence, weights).cte;
}

/// The buffered probability that the loss exceeds `threshold`: the size of the tail whose mean is
/// the threshold, or the least value over a >= 0 of E[max(a (loss - threshold) + 1, 0)]. It is 1
/// up to the mean loss, the probability of the worst loss at that loss, and 0 beyond.
[[nodiscard]] inline double buffered_exceedance(std::span<const double> losses, double threshold,
                                                std::span<const double> weights = {}) {
  detail::require_finite("cfm::buffered_exceedance", "threshold", threshold);
  const detail::Sample sample("cfm::buffered_exceedance", losses, weights);
  // Losses from the threshold up are in the tail. Lower ones join, the nearest first, until their
  // weighted distances use up the excess. So the edge is a quantile under those distances.
  const double excess = sample.mean_excess(threshold) * sample.total_weight();
  detail::Band lower = detail::band_of(sample, -infinity, std::nextafter(threshold, -infinity));
  if (excess == 0.0) return lower.above / sample.total_weight();
  if (lower.items.empty()) return 1.0;
  for (detail::WeightedValue& item : lower.items) item.weight *= threshold - item.value;
  const double edge = detail::select_from_top(lower.items, excess);
  return (std::min)(1.0, sample.mean_excess(edge) / (threshold - edge));
}

}  // namespace cfm
