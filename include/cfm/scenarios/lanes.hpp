#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <utility>

// Numbers for a block of consecutive dates, in a form that stays in vector registers.
namespace cfm::detail {

#ifdef __GNUC__
using Pack = double __attribute__((vector_size(32)));
using PackBits = std::uint64_t __attribute__((vector_size(32)));
#else
using Pack = double;
using PackBits = std::uint64_t;
#endif

/// Dates in a block: enough to hide the latency of a multiply-add, and few enough for two blocks
/// to fit in 16 registers.
inline constexpr std::size_t lane_count = 24;
inline constexpr std::size_t pack_size = sizeof(Pack) / sizeof(double);

/// Calls task(i) for each pack of a block, unrolled.
template <class Task>
void each_pack(Task task) {
  [&]<std::size_t... I>(std::index_sequence<I...>) {
    (task(I), ...);
  }(std::make_index_sequence<lane_count / pack_size>());
}

/// Sets in `into` the bits that are set in `more`.
inline void merge_bits(Pack& into, const Pack& more) noexcept {
  PackBits bits;
  PackBits other;
  std::memcpy(&bits, &into, sizeof bits);
  std::memcpy(&other, &more, sizeof other);
  bits |= other;
  std::memcpy(&into, &bits, sizeof bits);
}

struct alignas(32) Lanes {
  // Not a std::array: compilers warn of attributes on a template argument.
  Pack pack[lane_count / pack_size];  // NOLINT(modernize-avoid-c-arrays)

  [[nodiscard]] double get(std::size_t lane) const noexcept {
    double value = 0.0;
    std::memcpy(&value, reinterpret_cast<const char*>(pack) + lane * sizeof value, sizeof value);
    return value;
  }

  void set(std::size_t lane, double value) noexcept {
    std::memcpy(reinterpret_cast<char*>(pack) + lane * sizeof value, &value, sizeof value);
  }

  /// Reads a block from a value for each date. Lanes past the last date become 0.
  void load(std::span<const double> values, std::size_t block) noexcept {
    const std::span<const double> own = values.subspan(block * lane_count);
    if (own.size() >= lane_count) {
      each_pack([&](std::size_t i) { read(pack[i], &own[i * pack_size]); });
    } else {
      Lanes padded{};
      std::memcpy(padded.pack, own.data(), own.size_bytes());
      each_pack([&](std::size_t i) { pack[i] = padded.pack[i]; });
    }
  }

  /// Writes a block into a value for each date.
  void store(std::span<double> values, std::size_t block) const noexcept {
    const std::span<double> own = values.subspan(block * lane_count);
    if (own.size() >= lane_count) {
      each_pack([&](std::size_t i) { write(pack[i], &own[i * pack_size]); });
    } else {
      Lanes copy;
      each_pack([&](std::size_t i) { copy.pack[i] = pack[i]; });
      std::memcpy(own.data(), copy.pack, own.size_bytes());
    }
  }

  /// The bits that are set in any lane.
  [[nodiscard]] std::uint64_t any_bits() const noexcept {
    Pack merged{};
    each_pack([&](std::size_t i) { merge_bits(merged, pack[i]); });
    std::uint64_t words[pack_size];  // NOLINT(modernize-avoid-c-arrays)
    std::memcpy(words, &merged, sizeof words);
    std::uint64_t all = 0;
    for (const std::uint64_t word : words) all |= word;
    return all;
  }

 private:
  // Through a local value, so that the compiler makes one wide move of it.
  static void read(Pack& to, const double* from) noexcept {
    Pack value;
    std::memcpy(&value, from, sizeof value);
    to = value;
  }
  static void write(const Pack& from, double* to) noexcept {
    const Pack value = from;
    std::memcpy(to, &value, sizeof value);
  }
};

}  // namespace cfm::detail
