#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <cfm/core/text.hpp>

namespace cfm::detail::report {

/// Dates in groups that are few enough to draw: each by itself if there is room, and otherwise by
/// month, quarter or a longer period counted from today. Today is always by itself.
class Periods {
 public:
  /// The most groups after today.
  static constexpr std::size_t most = 130;

  /// `times` are rising years from today, and not empty.
  explicit Periods(std::span<const double> times) {
    const auto [years, name] = has_room(times) ? Length{0.0, "date"} : length_for(times.back());
    name_ = name;
    for (const double time : times) {
      const double end = years == 0.0 ? time : years * std::ceil(time / years - 1e-6);
      if (ends_.empty() || ends_.back() != end) ends_.push_back(end);
      period_of_.push_back(ends_.size() - 1);
    }
  }

  /// Whether each date is by itself.
  [[nodiscard]] bool by_date() const noexcept { return name_ == "date"; }
  /// Such as "Amount on each date" or "Amount in each quarter".
  [[nodiscard]] std::string each(std::string_view what) const {
    return concat(what, by_date() ? " on each " : " in each ", name_);
  }
  /// When each period that has a date ends, in years from today.
  [[nodiscard]] const std::vector<double>& ends() const noexcept { return ends_; }
  /// The period of each date.
  [[nodiscard]] const std::vector<std::size_t>& of_dates() const noexcept { return period_of_; }

  /// Amounts by date, added up by period.
  [[nodiscard]] std::vector<double> totals(std::span<const double> amounts) const {
    std::vector<double> sums(ends_.size());
    for (std::size_t i = 0; i < amounts.size(); ++i) sums[period_of_[i]] += amounts[i];
    return sums;
  }

 private:
  using Length = std::pair<double, std::string_view>;

  /// Whether bars at these times would be few enough, and would not hide each other.
  [[nodiscard]] static bool has_room(std::span<const double> times) {
    for (std::size_t i = 1; i < times.size(); ++i) {
      if (times[i] - times[i - 1] < times.back() / 400.0) return false;
    }
    return times.size() <= most + 1;
  }

  [[nodiscard]] static Length length_for(double horizon) {
    constexpr std::array lengths{Length{1.0 / 52.0, "week"}, Length{1.0 / 12.0, "month"},
                                 Length{0.25, "quarter"},    Length{0.5, "half-year"},
                                 Length{1.0, "year"},        Length{5.0, "five-year period"}};
    for (const Length& length : lengths) {
      if (horizon <= length.first * most) return length;
    }
    return {10.0, "decade"};
  }

  std::string_view name_;
  std::vector<double> ends_;
  std::vector<std::size_t> period_of_;
};

}  // namespace cfm::detail::report
