#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <cfm/core/table.hpp>
#include <cfm/matching/engine/pass.hpp>
#include <cfm/matching/engine/selection.hpp>
#include <cfm/matching/engine/subsample.hpp>

// First labels for a sample, from a rough plan.
namespace cfm::detail {

/// The most scenarios that seeding looks at one by one.
inline constexpr std::size_t pilot_size = 3000;

/// The shortfalls of the sample's first members, a row for each.
[[nodiscard]] inline Table pilot_shortfalls(const Subsample& sample,
                                            const PreparedPortfolio& portfolio, std::size_t count) {
  Table result((std::min)(count, sample.size()), sample.model().steps());
  ShortfallReader reader(sample.model());
  for (std::size_t i = 0; i < result.rows(); ++i) {
    const std::span<const double> values = reader.shortfalls(portfolio, sample.scenario(i));
    std::copy(values.begin(), values.end(), result.row(i).begin());
  }
  return result;
}

/// The first members of a sample, ranked on each date by what a like purchase on every date would
/// leave them short.
class Dearness {
 public:
  Dearness(const Subsample& sample, double money) : sample_(sample) {
    const ShortfallModel& model = sample.model();
    const CashFlowTable& bonds = model.problem().market.later();
    Portfolio probe{std::vector<double>(model.problem().prices.size()),
                    Table(model.steps(), bonds.size())};
    for (std::size_t at = 0; at < probe.later.values().size(); ++at) {
      probe.later.values()[at] =
          money / bonds.flows(at % bonds.size()).back().amount / static_cast<double>(bonds.size());
    }
    pilot_ = pilot_shortfalls(sample, {model, probe}, pilot_size);
  }

  [[nodiscard]] std::size_t size() const noexcept { return pilot_.rows(); }

  /// A label of its own, on all ranks, for each of the counts[t] dearest members on each date t.
  [[nodiscard]] std::vector<std::uint32_t> labels(std::span<const double> counts) const {
    std::vector<std::uint32_t> result(sample_.size());
    const Ranks& ranks = sample_.ranks();
    for (std::size_t t = 1; t < counts.size(); ++t) {
      for (const Entry& member : dearest(t, static_cast<std::size_t>(counts[t]))) {
        result[member.index] =
            static_cast<std::uint32_t>(1 + member.index * ranks.count() + ranks.rank());
      }
    }
    return result;
  }

  /// Makes each date known for the group of its dearest member.
  void want_dearest(WorkingSet& working, const Partition& partition) const {
    std::vector<double> groups;
    for (std::size_t t = 1; t <= pilot_.columns(); ++t) {
      const std::uint32_t g = partition.group_of()[dearest(t, 1).front().index];
      groups.push_back(g == Partition::none ? 0 : g);
    }
    groups = sample_.ranks().gather(std::move(groups));
    for (std::uint32_t t = 1; t <= pilot_.columns(); ++t) {
      want_piece(working.groups[static_cast<std::size_t>(groups[t - 1])], t);
    }
  }

 private:
  /// By insertion, as the count is mostly small.
  [[nodiscard]] std::vector<Entry> dearest(std::size_t t, std::size_t count) const {
    std::vector<Entry> result;
    for (std::size_t i = 0; i < size(); ++i) {
      const double value = pilot_(i, t - 1);
      if (result.size() == count && value <= result.back().value) continue;
      if (result.size() == count) result.pop_back();
      auto place = result.end();
      while (place != result.begin() && std::prev(place)->value < value) --place;
      result.insert(place, {i, value});
    }
    return result;
  }

  const Subsample& sample_;
  Table pilot_;
};

/// Labels each member by the date on which it is worst, or comes nearest to the threshold, and by
/// its distance from the threshold in that date's standard deviations. The bands are narrow where
/// the threshold of the whole sample will lie.
[[nodiscard]] inline std::vector<std::uint32_t> band_labels(const Subsample& sample,
                                                            const PreparedPortfolio& portfolio,
                                                            double threshold, double noise) {
  const std::size_t steps = sample.model().steps();
  const Table pilot = pilot_shortfalls(sample, portfolio, 256);
  // A date without spread gets a score of minus infinity.
  std::vector<double> scale(steps), shift(steps, -infinity);
  for (std::size_t t = 0; t < steps; ++t) {
    double sum = 0.0, squares = 0.0;
    for (std::size_t i = 0; i < pilot.rows(); ++i) {
      sum += pilot(i, t) - pilot(0, t);
      squares += (pilot(i, t) - pilot(0, t)) * (pilot(i, t) - pilot(0, t));
    }
    const auto n = static_cast<double>(pilot.rows());
    const double deviation = std::sqrt((std::max)(0.0, squares - sum * sum / n) / n);
    if (deviation <= noise) continue;
    scale[t] = 1.0 / deviation;
    shift[t] = -threshold / deviation;
  }
  const double w = TUNE(BAND, 0.6);
  const std::array edges{-0.8 * w, -0.4 * w, -0.2 * w, -0.1 * w, 0.0, 0.1 * w, 0.2 * w, 0.4 * w};
  std::vector<std::uint32_t> labels(sample.size());
  for_shortfalls(
      sample, portfolio, [](std::size_t) { return true; },
      [&](std::size_t i, std::span<const double> shortfalls) {
        const auto score = [&](std::size_t t) { return shortfalls[t] * scale[t] + shift[t]; };
        const auto n = static_cast<Eigen::Index>(steps);
        using Array = Eigen::Map<const Eigen::ArrayXd>;
        const double top =
            (Array(shortfalls.data(), n) * Array(scale.data(), n) + Array(shift.data(), n))
                .maxCoeff();
        if (top < edges.front()) return;
        std::size_t t = 0;
        if (top > 0.0) {
          t = date_of(shortfalls, greatest(shortfalls)) - 1;
        } else {
          while (t + 1 < steps && score(t) < top - 1e-9) ++t;
        }
        const auto band = std::upper_bound(edges.begin(), edges.end(), score(t)) - edges.begin();
        labels[i] = static_cast<std::uint32_t>(1 + t * (edges.size() + 1)) +
                    static_cast<std::uint32_t>(band);
      });
  return labels;
}

}  // namespace cfm::detail
