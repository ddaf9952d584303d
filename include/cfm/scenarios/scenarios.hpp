#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/scenarios/row_source.hpp>
#include <cfm/scenarios/source.hpp>

namespace cfm {

/// Future prices of the bonds on offer later. price(k, t, j) is the price of one unit of bond j,
/// newly issued on grid date t = 1..steps(), in scenario k = 0..size() - 1. It is positive, the
/// same on every call, and may be asked for from several threads at once.
///
/// These members are optional:
/// - weight(k): not negative; weights are normalised.
/// - liability(k, t): replaces the amount due on date t.
/// - cash(k, t): the price on date t of 1 paid a step later, and cash_today(): the same today.
/// - resale(k, t, j): the price on date t of bond j bought on date t - 1, less what it just paid.
template <class S>
concept Scenarios = requires(const S& scenarios, std::size_t k, std::size_t t, std::size_t j) {
  { scenarios.size() } -> std::convertible_to<std::size_t>;
  { scenarios.steps() } -> std::convertible_to<std::size_t>;
  { scenarios.bonds() } -> std::convertible_to<std::size_t>;
  { scenarios.price(k, t, j) } -> std::convertible_to<double>;
};

namespace detail {

template <class S>
concept HasResale = requires(const S& s, std::size_t i) { s.resale(i, i, i); };
template <class S>
concept HasCash = requires(const S& s, std::size_t i) { s.cash(i, i); };
template <class S>
concept HasLiability = requires(const S& s, std::size_t i) { s.liability(i, i); };

/// Reads and checks the fields of a user's scenario k on date t.
template <Scenarios S>
void read_row(const S& scenarios, const Fields& fields, std::size_t k, std::size_t t,
              std::span<double> row) {
  for (std::size_t j = 0; j < fields.bonds; ++j) {
    row[j] = scenarios.price(k, t, j);
    if constexpr (HasResale<S>) {
      if (fields.resale) row[fields.resale_at(j)] = scenarios.resale(k, t, j);
    }
  }
  if constexpr (HasCash<S>) {
    if (fields.cash) row[fields.cash_at()] = scenarios.cash(k, t);
  }
  if constexpr (HasLiability<S>) row[fields.liability_at()] = scenarios.liability(k, t);
  check_row("cfm::Scenarios", fields, k, t, row);
}

template <Scenarios S>
[[nodiscard]] ScenarioRows rows_of(const S& scenarios, const Fields& wanted) {
  ScenarioRows rows{.size = static_cast<std::size_t>(scenarios.size()),
                    .steps = static_cast<std::size_t>(scenarios.steps())};
  if (rows.size == 0) refuse("cfm::Scenarios: there are no scenarios; there must be at least one");
  rows.fields = agree_fields(wanted, {static_cast<std::size_t>(scenarios.bonds()), HasResale<S>,
                                      HasCash<S>, HasLiability<S>});
  rows.load = [&scenarios, fields = rows.fields, steps = rows.steps](std::size_t k,
                                                                     std::vector<double>& buffer) {
    const std::size_t width = fields.width();
    buffer.resize(steps * width);
    for (std::size_t t = 1; t <= steps; ++t) {
      read_row(scenarios, fields, k, t, std::span(buffer).subspan((t - 1) * width, width));
    }
    return std::span<const double>(buffer);
  };
  rows.weight = [](std::size_t) { return 1.0; };
  if constexpr (requires(std::size_t k) { scenarios.weight(k); }) {
    rows.weight = [&scenarios](std::size_t k) {
      const double weight = scenarios.weight(k);
      if (weight >= 0.0 && std::isfinite(weight)) return weight;
      return require_not_negative("cfm::Scenarios", concat("the weight of scenario ", k), weight);
    };
  }
  if constexpr (requires { scenarios.cash_today(); }) {
    rows.cash_today = scenarios.cash_today();
    if (rows.cash_today) require_positive("cfm::Scenarios", "cash_today", *rows.cash_today);
  }
  return rows;
}

/// The engine's view of scenarios, which must outlive it. `wanted.bonds` is the length of the
/// later list. Throws if a wanted field is missing; `liability` is set to what the scenarios have.
/// The library's own types have a faster source, which a hidden friend `own_source` gives.
template <Scenarios S>
[[nodiscard]] std::unique_ptr<ScenarioSource> make_source(const S& scenarios, Fields wanted) {
  if constexpr (requires { own_source(scenarios, wanted); }) {
    return own_source(scenarios, wanted);
  } else {
    return std::make_unique<RowSource>(rows_of(scenarios, wanted), wanted);
  }
}

}  // namespace detail

/// A reference to any Scenarios, for use as a parameter. The scenarios must outlive it.
class ScenarioView {
 public:
  /// Refers to `scenarios`.
  template <Scenarios S>
  ScenarioView(const S& scenarios)
      : scenarios_(std::addressof(scenarios)),
        size_(static_cast<std::size_t>(scenarios.size())),
        steps_(static_cast<std::size_t>(scenarios.steps())),
        bonds_(static_cast<std::size_t>(scenarios.bonds())),
        source_([](const void* erased, detail::Fields wanted) {
          return detail::make_source(*static_cast<const S*>(erased), wanted);
        }) {}

  /// The number of scenarios.
  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  /// The number of grid dates after today.
  [[nodiscard]] std::size_t steps() const noexcept { return steps_; }
  /// The number of bonds priced on each date.
  [[nodiscard]] std::size_t bonds() const noexcept { return bonds_; }

  /// \cond
  template <class T>
    requires(!Scenarios<T> && !std::derived_from<T, ScenarioView>)
  ScenarioView(const T& /*scenarios*/) {
    static_assert(Scenarios<T>,
                  "this type is no cfm::Scenarios: it needs the const members size(), steps(), "
                  "bonds() and price(scenario, date, bond)");
  }

  [[nodiscard]] std::unique_ptr<detail::ScenarioSource> source(detail::Fields wanted) const {
    return source_(scenarios_, wanted);
  }
  /// \endcond

 private:
  const void* scenarios_;
  std::size_t size_;
  std::size_t steps_;
  std::size_t bonds_;
  std::unique_ptr<detail::ScenarioSource> (*source_)(const void*, detail::Fields);
};

}  // namespace cfm
