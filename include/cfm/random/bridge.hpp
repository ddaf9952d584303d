#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <cfm/random/normals.hpp>

namespace cfm::detail {

/// Builds Brownian paths from the coarse to the fine: the end first, then midpoints. It maps
/// independent normal draws to independent normal steps, with the first draws mattering most.
class BrownianBridge {
 public:
  explicit BrownianBridge(const DrawLayout& layout) : layout_(layout) {
    std::vector<std::pair<std::size_t, std::size_t>> gaps{{0, layout.steps}};
    for (std::size_t i = 0; i < gaps.size(); ++i) {
      const auto [left, right] = gaps[i];
      if (right - left < 2) continue;
      const std::size_t middle = left + (right - left) / 2;
      const double share = static_cast<double>(middle - left) / static_cast<double>(right - left);
      const double deviation = std::sqrt(share * static_cast<double>(right - middle));
      points_.push_back({left, middle, right, share, deviation});
      gaps.emplace_back(left, middle);
      gaps.emplace_back(middle, right);
    }
  }

  /// Replaces draws, in order of importance, with steps in order of time. Factors alternate in
  /// both.
  void apply(std::span<double> draws) const {
    const auto [steps, factors] = layout_;
    std::vector<double> w(steps + 1);
    for (std::size_t f = 0; f < factors && steps > 0; ++f) {
      w[steps] = std::sqrt(static_cast<double>(steps)) * draws[f];
      for (std::size_t i = 0; i < points_.size(); ++i) {
        const Point& p = points_[i];
        w[p.middle] = w[p.left] + p.share * (w[p.right] - w[p.left]) +
                      p.deviation * draws[(i + 1) * factors + f];
      }
      for (std::size_t t = 0; t < steps; ++t) draws[t * factors + f] = w[t + 1] - w[t];
    }
  }

 private:
  struct Point {
    std::size_t left;
    std::size_t middle;
    std::size_t right;
    double share;
    double deviation;
  };

  DrawLayout layout_;
  std::vector<Point> points_;
};

}  // namespace cfm::detail
