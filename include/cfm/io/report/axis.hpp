#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <cfm/core/text.hpp>
#include <cfm/io/report/html.hpp>
#include <cfm/time/date.hpp>

// The ranges and tick marks of a chart.
namespace cfm::detail::report {

/// Whether a chart can show the value. Differences of such values do not overflow.
[[nodiscard]] inline bool drawable(double value) noexcept { return std::abs(value) < 1e300; }

struct Tick {
  double value = 0.0;
  std::string label{};
};

struct Axis {
  double low = 0.0;
  double high = 1.0;
  std::vector<Tick> ticks{};

  /// Where the value lies: 0 at `low`, and 1 at `high`.
  [[nodiscard]] double share(double value) const noexcept { return (value - low) / (high - low); }
};

/// The least of 1, 2 or 5 times a power of ten that is at least `least` (after Heckbert, "Nice
/// numbers for graph labels", Graphics Gems, 1990).
[[nodiscard]] inline double round_step(double least) {
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (factor * power >= least * (1.0 - 1e-9)) return factor * power;
  }
  return 10.0 * power;
}

/// A multiple of `step` as 250, 0.5 or 1.5m. The unit suits `largest`, so that an axis has one.
[[nodiscard]] inline std::string tick_label(double value, double step, double largest) {
  if (value == 0.0) return "0";
  if (largest >= 1e15 || step < 1e-6) return rounded_text(value, 10);
  using Unit = std::pair<double, std::string_view>;
  const auto [size, suffix] = largest >= 1e12  ? Unit{1e12, "tn"}
                              : largest >= 1e9 ? Unit{1e9, "bn"}
                              : largest >= 1e6 ? Unit{1e6, "m"}
                              : largest >= 1e4 ? Unit{1e3, "k"}
                                               : Unit{1.0, ""};
  const int decimals = -static_cast<int>(std::floor(std::log10(step / size) + 1e-9));
  return concat(number(value / size, (std::max)(decimals, 0)), suffix);
}

/// An axis from `low` to `high`, with ticks at the multiples of `step`.
[[nodiscard]] inline Axis axis_by_step(double low, double high, double step) {
  Axis axis{low, high};
  const double first = std::ceil(low / step - 1e-9);
  for (int i = 0; i <= static_cast<int>(std::floor(high / step + 1e-9) - first); ++i) {
    const double value = (first + i) * step;
    axis.ticks.push_back({value, tick_label(value, step, (std::max)(-low, high))});
  }
  return axis;
}

/// An axis that covers zero and the range. An end moves out to a round number if that wastes little
/// room, and one that only rounding error takes past zero stays at zero.
[[nodiscard]] inline Axis value_axis(double low, double high) {
  low = (std::min)(low, 0.0);
  high = (std::max)(high, 0.0);
  if (high - low < 1e-12) high = 1.0;
  const double step = round_step((high - low) / 8.0);
  const auto outwards = [&](double end) {
    return (std::min)(step * std::ceil(end / step - 1e-6), end + 0.07 * (high - low));
  };
  return axis_by_step(-outwards(-low), outwards(high), step);
}

/// An axis of exactly this range, with round ticks inside it.
[[nodiscard]] inline Axis plain_axis(double low, double high) {
  return axis_by_step(low, high, round_step((high - low) / 13.0));
}

/// An axis of years from today. If today's date is known, ticks are at the starts of calendar years
/// or months.
[[nodiscard]] inline Axis time_axis(double low, double high, std::optional<Date> today) {
  if (!today) return plain_axis(low, high);
  int months = 12 * static_cast<int>(round_step((std::max)((high - low) / 13.0, 1.0)));
  for (const int fewer : {6, 3, 1}) {
    if (12.0 * (high - low) <= 9.0 * fewer) months = fewer;
  }
  Axis axis{low, high, {}};
  const int first_year = (std::max)(static_cast<int>(today->year()) - 1, 1);
  for (int month = (12 * first_year / months + 1) * months; month < 12 * 10'000; month += months) {
    const Date date = std::chrono::year{month / 12} / (month % 12 + 1) / 1;
    const double time = years_between(*today, date);
    if (time > high) break;
    const std::string text = to_string(date);
    if (time >= low)
      axis.ticks.push_back({time, text.substr(0, text.size() - (months < 12 ? 3 : 6))});
  }
  if (axis.ticks.empty()) axis.ticks.push_back({0.0, to_string(*today)});
  return axis;
}

}  // namespace cfm::detail::report
