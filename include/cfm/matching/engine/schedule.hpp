#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <cfm/core/limits.hpp>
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
  [[nodiscard]] bool wants_whole() const noexcept {
    return is_small_ || gap_ <= TUNE(SHRINK, 1e-4) * whole_gap_;
  }

  /// For each group, whether to visit it.
  [[nodiscard]] std::vector<char> open(bool whole) {
    whole_ = whole;
    std::vector<char> result;
    for (const std::uint8_t passes : quiet_)
      result.push_back(static_cast<char>(whole || passes < TUNE(PAT, 2)));
    return result;
  }

  /// Notes what a pass found, after the groups were split.
  void record(const std::vector<double>& gaps, double gap, const Partition& partition) {
    gap_ = gap;
    if (whole_) whole_gap_ = gap;
    for (std::size_t g = 0; g < gaps.size(); ++g) {
      const bool hid = gaps[g] > TUNE(HID, 1e-3) * sum(gaps, g) / static_cast<double>(gaps.size());
      quiet_[g] = hid ? 0 : quiet_[g] + 1;
    }
    quiet_.resize(partition.size());
  }

 private:
  double sum(const std::vector<double>& gaps, std::size_t g) {
    if (g == 0) {
      total_ = 0;
      for (double x : gaps) total_ += x;
    }
    return total_;
  }
  double total_ = 0;
  bool is_small_;
  bool whole_ = true;
  double gap_ = 0.0;
  double whole_gap_ = 0.0;
  /// For each group, the passes since it last hid anything.
  std::vector<std::uint8_t> quiet_;
};

}  // namespace cfm::detail
