#pragma once

#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include <cfm/bonds/bond.hpp>
#include <cfm/bonds/dated_bond.hpp>
#include <cfm/io/bond_file.hpp>
#include <cfm/io/csv/bond_columns.hpp>
#include <cfm/io/csv/bond_words.hpp>
#include <cfm/io/csv/fields.hpp>
#include <cfm/io/csv/number_column.hpp>
#include <cfm/io/csv/sheet.hpp>
#include <cfm/io/csv/time_column.hpp>

namespace cfm::detail::csv {

/// Reads a file with a row for each bond: its maturity, its coupon and so on.
class BondsByTerms {
 public:
  BondsByTerms(Sheet& sheet, const BondDefaults& defaults)
      : sheet_(sheet),
        defaults_(defaults),
        fedinvest_(is_fedinvest(sheet.header())),
        columns_(sheet, defaults),
        maturity_(sheet, *sheet.header().find(field::maturity), date_convention()),
        coupon_(coupon_column()),
        issue_(optional_column<TimeColumn>(sheet, field::issue, past_date_convention())),
        first_coupon_(
            optional_column<TimeColumn>(sheet, field::first_coupon, past_date_convention())),
        ex_dividend_days_(optional_column<NumberColumn>(sheet, field::ex_dividend_days)) {}

  void read(BondFile& file) {
    std::map<std::string, std::size_t> lines;
    // A long zero-coupon bond may well cost a tenth of its face. A whole list does not.
    bool all_look_per_100 = true;
    const Row* too_cheap = nullptr;
    for (const Row& row : sheet_.rows()) {
      if (std::size_t* skipped = reason_to_skip(row, file.skipped)) {
        ++*skipped;
        continue;
      }
      const Bond bond = bond_in(row);
      if (const auto [entry, is_new] = lines.emplace(bond.name(), row.line()); !is_new) {
        sheet_.refuse_row(row, "the bond ", in_quotes(bond.name()), " is on line ", entry->second,
                          " too; each must have a name of its own, and if another column has one, ",
                          map_with("name"));
      }
      columns_.add(bond, row, file);
      if (!bond.price()) continue;
      all_look_per_100 = all_look_per_100 && columns_.price_looks_per_100(row);
      if (too_cheap == nullptr && (bond.coupon_rate() > 0.0 || bond.maturity() < 10.0))
        too_cheap = &row;
    }
    if (all_look_per_100 && too_cheap != nullptr) columns_.refuse_price_basis(*too_cheap);
  }

 private:
  [[nodiscard]] DateConvention date_convention() const {
    return {.order = fedinvest_ ? DateOrder::month_first : DateOrder::deduce};
  }

  [[nodiscard]] DateConvention past_date_convention() const {
    const std::optional<Date> today = sheet_.options().settle;
    return {.first_year = today ? static_cast<int>(today->year()) - 90 : 1950};
  }

  /// FedInvest's download has fractions, and its web page percentages with their sign.
  [[nodiscard]] RateColumn coupon_column() const {
    const std::string remedy =
        settle_with("ReadOptions::coupon_unit", "--coupon-unit percent|fraction");
    return {sheet_, *sheet_.header().find(field::coupon), sheet_.options().coupon_unit,
            RateConvention{fedinvest_ ? RateUnit::fraction : RateUnit::percent, 0.2, remedy}};
  }

  /// The count that this row adds to if it is left out, or null.
  [[nodiscard]] std::size_t* reason_to_skip(const Row& row, SkippedBonds& skipped) const {
    if (described_as(row, sheet_.header(), "tips linker inflation linked")) {
      return &skipped.inflation_linked;
    }
    if (described_as(row, sheet_.header(), "frn floater floating")) return &skipped.floating_rate;
    if (fedinvest_ && !described_as(row, sheet_.header(), "bill note bond")) {
      sheet_.refuse_row(row, "the security type in ", in_quotes(row.joined()),
                        " must be a bill, a note, a bond, TIPS or FRN");
    }
    if (const auto date = maturity_.date(row); date && *date <= maturity_.today(row)) {
      return &skipped.matured;
    }
    return columns_.offered(row) ? nullptr : &skipped.not_offered;
  }

  [[nodiscard]] std::string_view cell(const Row& row, const Field& field) const {
    const auto column = sheet_.header().find(field);
    return column ? row[*column] : std::string_view();
  }

  [[noreturn]] void refuse_field(const Row& row, const Field& field, std::string_view why) const {
    sheet_.refuse_cell(row, *sheet_.header().find(field), why);
  }

  /// A blank is no coupon only where the row says so in another way too.
  [[nodiscard]] double rate(const Row& row) const {
    if (const std::string_view text = row[coupon_.index()]; text.empty() || is_dash(text)) {
      const std::string_view often = cell(row, field::frequency);
      const bool no_frequency =
          sheet_.header().has(field::frequency) && (often.empty() || frequency_named(often) == 0);
      if (no_frequency || mentions(row.joined(), "bill bills tbill zero strip strips")) return 0.0;
      refuse_field(row, field::coupon, "write 0 for a bond without coupons");
    }
    const double value = coupon_(row);
    if (value < 0.0 || value > 1.0) refuse_field(row, field::coupon, "it must be from 0 to 100%");
    return value;
  }

  [[nodiscard]] int frequency(const Row& row, double rate) const {
    const std::string_view text = cell(row, field::frequency);
    if (text.empty()) return 2;
    // Under "Frequency (months)", 6 is twice a year.
    const std::string caption = sheet_.header().caption(*sheet_.header().find(field::frequency));
    const bool in_months = all_digits(text) && mentions(caption, "months");
    const std::optional<int> count = frequency_named(concat(text, in_months ? "M" : ""));
    if (count && *count > 0) return *count;
    if (rate == 0.0) return 2;
    refuse_field(row, field::frequency,
                 "it must be from 1 to 12 coupons a year, or a word such as annual or quarterly");
  }

  [[nodiscard]] DayCount day_count(const Row& row) const {
    const std::string_view text = cell(row, field::day_count);
    if (const auto count = text.empty() ? defaults_.day_count : day_count_named(text))
      return *count;
    refuse_field(row, field::day_count,
                 "it must be ACT/ACT, 30/360, 30/360 US, 30E/360, ACT/360 or ACT/365F");
  }

  [[nodiscard]] int ex_dividend_days(const Row& row) const {
    if (!given(ex_dividend_days_, row)) return defaults_.ex_dividend_days;
    const double days = ex_dividend_days_->not_negative(row);
    if (days != std::floor(days) || days > 366.0) {
      ex_dividend_days_->refuse(row, "it must be a whole number of days within a coupon period");
    }
    return static_cast<int>(days);
  }

  [[nodiscard]] static std::optional<Date> date_in(const std::optional<TimeColumn>& column,
                                                   const Row& row) {
    return given(column, row) ? std::optional(column->required_date(row)) : std::nullopt;
  }

  [[nodiscard]] Bond bond_in(const Row& row) const {
    const std::optional<double> price = columns_.price(row);
    FixedCouponTerms terms{.name = std::string(cell(row, field::name)),
                           .maturity = maturity_.years(row),
                           .rate = rate(row),
                           .face = columns_.face(row),
                           .clean_price = price,
                           .attributes = columns_.attributes(row)};
    terms.frequency = frequency(row, terms.rate);
    if (terms.name.empty() && sheet_.header().has(field::name)) {
      refuse_field(row, field::name, "every bond needs a name");
    }
    if (terms.maturity <= 0.0) refuse_field(row, field::maturity, "it must be positive");
    const Bond bond = maturity_.date(row)
                          ? with_dates(terms, row)
                          : Sheet::blaming(sheet_.place(row), [&] { return fixed_coupon(terms); });
    return columns_.prices_are_dirty() ? bond.with_price(price) : bond;
  }

  [[nodiscard]] Bond with_dates(const FixedCouponTerms& plain, const Row& row) const {
    const DatedBondTerms terms{.name = plain.name,
                               .settlement = maturity_.today(row),
                               .maturity = maturity_.required_date(row),
                               .rate = plain.rate,
                               .frequency = plain.frequency,
                               .face = plain.face,
                               .clean_price = plain.clean_price,
                               .day_count = day_count(row),
                               .issue = date_in(issue_, row),
                               .first_coupon = date_in(first_coupon_, row),
                               .ex_dividend_days = ex_dividend_days(row),
                               .adjustment = defaults_.adjustment,
                               .calendar = defaults_.calendar,
                               .attributes = plain.attributes};
    return Sheet::blaming(sheet_.place(row), [&] { return dated_bond(terms); });
  }

  Sheet& sheet_;
  const BondDefaults& defaults_;
  bool fedinvest_;
  BondColumns columns_;
  TimeColumn maturity_;
  RateColumn coupon_;
  std::optional<TimeColumn> issue_;
  std::optional<TimeColumn> first_coupon_;
  std::optional<NumberColumn> ex_dividend_days_;
};

}  // namespace cfm::detail::csv
