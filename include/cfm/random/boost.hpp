#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <type_traits>

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/seed_seq.hpp>

#include <cfm/core/normal.hpp>
#include <cfm/random/normals.hpp>
#include <cfm/random/threefry.hpp>

namespace cfm {

/// Normal draws from any of Boost.Random's pseudo-random engines. Each path seeds an engine of its
/// own, so results do not depend on threads. Only the engine's raw output is used, as Boost's
/// distributions differ between versions.
///
/// The paths start at random places in the engine's cycle. Choose one whose period is far longer
/// than the square of the number of draws; with a 31-bit engine, paths overlap.
template <class Engine = boost::random::mt19937_64>
class BoostNormals {
 public:
  /// Writes the stream's first out.size() draws.
  void fill(Stream stream, std::span<double> out) const {
    const auto [a, b] =
        detail::random_words(stream.seed, detail::Purpose::engine_seed, {0, stream.path});
    const std::array words{static_cast<std::uint32_t>(a), static_cast<std::uint32_t>(a >> 32U),
                           static_cast<std::uint32_t>(b), static_cast<std::uint32_t>(b >> 32U)};
    boost::random::seed_seq seeds(words.begin(), words.end());
    Engine engine(seeds);
    for (double& z : out) {
      z = detail::tabled_normal_quantile(std::clamp(uniform(engine), 0x1p-53, 1.0 - 0x1p-53));
    }
  }

 private:
  // An engine of whole numbers gives digits in its own base, until there are at least 32 bits.
  static double uniform(Engine& engine) {
    if constexpr (std::is_floating_point_v<typename Engine::result_type>) {
      return static_cast<double>(engine());
    } else {
      const double base = static_cast<double>((Engine::max)() - (Engine::min)()) + 1.0;
      double sum = 0.0;
      double unit = 1.0;
      while (unit > 0x1p-32) {
        unit /= base;
        sum += unit * static_cast<double>(engine() - (Engine::min)());
      }
      return sum + 0.5 * unit;
    }
  }
};
static_assert(NormalSource<BoostNormals<>>);

}  // namespace cfm
