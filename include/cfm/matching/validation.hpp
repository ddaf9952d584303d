#pragma once

#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include <cfm/core/text.hpp>
#include <cfm/risk/estimate.hpp>

namespace cfm {

/// How large a shortfall is, and how likely. A surplus is a negative shortfall.
struct ShortfallRisk {
  /// The mean of the worst 1 - confidence of the shortfalls.
  Estimate cte{};
  /// The quantile at the confidence.
  double value_at_risk = 0.0;
  /// The probability of a shortfall above Validation::tolerance.
  Estimate shortfall_probability{};
  /// The greatest shortfall in any scenario that has weight.
  double greatest = 0.0;
};

/// What a plan does on other scenarios. The inherited figures are those of each scenario's worst
/// shortfall over all dates, which is what the plan's promise is about.
struct Validation : ShortfallRisk {
  /// The number of scenarios tried.
  std::size_t scenarios = 0;
  /// The confidence of every CTE and VaR here.
  double confidence = 0.0;
  /// The plan's limit on the CTE.
  double limit = 0.0;
  /// Whether the plan holds every scenario to the limit, and not just the CTE.
  bool worst_case = false;
  /// Amounts up to this are rounding: 1e-7 of the largest amount due or received on a date.
  double tolerance = 0.0;
  /// The figures for each grid date. The first, for today, is all zeros. Empty if not asked for.
  std::vector<ShortfallRisk> by_date{};
  /// Years between grid dates.
  double step = 0.0;

  /// Whether the limit is missed by more than sampling error: the CTE's whole 95% interval lies
  /// above it or, under `worst_case`, any scenario does.
  [[nodiscard]] bool limit_missed() const {
    return (worst_case ? greatest : cte.lower(0.975)) > limit + tolerance;
  }

  /// A sentence for people if the limit is missed, and otherwise nothing.
  [[nodiscard]] std::string warning() const {
    if (!limit_missed()) return {};
    if (worst_case) {
      return detail::concat("The plan misses its limit of ", amount(limit),
                            " on these scenarios: the greatest shortfall is ", amount(greatest),
                            '.');
    }
    return detail::concat("The plan misses its CTE limit of ", amount(limit),
                          " by more than sampling error: on these scenarios its CTE is ",
                          amount(cte.value), ". Solve on more scenarios, or with a tighter limit.");
  }

  /// A few lines for people, with the warning if there is one.
  [[nodiscard]] std::string summary() const {
    const auto count = static_cast<double>(scenarios);
    std::string text = detail::concat(
        "Validation on ", detail::money_text(count, 0), " scenarios, at ",
        detail::rounded_text(100.0 * confidence, 8), "%:\n  CTE ", amount(cte.value), " (limit ",
        amount(limit), "), standard error ", amount(cte.standard_error), ", 95% interval ",
        amount(cte.lower(0.975)), " to ", amount(cte.upper(0.975)), "\n  VaR ",
        amount(value_at_risk), ", greatest shortfall ", amount(greatest),
        "\n  Probability of a shortfall ", percent(shortfall_probability.value),
        ", standard error ", percent(shortfall_probability.standard_error), '\n', riskiest_date());
    if (count * (1.0 - confidence) < 29.5) {
      text += "Note: Fewer than 30 scenarios are in the tail, so the standard error is rough.\n";
    }
    return limit_missed() ? detail::concat(text, "Warning: ", warning(), '\n') : text;
  }

 private:
  // Four decimals, unless they would hide an amount that is more than rounding.
  [[nodiscard]] std::string amount(double value) const {
    const bool hidden = std::abs(value) < 1e-3 && std::abs(value) > tolerance;
    return hidden ? detail::rounded_text(value, 2) : detail::money_text(value, 4);
  }

  static std::string percent(double share) { return detail::fixed_text(100.0 * share, 2) + '%'; }

  [[nodiscard]] std::string riskiest_date() const {
    std::size_t worst = 0;
    for (std::size_t t = 1; t < by_date.size(); ++t) {
      if (by_date[t].shortfall_probability.value > by_date[worst].shortfall_probability.value) {
        worst = t;
      }
    }
    if (worst == 0) return {};
    return detail::concat("  A shortfall is likeliest at t = ",
                          detail::rounded_text(static_cast<double>(worst) * step, 6), " years (",
                          percent(by_date[worst].shortfall_probability.value), ")\n");
  }
};

}  // namespace cfm
