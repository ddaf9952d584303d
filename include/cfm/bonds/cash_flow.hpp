#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <string_view>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/time/date.hpp>

namespace cfm {

/// An amount of money at a time.
struct CashFlow {
  /// Years from today or, for a bond, from its purchase.
  double time = 0.0;
  /// Money; for a bond, that of one unit.
  double amount = 0.0;

  friend bool operator==(const CashFlow&, const CashFlow&) = default;
};

/// An amount of money on a calendar date.
struct DatedCashFlow {
  /// The day on which it is paid.
  Date date{};
  /// Money; for a bond, that of one unit.
  double amount = 0.0;

  friend bool operator==(const DatedCashFlow&, const DatedCashFlow&) = default;
};

namespace detail {

/// The flows checked and sorted by time, with those at one time added up.
[[nodiscard]] inline std::vector<CashFlow> tidy_flows(std::string_view place,
                                                      std::vector<CashFlow> flows) {
  for (const CashFlow& flow : flows) {
    require(flow.time >= 0.0 && flow.time <= max_years, place, "a payment's time", flow.time,
            "between 0 and 1000 years");
    if (!std::isfinite(flow.amount)) {
      require_finite(place, concat("the amount at time ", flow.time), flow.amount);
    }
  }
  std::sort(flows.begin(), flows.end(), [](const CashFlow& a, const CashFlow& b) {
    return a.time < b.time || (a.time == b.time && a.amount < b.amount);
  });
  std::vector<CashFlow> merged;
  merged.reserve(flows.size());
  for (const CashFlow& flow : flows) {
    if (merged.empty() || merged.back().time != flow.time) merged.push_back({flow.time, 0.0});
    merged.back().amount = require_finite(place, "a total", merged.back().amount + flow.amount);
  }
  return merged;
}

/// Dated flows as years from today. One before today is refused.
[[nodiscard]] inline std::vector<CashFlow> flows_from(std::string_view place, Date today,
                                                      std::span<const DatedCashFlow> dated) {
  require_date(place, "today", today);
  std::vector<CashFlow> flows;
  flows.reserve(dated.size());
  for (const DatedCashFlow& flow : dated) {
    if (require_date(place, "a payment's date", flow.date) < today) {
      refuse(place, ": a payment's date is ", to_string(flow.date), "; it must not be before ",
             to_string(today));
    }
    flows.push_back({years_between(today, flow.date), flow.amount});
  }
  return flows;
}

}  // namespace detail
}  // namespace cfm
