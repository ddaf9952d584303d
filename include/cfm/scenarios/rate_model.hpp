#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>

#include <cfm/core/error.hpp>
#include <cfm/random/normals.hpp>

namespace cfm {

/// The state of a rate model: a std::array<double, N>, with a number for each factor.
template <class M>
using StateOf = std::remove_cvref_t<decltype(std::declval<const M&>().initial_state())>;

namespace detail {

template <class M>
inline constexpr std::size_t factors_of = std::tuple_size_v<StateOf<M>>;

template <class M>
using TransitionOf = decltype(std::declval<const M&>().transition(1.0));

/// Whether the model's transition takes exactly one normal draw for each factor.
template <class M>
concept TakesNormals =
    std::is_invocable_r_v<StateOf<M>, const TransitionOf<M>&, double, StateOf<M>, StateOf<M>>;

template <class M>
concept TakesDraws =
    std::is_invocable_r_v<StateOf<M>, const TransitionOf<M>&, double, StateOf<M>, Draws&>;

}  // namespace detail

/// An affine model of interest rates. Times are years from today, and x is the state at time t.
///
/// - 1 paid tau years after t costs exp(intercept(t, tau) - the sum of loadings(tau)[i] x[i]).
/// - short_rate(t, x) is a continuous fraction a year, and is affine in x.
/// - transition(step) gives a function (t, x, z) that returns the state at t + step. Either z is
///   a state's worth of independent standard normal draws, or it is a Draws& to take any number
///   from. Only the first kind can use antithetic paths or Sobol points.
///
/// All of these may be called from several threads at once.
template <class M>
concept RateModel = requires(const M& model, const StateOf<M>& x, double t, double tau) {
  requires std::same_as<StateOf<M>, std::array<double, detail::factors_of<M>>>;
  { model.intercept(t, tau) } -> std::convertible_to<double>;
  { model.loadings(tau) } -> std::convertible_to<StateOf<M>>;
  { model.short_rate(t, x) } -> std::convertible_to<double>;
  requires detail::TakesNormals<M> || detail::TakesDraws<M>;
};

/// The price at time t, in the given state, of 1 paid at `maturity`. Both are years from today.
template <RateModel M>
[[nodiscard]] double zero_price(const M& model, double t, double maturity,
                                const StateOf<M>& state) {
  detail::require_not_negative("cfm::zero_price", "t", t);
  detail::require(maturity >= t && std::isfinite(maturity), "cfm::zero_price", "maturity", maturity,
                  "finite and not before t");
  const StateOf<M> loadings = model.loadings(maturity - t);
  double exponent = model.intercept(t, maturity - t);
  for (std::size_t i = 0; i < state.size(); ++i) {
    exponent -= loadings[i] * detail::require_finite("cfm::zero_price", "the state", state[i]);
  }
  return std::exp(exponent);
}

/// The state of a one-factor model in which the short rate at time t is `short_rate`.
template <RateModel M>
  requires(detail::factors_of<M> == 1)
[[nodiscard]] StateOf<M> state_from_rate(const M& model, double t, double short_rate) {
  const double at_zero = model.short_rate(t, StateOf<M>{0.0});
  return {(short_rate - at_zero) / (model.short_rate(t, StateOf<M>{1.0}) - at_zero)};
}

}  // namespace cfm
