#pragma once

#include <cmath>

#include <cfm/core/error.hpp>
#include <cfm/curves/curve.hpp>

namespace cfm {

/// One rate for every term: discount(t) = exp(-rate t).
class FlatCurve {
 public:
  /// The rate is a continuous fraction a year, and may be negative. For a yearly compounded
  /// rate i, pass std::log1p(i).
  explicit FlatCurve(double rate) : rate_(detail::require_finite("cfm::FlatCurve", "rate", rate)) {}

  /// Today's value of 1 paid in t years.
  [[nodiscard]] double discount(double t) const noexcept { return std::exp(-rate_ * t); }
  /// The rate, whatever t is.
  [[nodiscard]] double forward(double /*t*/) const noexcept { return rate_; }

 private:
  double rate_;
};
static_assert(ForwardCurve<FlatCurve>);

}  // namespace cfm
