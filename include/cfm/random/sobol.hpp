#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <boost/random/sobol.hpp>

#include <cfm/core/error.hpp>
#include <cfm/core/normal.hpp>
#include <cfm/core/sample_design.hpp>
#include <cfm/random/bridge.hpp>
#include <cfm/random/normals.hpp>
#include <cfm/random/threefry.hpp>

namespace cfm {
namespace detail {

/// Sobol draws for paths of one shape.
class SobolPaths {
 public:
  SobolPaths(const DrawLayout& layout, std::size_t replicates)
      : draws_(layout.steps * layout.factors),
        dimensions_(std::clamp<std::size_t>(draws_, 1, most_dimensions)),
        replicates_(replicates),
        bridge_(layout) {
    // Boost runs in Gray-code order and skips the origin. So its point 2^(b + 1) - 2, counting
    // from 0, is the direction number of bit b.
    boost::random::sobol engine(dimensions_);
    for (std::size_t bit = 0; bit < bits; ++bit) {
      engine.seed((std::uint64_t{2} << bit) - 2);
      for (std::size_t d = 0; d < dimensions_; ++d) directions_.push_back(engine());
    }
  }

  void fill(Stream stream, std::span<double> out) const {
    if (out.size() != draws_) {
      refuse("cfm::SobolNormals: ", out.size(), " draws are asked for; the layout has ", draws_);
    }
    if (draws_ > dimensions_) CounterNormals().fill(stream, out);
    const std::vector<std::uint64_t> point = shifted_point(stream);
    for (std::size_t d = 0; d < (std::min)(draws_, dimensions_); ++d) {
      out[d] = tabled_normal_quantile(unit_interval(point[d]));
    }
    bridge_.apply(out);
  }

 private:
  static constexpr std::size_t most_dimensions = boost::random::default_sobol_table::max_dimension;
  static constexpr std::size_t bits = 48;

  [[nodiscard]] std::vector<std::uint64_t> shifted_point(Stream stream) const {
    std::vector<std::uint64_t> point(dimensions_);
    const std::uint64_t replicate = stream.path % replicates_;
    for (std::size_t d = 0; d < dimensions_; ++d) {
      point[d] = random_words(stream.seed, Purpose::sobol_shift, {d, replicate}).first;
    }
    const std::uint64_t index = stream.path / replicates_;
    for (std::size_t bit = 0; bit < bits; ++bit) {
      if ((index >> bit & 1U) == 0) continue;
      for (std::size_t d = 0; d < dimensions_; ++d) point[d] ^= directions_[bit * dimensions_ + d];
    }
    return point;
  }

  std::size_t draws_;
  std::size_t dimensions_;
  std::size_t replicates_;
  BrownianBridge bridge_;
  std::vector<std::uint64_t> directions_;  // By bit and dimension.
};

}  // namespace detail

/// How SobolNormals randomises.
struct SobolOptions {
  /// Independent randomisations, at least 2. Standard errors come from their spread, so more give
  /// a better error estimate, and fewer a smaller error.
  std::size_t replicates = 16;
};

/// Randomised Sobol points, with Boost.Random's direction numbers, through a Brownian bridge.
/// Path n is point n / replicates of replicate n % replicates, and each replicate has its own
/// random digital shift. They work best when the paths number replicates times a power of 2.
/// Draws past Boost's 3,667 dimensions, which shape only the finest detail, are pseudo-random.
class SobolNormals {
 public:
  /// Checks the options.
  explicit SobolNormals(const SobolOptions& options = {}) : replicates_(options.replicates) {
    detail::require(replicates_ >= 2, "cfm::SobolNormals", "replicates",
                    static_cast<double>(replicates_), "at least 2, to give a standard error");
  }

  /// Paths of one replicate depend on each other.
  [[nodiscard]] SampleDesign design() const noexcept { return {.replicates = replicates_}; }

  /// A source for paths of this shape, with its tables made once.
  [[nodiscard]] auto for_layout(const DrawLayout& layout) const {
    return detail::SobolPaths(layout, replicates_);
  }

  /// The draws of a one-factor path of out.size() steps. For many paths, use for_layout.
  void fill(Stream stream, std::span<double> out) const {
    for_layout({.steps = out.size()}).fill(stream, out);
  }

 private:
  std::size_t replicates_;
};
static_assert(NormalSource<SobolNormals>);

}  // namespace cfm
