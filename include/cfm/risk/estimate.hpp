#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/core/sample_design.hpp>
#include <cfm/risk/sample.hpp>
#include <cfm/risk/student.hpp>

namespace cfm {

/// A figure from a random sample, with its sampling error.
struct Estimate {
  /// The sample's figure.
  double value = 0.0;
  /// The estimated standard deviation of `value` over repeated samples.
  double standard_error = 0.0;
  /// One less than the number of independent groups in the sample.
  std::size_t degrees_of_freedom = 1;

  /// A one-sided bound, by Student's t: the true figure is above it with about this probability.
  /// lower(0.975) and upper(0.975) make a 95% interval.
  [[nodiscard]] double lower(double level) const { return value - margin(level); }
  /// The true figure is below this with about the given probability.
  [[nodiscard]] double upper(double level) const { return value + margin(level); }

  /// The distance from the value to either bound.
  [[nodiscard]] double margin(double level) const {
    detail::require_probability("cfm::Estimate", "level", level);
    detail::require(degrees_of_freedom > 0, "cfm::Estimate", "degrees_of_freedom", 0, "at least 1");
    return standard_error * detail::student_quantile(level, degrees_of_freedom);
  }
};

namespace detail {

/// The weighted mean of f(value), with the standard error of a ratio over G independent groups:
/// its square is G / (G - 1) times the sum of the groups' squared weighted residuals, over the
/// squared total weight.
template <class F>
[[nodiscard]] Estimate estimate_mean_of(std::string_view place, const Sample& sample,
                                        const SampleDesign& design, F f) {
  require(design.run > 0, place, "the design's run", 0, "at least 1");
  CompensatedSum sum;
  for (std::size_t k = 0; k < sample.size(); ++k) {
    const double term = sample.weight(k) * f(sample.value(k));
    if (term != 0.0) sum.add(term);
  }
  const double mean = sum.value() / sample.total_weight();

  const std::size_t runs = (design.first % design.run + sample.size() - 1) / design.run + 1;
  const std::size_t groups = design.replicates == 0 ? runs : (std::min)(runs, design.replicates);
  if (groups < 2) {
    refuse(place, ": the sample has 1 independent member; a standard error needs at least 2");
  }
  std::vector<double> residuals(groups == sample.size() ? 0 : groups);
  const double scale = 1.0 / sample.total_weight();
  double squares = 0.0;
  for (std::size_t k = 0; k < sample.size(); ++k) {
    const double residual = scale * sample.weight(k) * (f(sample.value(k)) - mean);
    if (residuals.empty()) {
      squares += residual * residual;
    } else {
      residuals[design.group(k)] += residual;
    }
  }
  for (const double residual : residuals) squares += residual * residual;
  const auto count = static_cast<double>(groups);
  return {mean, std::sqrt(squares * count / (count - 1.0)), groups - 1};
}

/// threshold + E[max(loss - threshold, 0)] / (1 - confidence). At the VaR this is the CTE, and at
/// any other threshold it is more.
[[nodiscard]] inline Estimate estimate_cte_at(std::string_view place, const Sample& losses,
                                              const SampleDesign& design, double confidence,
                                              double threshold) {
  const double scale = 1.0 / (1.0 - confidence);
  Estimate estimate = estimate_mean_of(place, losses, design, [=](double loss) {
    return scale * (std::max)(loss - threshold, 0.0);
  });
  estimate.value += threshold;
  return estimate;
}

}  // namespace detail

/// The weighted mean. Weights are taken as drawn with the values, as importance weights are.
[[nodiscard]] inline Estimate estimate_mean(std::span<const double> values,
                                            std::span<const double> weights = {},
                                            const SampleDesign& design = {}) {
  constexpr std::string_view place = "cfm::estimate_mean";
  return detail::estimate_mean_of(place, detail::Sample(place, values, weights), design,
                                  [](double value) { return value; });
}

/// The CTE. Its error is that of the mean of max(loss - VaR, 0) / (1 - confidence): the VaR
/// minimises (2.3), so the VaR's own error has no effect to first order. That needs a tail of
/// some dozens of losses at least.
[[nodiscard]] inline Estimate estimate_cte(std::span<const double> losses, double confidence,
                                           std::span<const double> weights = {},
                                           const SampleDesign& design = {}) {
  constexpr std::string_view place = "cfm::estimate_cte";
  detail::require_probability(place, "confidence", confidence);
  const detail::Sample sample(place, losses, weights);
  return detail::estimate_cte_at(place, sample, design, confidence,
                                 detail::sample_quantile(sample, confidence));
}

}  // namespace cfm
