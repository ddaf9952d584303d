#pragma once

#include <cfm/core/error.hpp>
#include <cfm/curves/curve.hpp>
#include <cfm/curves/nelson_siegel.hpp>

namespace cfm {

/// A Nelson-Siegel forward rate plus second_curvature second_decay t exp(-second_decay t).
/// Rates are continuous fractions a year.
struct SvenssonParameters {
  /// The forward rate in the far future.
  double level = 0.0;
  /// Today's short rate less the level.
  double slope = 0.0;
  /// The size of the first hump, which peaks at 1 / decay years.
  double curvature = 0.0;
  /// Per year, and not negative.
  double decay = 0.0;
  /// The size of the second hump, which peaks at 1 / second_decay years.
  double second_curvature = 0.0;
  /// Per year, and not negative.
  double second_decay = 0.0;
};

/// Svensson's (1994) forward curve: Nelson and Siegel's with a second hump.
class Svensson {
 public:
  /// Throws unless the parameters are finite and the decays are not negative.
  explicit Svensson(const SvenssonParameters& parameters)
      : parameters_(parameters),
        first_({parameters.level, parameters.slope, parameters.curvature, parameters.decay}),
        second_({.curvature =
                     detail::require_finite(place, "second_curvature", parameters.second_curvature),
                 .decay = detail::require_not_negative(place, "second_decay",
                                                       parameters.second_decay)}) {}

  /// Today's value of 1 paid in t years.
  [[nodiscard]] double discount(double t) const noexcept {
    return first_.discount(t) * second_.discount(t);
  }
  /// The instantaneous forward rate at t years.
  [[nodiscard]] double forward(double t) const noexcept {
    return first_.forward(t) + second_.forward(t);
  }
  /// The parameters as they were given.
  [[nodiscard]] const SvenssonParameters& parameters() const noexcept { return parameters_; }

 private:
  static constexpr const char* place = "cfm::Svensson";

  SvenssonParameters parameters_;
  NelsonSiegel first_;
  NelsonSiegel second_;
};
static_assert(ForwardCurve<Svensson>);

}  // namespace cfm
