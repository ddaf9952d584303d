#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include <cfm/core/limits.hpp>

namespace cfm::detail {

/// A point of an interior-point method, or a direction from one: the variables v, the equations'
/// multipliers y, and for each inequality a slack w > 0 and a multiplier z > 0.
struct PathPoint {
  std::vector<double> v{}, y{}, w{}, z{};

  /// The sum of w z: the duality gap, once the linear equations hold.
  [[nodiscard]] double gap() const noexcept {
    return std::inner_product(w.begin(), w.end(), z.begin(), 0.0);
  }
};

/// to += step * direction.
inline void add_step(std::vector<double>& to, double step, const std::vector<double>& direction) {
  for (std::size_t k = 0; k < to.size(); ++k) to[k] += step * direction[k];
}

/// Mehrotra's (1992) predictor-corrector step, with Gondzio's (1996) further correctors.
class PredictorCorrector {
 public:
  /// Gives the direction that meets the linear equations and changes each w z by so much.
  using Newton = std::function<PathPoint(const std::vector<double>& change)>;

  PredictorCorrector(PathPoint& at, Newton newton) : at_(at), newton_(std::move(newton)) {}

  /// Moves the point, at most `to_boundary` of the way to where a w or a z is zero. Tells whether
  /// it could.
  bool step(double to_boundary) {
    std::vector<double> change(at_.w.size());
    for (std::size_t b = 0; b < change.size(); ++b) change[b] = -at_.w[b] * at_.z[b];
    const Move predictor = newton_move(change);
    const double target = centring_target(predictor);
    for (std::size_t b = 0; b < change.size(); ++b) {
      change[b] += target - predictor.d.w[b] * predictor.d.z[b];
    }
    const Move move = recentred(newton_move(change), change, target);

    if (!std::isfinite(move.d.gap())) return false;
    const double primal = (std::min)(1.0, to_boundary * move.primal);
    const double dual = (std::min)(1.0, to_boundary * move.dual);
    add_step(at_.v, primal, move.d.v);
    add_step(at_.w, primal, move.d.w);
    add_step(at_.y, dual, move.d.y);
    add_step(at_.z, dual, move.d.z);
    return std::isfinite(at_.gap() + std::accumulate(at_.v.begin(), at_.v.end(), 0.0));
  }

 private:
  /// A direction, and the steps along it at which some w or z reaches zero.
  struct Move {
    PathPoint d;
    double primal = 0.0;
    double dual = 0.0;

    [[nodiscard]] double reach() const noexcept {
      return (std::min)(1.0, primal) + (std::min)(1.0, dual);
    }
  };

  static double longest_step(const std::vector<double>& from, const std::vector<double>& change) {
    double step = infinity;
    for (std::size_t b = 0; b < from.size(); ++b) {
      if (from[b] < -step * change[b]) step = -from[b] / change[b];
    }
    return step;
  }

  [[nodiscard]] Move newton_move(const std::vector<double>& change) const {
    PathPoint d = newton_(change);
    const double primal = longest_step(at_.w, d.w);
    const double dual = longest_step(at_.z, d.z);
    return {std::move(d), primal, dual};
  }

  /// w z for inequality b, after steps that are `beyond` longer than the move allows, but at
  /// most 1.
  [[nodiscard]] double product_after(const Move& move, std::size_t b, double beyond) const {
    return (at_.w[b] + (std::min)(1.0, move.primal + beyond) * move.d.w[b]) *
           (at_.z[b] + (std::min)(1.0, move.dual + beyond) * move.d.z[b]);
  }

  /// The next mu: this one times the cube of the share of the gap that the predictor leaves.
  [[nodiscard]] double centring_target(const Move& predictor) const {
    if (at_.w.empty()) return 0.0;
    double left = 0.0;
    for (std::size_t b = 0; b < at_.w.size(); ++b) left += product_after(predictor, b, 0.0);
    const double share = std::clamp(left / at_.gap(), 0.01, 1.0);
    return share * share * share * at_.gap() / static_cast<double>(at_.w.size());
  }

  /// Lengthens the steps by pulling the products that would block them towards the target.
  [[nodiscard]] Move recentred(Move move, std::vector<double> change, double target) const {
    for (int round = 0; round < 2 && move.reach() < 1.8; ++round) {
      for (std::size_t b = 0; b < change.size(); ++b) {
        const double product = product_after(move, b, 0.2);
        const double wanted = std::clamp(product, 0.1 * target, 10.0 * target);
        change[b] += (std::max)(wanted - product, -10.0 * target);
      }
      Move other = newton_move(change);
      if (!(other.reach() > move.reach() + 0.02)) break;
      move = std::move(other);
    }
    return move;
  }

  PathPoint& at_;
  Newton newton_;
};

}  // namespace cfm::detail
