#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <cfm/bonds/cash_flow.hpp>
#include <cfm/core/error.hpp>
#include <cfm/time/date.hpp>
#include <cfm/time/grid.hpp>

namespace cfm {

/// Liabilities placed on a grid.
struct GridLiabilities {
  /// What is due on each date, today first: steps + 1 amounts.
  std::vector<double> amounts{};
  /// Sentences on amounts that were moved to a grid date; empty if none was.
  std::vector<std::string> notes{};
};

namespace detail {

/// The safe grid date for a liability: the earlier one, or the later one for money coming in.
[[nodiscard]] inline std::size_t safe_date(const TimeGrid& grid, const CashFlow& liability) {
  return liability.amount < 0.0 ? grid.at_or_after(liability.time)
                                : grid.at_or_before(liability.time);
}

}  // namespace detail

/// The amounts to be paid. A negative one is money coming in, such as a premium.
class Liabilities {
 public:
  /// Amounts at times in years from today, in any order. Those at one time add up.
  Liabilities(std::vector<CashFlow> flows, std::optional<Date> today = std::nullopt)
      : flows_(detail::tidy_flows(place, std::move(flows))), today_(today) {
    if (flows_.empty()) detail::refuse(place, ": the list is empty; it must have a payment");
    if (today_) detail::require_date(place, "today", *today_);
  }
  /// The same, written out: `{{.time = 1, .amount = 100}, {.time = 2, .amount = 200}}`.
  Liabilities(std::initializer_list<CashFlow> flows) : Liabilities(std::vector<CashFlow>(flows)) {}
  /// Amounts on calendar dates, none before today. Times are by years_between.
  Liabilities(Date today, const std::vector<DatedCashFlow>& flows)
      : Liabilities(detail::flows_from(place, today, flows), today) {}

  /// The amounts by rising time, zeros included. `Liabilities(flows(), today())` is a copy.
  [[nodiscard]] const std::vector<CashFlow>& flows() const noexcept { return flows_; }
  /// The calendar date of time 0, if there is one.
  [[nodiscard]] std::optional<Date> today() const noexcept { return today_; }
  /// Years to the last liability, even if its amount is 0.
  [[nodiscard]] double horizon() const noexcept { return flows_.back().time; }

  /// The amounts on a grid. One between two dates goes to the safe side: a payment to the earlier
  /// date, money coming in to the later. Throws if the grid ends too soon.
  [[nodiscard]] GridLiabilities on_grid(const TimeGrid& grid) const {
    detail::require_same_today(place, today_, grid.today());
    GridLiabilities result{.amounts = std::vector<double>(grid.steps() + 1, 0.0)};
    std::size_t moved = 0;
    std::string example;
    for (const CashFlow& flow : flows_) {
      if (flow.amount == 0.0) continue;
      const std::size_t t = detail::safe_date(grid, flow);
      if (t > grid.steps()) {
        detail::refuse(place, ": ", flow.amount, " is due at ", when(flow.time),
                       "; it must be within the grid, which ends at ", when(grid.horizon()));
      }
      result.amounts[t] += flow.amount;
      if (grid.is_on_grid(flow.time) || ++moved > 1) continue;
      example = detail::concat(flow.amount, " from ", when(flow.time), " to ", when(grid.time(t)));
    }
    if (moved > 0) {
      result.notes.push_back(
          detail::concat("Liabilities between grid dates count on the earlier date (money coming "
                         "in, on the later), the safe side: ",
                         moved, " moved, such as ", example, '.'));
    }
    return result;
  }

  friend bool operator==(const Liabilities&, const Liabilities&) = default;

 private:
  static constexpr const char* place = "cfm::Liabilities";

  [[nodiscard]] std::string when(double years) const { return detail::time_text(years, today_); }

  std::vector<CashFlow> flows_;
  std::optional<Date> today_;
};

/// The grid with this step, in years, that ends with the last liability, even if its amount is 0.
/// It has at least one step.
[[nodiscard]] inline TimeGrid grid_for(const Liabilities& liabilities, double step = 0.5) {
  const TimeGrid spacing({.step = step, .steps = 1});
  std::size_t steps = 1;
  for (const CashFlow& flow : liabilities.flows()) {
    steps = (std::max)(steps, detail::safe_date(spacing, flow));
  }
  return TimeGrid({.step = step, .steps = steps, .today = liabilities.today()});
}

}  // namespace cfm
