#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include <cfm/io/csv/header.hpp>
#include <cfm/io/csv/numbers.hpp>
#include <cfm/io/csv/row.hpp>
#include <cfm/io/csv/words.hpp>
#include <cfm/time/day_count.hpp>

// What bond lists say in words.
namespace cfm::detail::csv {

/// Coupons a year, from "2", "semi-annually" or "6M". It is 0 for a bond that has none.
[[nodiscard]] inline std::optional<int> frequency_named(std::string_view text) {
  const std::string key = key_of(text);
  if (is_among("zero zerocoupon none atmaturity", key) || is_dash(text)) return 0;
  if (is_among("a annual annually yearly", key)) return 1;
  if (is_among("s sa semi semiannual semiannually halfyearly", key)) return 2;
  if (is_among("q quarterly", key)) return 4;
  if (is_among("m monthly", key)) return 12;
  std::optional<double> count = ungrouped_magnitude(text);
  if (const auto period = tenor_years(text); period && *period > 0.0) count = 1.0 / *period;
  if (!count || *count > 12.0 || std::abs(*count - std::round(*count)) > 1e-9) return std::nullopt;
  return static_cast<int>(std::lround(*count));
}

[[nodiscard]] inline std::optional<DayCount> day_count_named(std::string_view text) {
  std::string key;
  for (const std::string& word : words_of(text)) key += word == "actual" ? "act" : word;
  if (is_among("actact actacticma actactisma icma", key)) return DayCount::act_act_icma;
  if (is_among("30360 30360bondbasis 30360isda bondbasis", key)) return DayCount::thirty_360;
  if (is_among("30360us 30u360 us30360", key)) return DayCount::thirty_360_us;
  if (is_among("30e360 30360icma eurobondbasis", key)) return DayCount::thirty_e_360;
  if (is_among("act360 a360", key)) return DayCount::act_360;
  if (is_among("act365 act365f act365fixed a365 a365f", key)) return DayCount::act_365_fixed;
  return std::nullopt;
}

/// Whether a column that gives the kind of security has one of these words.
[[nodiscard]] inline bool described_as(const Row& row, const Header& header,
                                       std::string_view words) {
  constexpr std::string_view headings =
      "type securitytype bondtype coupontype instrumenttype product description "
      "securitydescription";
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (is_among(headings, header.key(column)) && mentions(row[column], words)) return true;
  }
  return false;
}

/// Whether the header is that of TreasuryDirect's FedInvest price list.
[[nodiscard]] inline bool is_fedinvest(const Header& header) {
  std::size_t found = 0;
  for (std::size_t column = 0; column < header.size(); ++column) {
    found += is_among("cusip securitytype rate buy sell", header.key(column)) ? 1 : 0;
  }
  return found == 5;
}

/// FedInvest's download has no header. This gives it for one of its rows, and otherwise "".
[[nodiscard]] inline std::string_view fedinvest_header(const Row& row) {
  const std::size_t first = row.first_filled();
  const bool treasury_cusip = row[first].size() == 9 && row[first].starts_with("912");
  const bool known_type =
      key_of(row[first + 1]).starts_with("marketbased") || row[first + 1] == "TIPS";
  const bool fits = row.size() >= first + 8 && (treasury_cusip || known_type);
  return fits ? "CUSIP,Security type,Rate,Maturity date,Call date,Buy,Sell,End of day" : "";
}

}  // namespace cfm::detail::csv
