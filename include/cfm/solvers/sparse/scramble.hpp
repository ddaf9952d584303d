#pragma once

#include <cstddef>
#include <cstdint>

// Numbers that look random but depend on an index alone, so that every run pivots alike.
namespace cfm::detail::sparse {

[[nodiscard]] inline std::uint64_t scramble(std::size_t index) noexcept {
  const std::uint64_t bits = (std::uint64_t{index} + 1) * 0x9E3779B97F4A7C15U;
  return (bits ^ (bits >> 31)) * 0xBF58476D1CE4E5B9U;
}

/// A number in [1, 2).
[[nodiscard]] inline double jitter(std::size_t index) noexcept {
  return 1.0 + static_cast<double>(scramble(index) >> 40) * 0x1p-24;
}

/// The k-th of an index's 32 signs, each 1 or -1.
[[nodiscard]] inline double random_sign(std::size_t index, std::size_t k) noexcept {
  return 2.0 * static_cast<int>((scramble(index) >> (32 + k)) & 1U) - 1.0;
}

}  // namespace cfm::detail::sparse
