#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/core/executor.hpp>
#include <cfm/core/large_array.hpp>
#include <cfm/matching/plan.hpp>
#include <cfm/matching/shortfall_model.hpp>
#include <cfm/matching/shortfalls.hpp>
#include <cfm/matching/validation.hpp>
#include <cfm/risk/estimate.hpp>
#include <cfm/risk/sample.hpp>
#include <cfm/scenarios/scenarios.hpp>

namespace cfm {

/// What validate() measures, and with what means. The figures do not depend on the means.
struct ValidationOptions {
  /// The confidence of the CTE and VaR; by default the plan's.
  std::optional<double> confidence{};
  /// Whether to give the figures for each date too, which takes several times as long.
  bool by_date = true;
  /// Memory for shortfalls by date, at 8 bytes each. Each pass over the scenarios takes as many
  /// dates as fit, and at least 8.
  std::size_t max_bytes = 100'000'000;
  /// Runs the passes; by default the plan's executor.
  std::optional<AnyExecutor> executor{};
};

namespace detail {

/// Measures a plan's shortfalls on scenarios.
class Validator {
 public:
  Validator(const Plan& plan, const ScenarioView& scenarios, const ValidationOptions& options)
      : on_(plan, scenarios),
        options_(options),
        executor_(options.executor.value_or(plan.options().executor)),
        size_(scenarios.size()) {
    result_.scenarios = size_;
    result_.confidence = require_probability(
        place, "confidence", options.confidence.value_or(plan.options().confidence));
    result_.limit = plan.options().cte_limit;
    result_.worst_case = plan.options().worst_case;
    result_.step = plan.market().grid().step();
    double largest = greatest(plan.income());
    for (const double due : plan.liabilities()) largest = (std::max)(largest, std::abs(due));
    result_.tolerance = 1e-7 * largest;
  }

  [[nodiscard]] Validation run() {
    const std::size_t dates = options_.by_date ? on_.model.steps() : 0;
    const std::size_t batch =
        (std::min)(dates, (std::max)(options_.max_bytes / sizeof(double) / size_, std::size_t{8}));
    shortfalls_ = LargeArray(place, batch + 1, size_);
    read_weights();
    if (dates > 0) result_.by_date.resize(dates + 1);
    std::size_t first = 0;
    do {
      const std::size_t count = (std::min)(batch, dates - first);
      gather(first, count);
      executor_.for_each(
          count, [&](std::size_t i) { result_.by_date[first + i + 1] = measure(row(i + 1)); });
      first += count;
    } while (first < dates);
    static_cast<ShortfallRisk&>(result_) = measure(row(0));
    return result_;
  }

 private:
  static constexpr std::string_view place = "cfm::validate";

  // Equal weights are not kept.
  void read_weights() {
    for (std::size_t k = 0; k < size_; ++k) {
      const double weight = on_.model.source().weight(k);
      if (weight != 1.0 && weights_.empty()) weights_.assign(size_, 1.0);
      if (weight != 1.0) weights_[k] = weight;
    }
  }

  [[nodiscard]] std::span<double> row(std::size_t i) {
    return {shortfalls_.data() + i * size_, size_};
  }

  // Row 0 gets each scenario's worst shortfall, and the next rows `count` dates from slot `first`.
  void gather(std::size_t first, std::size_t count) {
    for_blocks(executor_, size_, 2048, [&](std::size_t, std::size_t k, std::size_t end) {
      for (ShortfallReader reader(on_.model); k < end; ++k) {
        const std::span<const double> values = reader.shortfalls(on_.portfolio, k);
        row(0)[k] = greatest(values);
        for (std::size_t i = 0; i < count; ++i) row(i + 1)[k] = values[first + i];
      }
    });
  }

  [[nodiscard]] ShortfallRisk measure(std::span<const double> losses) const {
    const Sample sample(place, losses, weights_);
    const SampleDesign design = on_.model.source().design();
    ShortfallRisk risk{.value_at_risk = sample_quantile(sample, result_.confidence)};
    risk.cte = estimate_cte_at(place, sample, design, result_.confidence, risk.value_at_risk);
    risk.shortfall_probability = estimate_mean_of(place, sample, design, [this](double loss) {
      return loss > result_.tolerance ? 1.0 : 0.0;
    });
    risk.greatest = risk.value_at_risk;
    for (std::size_t k = 0; k < size_; ++k) {
      if (losses[k] > risk.greatest && sample.weight(k) > 0.0) risk.greatest = losses[k];
    }
    return risk;
  }

  PlanOnScenarios on_;
  const ValidationOptions& options_;
  AnyExecutor executor_;
  std::size_t size_;
  std::vector<double> weights_;
  LargeArray shortfalls_;
  Validation result_;
};

}  // namespace detail

/// Tries a plan's purchases on scenarios that it was not fitted to, such as `simulation.fresh()`,
/// paths of another model or a file's. They must price the plan's later bonds on its grid, and
/// hold at least two independent members. Standard errors allow for weights, antithetic pairs and
/// Sobol replicates. The memory for each scenario does not grow with the number of dates.
[[nodiscard]] inline Validation validate(const Plan& plan, const ScenarioView& scenarios,
                                         const ValidationOptions& options = {}) {
  return detail::Validator(plan, scenarios, options).run();
}

}  // namespace cfm
