#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include <cfm/core/normal.hpp>
#include <cfm/random/threefry.hpp>

namespace cfm::detail {

/// Normal draws by Marsaglia and Tsang's ziggurat (2000). Layers of equal area cover the curve
/// exp(-x^2 / 2). Of a draw's 32 bits, 10 pick the layer and the other 22 a point across it, which
/// 99.6% of the time lies under the next layer and so under the curve.
class Ziggurat {
 public:
  static constexpr std::size_t layers = 1024;
  /// Where the tail begins: the value for which the last layer ends at the top of the curve.
  static constexpr double tail_start = 4.038849846109505;

  Ziggurat() noexcept {
    const double top = curve(tail_start);
    const double area = top * (tail_start + normal_cdf(-tail_start) / normal_density(tail_start));
    width_[0] = area / top;
    width_[1] = tail_start;
    for (std::size_t i = 2; i < layers; ++i) {
      width_[i] = std::sqrt(-2.0 * std::log(curve(width_[i - 1]) + area / width_[i - 1]));
    }
  }

  /// The layer that these bits pick.
  [[nodiscard]] static constexpr std::uint32_t layer(std::uint32_t bits) noexcept {
    return bits % layers;
  }

  /// The point across the layer that these bits pick, in (-1, 1).
  [[nodiscard]] static constexpr double across(std::uint32_t bits) noexcept {
    constexpr std::uint32_t middle = layers / 2;
    return static_cast<std::int32_t>(bits - layer(bits) + middle) * 0x1p-31;
  }

  /// Half the width of a layer.
  [[nodiscard]] double width(std::size_t i) const noexcept { return width_[i]; }

  /// The draw, when the point x of layer i is not under the next layer. more(n) gives further
  /// random words for n = 0, 1, ...
  template <class More>
  [[nodiscard]] double settle(double x, std::size_t i, More more) const {
    for (std::uint64_t attempt = 0; std::abs(x) >= width_[i + 1]; ++attempt) {
      const Words bits = more(attempt);
      const double u = unit_interval(bits.first);
      if (i == 0) return std::copysign(normal_quantile(u * normal_cdf(-tail_start)), x);
      if (std::lerp(curve(width_[i]), curve(width_[i + 1]), u) < curve(x)) break;
      i = layer(static_cast<std::uint32_t>(bits.second));
      x = across(static_cast<std::uint32_t>(bits.second)) * width_[i];
    }
    return x;
  }

 private:
  static double curve(double x) noexcept { return std::exp(-0.5 * x * x); }

  std::array<double, layers + 1> width_{};
};

}  // namespace cfm::detail
