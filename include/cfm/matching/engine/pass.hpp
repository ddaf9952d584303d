#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <cfm/core/executor.hpp>
#include <cfm/matching/engine/group_excess.hpp>
#include <cfm/matching/engine/head.hpp>
#include <cfm/matching/engine/partition.hpp>
#include <cfm/matching/shortfall_model.hpp>

namespace cfm::detail {

/// Calls visit(i, shortfalls) for each member i of the sample for which wanted(i), in parallel.
template <class Wanted, class Visit>
void for_shortfalls(const Subsample& sample, const PreparedPortfolio& portfolio, Wanted wanted,
                    Visit visit) {
  for_blocks(sample.executor(), sample.size(), 2048,
             [&](std::size_t, std::size_t begin, std::size_t end) {
               ShortfallReader reader(sample.model());
               for (std::size_t i = begin; i < end; ++i) {
                 if (wanted(i)) visit(i, reader.shortfalls(portfolio, sample.scenario(i)));
               }
             });
}

/// The date, from 1, of the first value that reaches `value`.
[[nodiscard]] inline std::uint32_t date_of(std::span<const double> values, double value) {
  std::uint32_t date = 1;
  while (date < values.size() && values[date - 1] < value) ++date;
  return date;
}

/// Tries purchases on the scenarios themselves, and finds what the groups' means hid.
class Pass {
 public:
  /// Visits the members of the groups that are `open`. A worst shortfall within `noise` of the
  /// threshold counts as outside the tail.
  void run(const Partition& partition, const PreparedPortfolio& portfolio, double threshold,
           double noise, const std::vector<char>& open) {
    const std::vector<std::uint32_t>& group_of = partition.group_of();
    worst_.resize(group_of.size());
    labels_.resize(group_of.size());
    threshold_ = threshold;
    for_shortfalls(
        partition.sample(), portfolio,
        [&](std::size_t i) {
          labels_[i] = 0;
          return group_of[i] != Partition::none && open[group_of[i]];
        },
        [&](std::size_t i, std::span<const double> shortfalls) {
          worst_[i] = greatest(shortfalls);
          if (worst_[i] > threshold + noise) labels_[i] = date_of(shortfalls, worst_[i]);
        });
  }

  /// For each open group, how much more its members add to the CTE than its mean does. By Jensen's
  /// inequality this is not negative, and it is zero if all members have one label.
  [[nodiscard]] std::vector<double> gaps(const Partition& partition, const GroupExcess& excess,
                                         double tail, const std::vector<char>& open) const {
    std::vector<double> result(partition.size());
    for (std::size_t i = 0; i < labels_.size(); ++i) {
      if (labels_[i] == 0) continue;
      result[partition.group_of()[i]] +=
          tail_share(partition.sample().weight(i), tail) * (worst_[i] - threshold_);
    }
    partition.sample().ranks().sum(result);
    for (std::size_t g = 0; g < result.size(); ++g) {
      const double known = tail_share(partition.weight(g), tail) * excess.greatest(g);
      result[g] = open[g] ? (std::max)(0.0, result[g] - known) : 0.0;
    }
    return result;
  }

  /// After a pass over all groups: the VaR and the CTE, by (2.3), of the worst shortfalls.
  [[nodiscard]] Tail measure(const Subsample& sample, double tail) const {
    const Ranks& ranks = sample.ranks();
    std::vector<double> weights(sample.equal_weights() && ranks.count() == 1 ? 0 : worst_.size());
    for (std::size_t i = 0; i < weights.size(); ++i) weights[i] = sample.weight(i);
    const double edge = ranks.quantile(worst_, 1.0 - tail, weights);
    if (tail == 0.0) return {edge, edge};
    CompensatedSum excess;
    for (std::size_t i = 0; i < worst_.size(); ++i) {
      if (worst_[i] > edge) excess.add(sample.weight(i) * (worst_[i] - edge));
    }
    return {edge, edge + ranks.total(excess.value()) / tail};
  }

  /// Each member's worst date, or 0 if it is outside the tail or was not visited.
  [[nodiscard]] const std::vector<std::uint32_t>& labels() const noexcept { return labels_; }

 private:
  std::vector<double> worst_;
  std::vector<std::uint32_t> labels_;
  double threshold_ = 0.0;
};

}  // namespace cfm::detail
