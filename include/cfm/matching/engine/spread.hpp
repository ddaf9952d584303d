#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include <cfm/core/table.hpp>
#include <cfm/matching/engine/partition.hpp>
#include <cfm/matching/engine/working_set.hpp>

namespace cfm::detail {

/// The first groups and rows for rebalancing.
///
/// A rebalanced plan hedges, so a date's shortfall is nearly the same at all rates, and its tail
/// may lie at any of them. With rows at only a few rates the program finds false arbitrage. So each
/// scenario is given a home date, and is grouped by its level of prices then; each date gets a row
/// at every other level. Groups that serve one date each also keep the program's factors sparse.
class Spread {
 public:
  explicit Spread(const Subsample& sample)
      : sample_(sample), steps_(sample.model().steps()), centre_(steps_), scale_(steps_) {
    const Fields& fields = sample.model().fields();
    Table ones(steps_, fields.width());
    for (std::size_t t = 0; t < steps_; ++t) std::fill_n(ones.row(t).begin(), fields.bonds, 1.0);
    prices_ = sample.model().source().prepare(ones);

    const std::size_t pilot = (std::min)(sample.size(), std::size_t{1000});
    const auto reader = sample.model().source().reader();
    std::vector<double> sums(steps_);
    for (std::size_t i = 0; i < pilot; ++i) {
      reader->select(sample.scenario(i));
      reader->combine(*prices_, sums);
      for (std::size_t t = 0; t < steps_; ++t) {
        const double level = std::log(sums[t]);
        centre_[t] += level;
        scale_[t] += level * level;
      }
    }
    sample.ranks().sum(centre_);
    sample.ranks().sum(scale_);
    const double count = sample.ranks().total(static_cast<double>(pilot));
    for (std::size_t t = 0; t < steps_; ++t) {
      centre_[t] /= count;
      const double variance = scale_[t] / count - centre_[t] * centre_[t];
      scale_[t] = variance > 1e-12 ? 1.0 / std::sqrt(variance) : 0.0;
    }
  }

  /// A scenario that is rare on some date is at home there. The others are dealt out to the dates
  /// in proportion to `parts`, their parts of the tail.
  [[nodiscard]] std::vector<std::uint32_t> labels(std::vector<double> parts) const {
    for (std::size_t t = 1; t <= steps_; ++t) parts[t] += 0.5 / static_cast<double>(steps_);
    std::partial_sum(parts.begin(), parts.end(), parts.begin());
    std::vector<std::uint32_t> result(sample_.size());
    for_blocks(sample_.executor(), result.size(), 2048,
               [&](std::size_t, std::size_t begin, std::size_t end) {
                 const auto reader = sample_.model().source().reader();
                 std::vector<double> scores(steps_);
                 for (std::size_t i = begin; i < end; ++i) {
                   reader->select(sample_.scenario(i));
                   reader->combine(*prices_, scores);
                   for (std::size_t t = 0; t < steps_; ++t) scores[t] = score(t + 1, scores[t]);
                   result[i] = label(i, scores, parts);
                 }
               });
    return result;
  }

  /// For each date and pair of levels, gives a row to the group there whose home is nearest.
  [[nodiscard]] std::vector<Pieces> pieces(const Partition& partition) const {
    std::vector<Pieces> result(partition.size(), {{.tight = true}});
    for (std::uint32_t t = 1; t <= steps_; ++t) {
      std::map<std::uint32_t, std::pair<std::size_t, std::size_t>> nearest;
      Entry lowest{0, infinity}, highest{0, -infinity};
      for (std::size_t g = 0; g < partition.size(); ++g) {
        double sum = 0.0;
        for (std::size_t j = 0; j < partition.model().fields().bonds; ++j)
          sum += partition.mean(g, t, j);
        const double value = score(t, sum / partition.deflator(g, t));
        if (value < lowest.value) lowest = {g, value};
        if (value > highest.value) highest = {g, value};
        const std::size_t home = 1 + partition.label(g) / levels;
        const std::pair candidate{home > t ? home - t : t - home, g};
        auto& best = nearest.try_emplace(level(value) / 2, candidate).first->second;
        best = (std::min)(best, candidate);
      }
      for (const auto& [at, group] : nearest) want_piece(result[group.second], t);
      want_piece(result[lowest.index], t);
      want_piece(result[highest.index], t);
    }
    return result;
  }

 private:
  /// Levels are a quarter of a standard deviation wide.
  static constexpr std::uint32_t levels = 256;
  /// In standard deviations.
  static constexpr double rare = 2.8;

  /// The log of a sum of prices on date t, in standard deviations from its mean.
  [[nodiscard]] double score(std::size_t t, double sum) const {
    return sum > 0.0 ? (std::log(sum) - centre_[t - 1]) * scale_[t - 1] : 0.0;
  }
  [[nodiscard]] static std::uint32_t level(double score) {
    return static_cast<std::uint32_t>(std::clamp(4.0 * score + levels / 2.0, 0.0, levels - 1.0));
  }

  [[nodiscard]] std::uint32_t label(std::size_t i, std::span<const double> scores,
                                    std::span<const double> ends) const {
    std::size_t home = 0;
    for (std::size_t t = 1; t < steps_; ++t) {
      if (std::abs(scores[t]) > std::abs(scores[home])) home = t;
    }
    if (std::abs(scores[home]) < rare) {
      const double place =
          std::fmod(static_cast<double>(i) * 0.6180339887498949, 1.0) * ends.back();
      home = static_cast<std::size_t>(std::upper_bound(ends.begin() + 1, ends.end() - 1, place) -
                                      ends.begin() - 1);
    }
    return static_cast<std::uint32_t>(home) * levels + level(scores[home]);
  }

  const Subsample& sample_;
  std::size_t steps_;
  std::unique_ptr<Combination> prices_;
  std::vector<double> centre_;
  std::vector<double> scale_;
};

}  // namespace cfm::detail
