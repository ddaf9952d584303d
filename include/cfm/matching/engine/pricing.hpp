#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <cfm/core/table.hpp>
#include <cfm/lp/linear_program.hpp>
#include <cfm/matching/engine/partition.hpp>

namespace cfm::detail {

/// What dual weights on the groups' dates say about every bond of the whole problem, whether or
/// not the master has a column for it: equations (D.9) to (D.16) of Kortanek's discussion.
class Pricing {
 public:
  Pricing() = default;

  /// `weights` has a list of dates and duals for each group.
  Pricing(const Partition& partition, const std::vector<std::vector<Entry>>& weights)
      : model_(&partition.model()),
        factors_(model_->steps() + 1),
        totals_(model_->steps(), model_->fields().width()) {
    for (std::size_t g = 0; g < weights.size(); ++g) {
      for (const Entry& dual : weights[g]) {
        for (std::size_t t = model_->cumulative() ? 1 : dual.index; t <= dual.index; ++t) {
          factors_[t] += dual.value * partition.deflator(g, t);
          for (std::size_t f = 0; f < totals_.columns(); ++f) {
            totals_(t - 1, f) += dual.value * partition.mean(g, t, f);
          }
        }
      }
    }
  }

  /// The dual discount factor of date t >= 1.
  [[nodiscard]] double factor(std::size_t t) const { return factors_[t]; }
  /// What buying a unit of bond j on date t >= 1 costs today.
  [[nodiscard]] double outlay(std::size_t t, std::size_t j) const { return totals_(t - 1, j); }

  /// What a unit of bond j, bought on date t >= 0, is worth today.
  [[nodiscard]] double worth(std::size_t t, std::size_t j) const {
    const Problem& problem = model_->problem();
    double sum = 0.0;
    for (const GridFlow& flow : problem.flows(t, j)) sum += flow.amount * factors_[t + flow.step];
    const bool sold = t == 0 ? problem.sells_today() : problem.options.rebalance;
    return sold && t < model_->steps() ? sum + totals_(t, model_->fields().resale_at(j)) : sum;
  }

 private:
  const ShortfallModel* model_ = nullptr;
  std::vector<double> factors_;
  /// The dual-weighted sum of each field.
  Table totals_;
};

}  // namespace cfm::detail
