#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <cfm/bonds/bond.hpp>
#include <cfm/matching/rules.hpp>
#include <cfm/time/calendar.hpp>
#include <cfm/time/day_count.hpp>

namespace cfm {

/// The conventions of bonds whose rows in a file do not give them.
struct BondDefaults {
  /// For bonds with dates.
  DayCount day_count = DayCount::act_act_icma;
  /// For bonds with dates, in business days.
  int ex_dividend_days = 0;
  /// For bonds with dates: how payments move off days without business.
  Adjustment adjustment = Adjustment::unadjusted;
  /// The business days.
  Calendar calendar{};
  /// The allowance for default.
  Haircut haircut{};
  /// Refuses a bond without a price. Set it when there is no curve to price one on.
  bool require_prices = false;
};

/// How many rows of a bond file were left out, by the first reason that applies.
struct SkippedBonds {
  /// TIPS and other bonds linked to inflation.
  std::size_t inflation_linked = 0;
  /// Floating-rate notes.
  std::size_t floating_rate = 0;
  /// Bonds with no payment after the settlement date.
  std::size_t matured = 0;
  /// Bonds that have no offer.
  std::size_t not_offered = 0;

  friend bool operator==(const SkippedBonds&, const SkippedBonds&) = default;
};

/// What a file of bonds holds.
struct BondFile {
  /// In the file's order. Columns that are not read become attributes, named in lower case.
  std::vector<Bond> bonds{};
  /// From the columns least, greatest, held, cost and lot.
  Rules rules{};
  /// The rows that were left out.
  SkippedBonds skipped{};
  /// Sentences for the user on what was skipped or deduced.
  std::vector<std::string> notes{};
};

}  // namespace cfm
