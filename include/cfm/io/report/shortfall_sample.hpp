#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>
#include <vector>

#include <cfm/core/executor.hpp>
#include <cfm/core/limits.hpp>
#include <cfm/core/table.hpp>
#include <cfm/io/output/ledger.hpp>
#include <cfm/matching/shortfalls.hpp>
#include <cfm/risk/tail.hpp>

// The distribution of a plan's shortfalls, in memory that does not grow with the scenarios.
namespace cfm::detail::report {

/// Scenarios that stand for all of them.
struct Selection {
  std::vector<std::size_t> scenarios{};
  std::vector<double> weights{};
};

/// All the scenarios if there are at most `most`, and otherwise one from each of `most` slices of
/// equal weight, which moves no probability by more than sampling error. The place in each slice
/// follows the golden ratio, so that it keeps step with no pattern in the scenarios.
[[nodiscard]] inline Selection select_scenarios(const ScenarioSource& source, std::size_t most) {
  const double total = total_weight(source);
  const auto place_in = [&](std::size_t slice) {
    const auto i = static_cast<double>(slice);
    return (i + std::fmod((i + 1.0) * std::numbers::phi, 1.0)) / static_cast<double>(most);
  };
  Selection chosen;
  double reached = 0.0;
  std::size_t slice = 0;
  double next = place_in(0);
  for (std::size_t k = 0; k < source.size(); ++k) {
    double weight = source.weight(k);
    if (source.size() > most) {
      reached += weight / total;
      for (weight = 0.0; slice < most && next < reached; next = place_in(++slice)) ++weight;
    }
    if (weight == 0.0) continue;
    chosen.scenarios.push_back(k);
    chosen.weights.push_back(weight);
  }
  return chosen;
}

/// The greatest shortfall in each of some periods, in at most so many scenarios.
class ShortfallSample {
 public:
  /// `period_of[t - 1]` is the period of grid date t. Periods rise from 0 and none is skipped.
  ShortfallSample(const PlanOnScenarios& on, std::span<const std::size_t> period_of,
                  std::size_t most)
      : chosen_(select_scenarios(on.model.source(), most)),
        worst_(period_of.back() + 1, chosen_.scenarios.size(), -infinity) {
    for_blocks(on.model.problem().options.executor, worst_.columns(), 2048,
               [&](std::size_t /*block*/, std::size_t begin, std::size_t end) {
                 ShortfallReader reader(on.model);
                 for (std::size_t i = begin; i < end; ++i) {
                   record(i, reader.shortfalls(on.portfolio, chosen_.scenarios[i]), period_of);
                 }
               });
  }

  [[nodiscard]] double quantile_in(std::size_t period, double level) const {
    return quantile(worst_.row(period), level, chosen_.weights);
  }

  /// The quantile in each period.
  [[nodiscard]] std::vector<double> quantiles(double level) const {
    std::vector<double> values;
    for (std::size_t p = 0; p < worst_.rows(); ++p) values.push_back(quantile_in(p, level));
    return values;
  }

 private:
  void record(std::size_t i, std::span<const double> shortfalls,
              std::span<const std::size_t> period_of) {
    for (std::size_t t = 0; t < shortfalls.size(); ++t) {
      double& worst = worst_(period_of[t], i);
      worst = (std::max)(worst, shortfalls[t]);
    }
  }

  Selection chosen_;
  Table worst_;
};

}  // namespace cfm::detail::report
