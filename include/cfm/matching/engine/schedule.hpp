#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

#include <cfm/matching/engine/partition.hpp>

namespace cfm::detail {

/// Which groups a pass visits. Most of a large sample lies far from every threshold, and after a
/// while needs looking at only to confirm the result.
class Schedule {
 public:
  explicit Schedule(const Partition& partition)
      : is_small_(partition.sample().total_size() < 20'000), quiet_(partition.size()) {}

  /// Whether the next pass should visit everything: the first does, and one each time that the gap
  /// has shrunk a lot, so that a group that was left alone does not hold a late surprise.
  [[nodiscard]] bool wants_whole() const noexcept { return is_small_ || gap_ <= 1e-4 * whole_gap_; }

  /// For each of so many groups, whether to visit it.
  [[nodiscard]] std::vector<char> open(std::size_t groups, bool whole) {
    whole_ = whole;
    quiet_.resize(groups);
    std::vector<char> result(groups);
    for (std::size_t g = 0; g < groups; ++g) result[g] = static_cast<char>(whole || quiet_[g] < 2);
    return result;
  }

  /// Notes what the pass found in each group.
  void record(const std::vector<double>& gaps) {
    gap_ = std::accumulate(gaps.begin(), gaps.end(), 0.0);
    if (whole_) whole_gap_ = gap_;
    const double little = 1e-3 * gap_ / static_cast<double>(gaps.size());
    for (std::size_t g = 0; g < gaps.size(); ++g) quiet_[g] = gaps[g] > little ? 0 : quiet_[g] + 1;
  }

 private:
  bool is_small_;
  bool whole_ = true;
  double gap_ = 0.0;
  double whole_gap_ = 0.0;
  /// For each group, the passes since it last hid more than a little.
  std::vector<std::size_t> quiet_;
};

}  // namespace cfm::detail
