#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>

#include <cfm/core/error.hpp>
#include <cfm/time/date.hpp>

namespace cfm {

/// The shape of a TimeGrid.
struct TimeGridOptions {
  /// Years between dates. A step within 0.00005 of whole months, such as 0.0833, means those.
  double step = 0.5;
  /// The number of dates after today, from 1 to 100,000.
  std::size_t steps = 0;
  /// The calendar date of time 0, if there is one.
  std::optional<Date> today{};
};

/// Equally spaced dates t = 0 (today), 1, ..., steps.
class TimeGrid {
 public:
  /// The most steps that a grid may have.
  static constexpr std::size_t max_steps = 100'000;

  /// Throws unless there are steps, and they end within 1000 years.
  explicit TimeGrid(const TimeGridOptions& options)
      : step_(options.step), steps_(options.steps), today_(options.today) {
    constexpr const char* place = "cfm::TimeGrid";
    detail::require(step_ >= 1e-4 && step_ <= detail::max_years, place, "step", step_,
                    "between 0.0001 and 1000 years");
    detail::require(steps_ >= 1 && steps_ <= max_steps, place, "steps", static_cast<double>(steps_),
                    "between 1 and 100000");
    if (today_) detail::require_date(place, "today", *today_);
    const double months = std::round(12.0 * step_);
    if (std::abs(step_ - months / 12.0) <= detail::time_tolerance(0.0)) {
      months_ = months;
      step_ = months / 12.0;
    }
    detail::require(horizon() <= detail::max_years, place, "the horizon", horizon(),
                    "at most 1000 years");
  }

  /// Years between dates.
  [[nodiscard]] double step() const noexcept { return step_; }
  /// The number of dates after today.
  [[nodiscard]] std::size_t steps() const noexcept { return steps_; }
  /// The calendar date of time 0, if there is one.
  [[nodiscard]] std::optional<Date> today() const noexcept { return today_; }
  /// Years from today to date t, which may lie beyond the horizon.
  [[nodiscard]] double time(std::size_t t) const noexcept {
    return months_ > 0.0 ? static_cast<double>(t) * months_ / 12.0 : static_cast<double>(t) * step_;
  }
  /// Years from today to the last date.
  [[nodiscard]] double horizon() const noexcept { return time(steps_); }
  /// The calendar date of date t, if today's is known.
  [[nodiscard]] std::optional<Date> date(std::size_t t) const {
    return today_ ? std::optional(date_after(*today_, time(t))) : std::nullopt;
  }

  /// The last date not after this time, allowing for rounding. It may lie beyond the horizon.
  [[nodiscard]] std::size_t at_or_before(double years) const {
    return static_cast<std::size_t>(std::floor(position(years)));
  }
  /// The first date not before this time, allowing for rounding. It may lie beyond the horizon.
  [[nodiscard]] std::size_t at_or_after(double years) const {
    return static_cast<std::size_t>(std::ceil(position(years)));
  }
  /// Whether this time is a whole number of steps, allowing for rounding.
  [[nodiscard]] bool is_on_grid(double years) const {
    return at_or_before(years) == at_or_after(years);
  }

  friend bool operator==(const TimeGrid&, const TimeGrid&) = default;

 private:
  /// The time in steps, made whole if only rounding keeps it from being so.
  [[nodiscard]] double position(double years) const {
    detail::require(years >= 0.0 && years <= detail::max_years, "cfm::TimeGrid", "time", years,
                    "between 0 and 1000 years");
    const double exact = years / step_;
    const double tolerance = (std::min)(detail::time_tolerance(years) / step_, 0.02);
    return std::abs(exact - std::round(exact)) <= tolerance ? std::round(exact) : exact;
  }

  double step_;
  double months_ = 0.0;
  std::size_t steps_;
  std::optional<Date> today_;
};

}  // namespace cfm
