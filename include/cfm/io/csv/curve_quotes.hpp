#pragma once

#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/curves/bootstrap.hpp>
#include <cfm/curves/interpolated.hpp>
#include <cfm/io/csv/fields.hpp>
#include <cfm/io/csv/layout.hpp>
#include <cfm/io/csv/number_column.hpp>
#include <cfm/io/csv/sheet.hpp>
#include <cfm/io/csv/time_column.hpp>

// The three layouts of a curve file.
namespace cfm::detail::csv {

enum class Quote { zero_rate, discount, par_yield };

/// The points that a file gives.
struct CurveQuotes {
  Quote kind;
  /// The file, or the line, that they come from.
  std::string place;
  std::vector<CurvePoint> points{};
  std::optional<Date> date{};

  [[nodiscard]] InterpolatedCurve curve(Interpolation interpolation) const {
    if (kind == Quote::par_yield) return bootstrap_par_yields(points);
    return kind == Quote::discount ? InterpolatedCurve::from_discount_factors(points, interpolation)
                                   : InterpolatedCurve::from_zero_rates(points, interpolation);
  }
};

[[nodiscard]] inline bool has_quote_field(const Header& header) {
  return header.has(field::zero_rate) || header.has(field::discount) ||
         header.has(field::par_yield);
}

/// The columns headed by a tenor, such as "1.5 Month".
[[nodiscard]] inline std::vector<std::size_t> tenor_columns(const Header& header) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (tenor_years(header.heading(column))) columns.push_back(column);
  }
  return columns;
}

/// `by_column` says that the user has named a column of spot rates.
[[nodiscard]] inline Layout curve_layout(bool by_column) {
  const auto accepts = [by_column](Header& header) {
    if (header.has(field::term) && has_quote_field(header)) return true;
    if (const auto tenors = tenor_columns(header); header.has(field::term) && tenors.size() > 1) {
      for (const std::size_t column : tenors) header.take(column, Content::number);
      return true;
    }
    // EIOPA writes "Country" above the terms, as the label of the header row.
    for (const std::size_t column : header.unused()) {
      if (header.key(column) == "country" && !header.has(field::term)) {
        header.take(column, Content::time, field::term.name);
        return header.named() > 1;
      }
    }
    return by_column && header.has(field::term) && header.named() > 1;
  };
  return {.needs =
              "time and one of zero_rate, discount and par_yield (or the Treasury's Date and "
              "tenors, or EIOPA's Country and countries)",
          .fields = {field::term, field::zero_rate, field::discount, field::par_yield},
          .accepts = accepts};
}

/// A point for each row, whose value is `value(row)`.
template <class Value>
[[nodiscard]] CurveQuotes quotes_by_row(Sheet& sheet, Quote kind, const Value& value) {
  const TimeColumn term(sheet, *sheet.header().find(field::term));
  CurveQuotes quotes{kind, sheet.name()};
  std::map<double, std::size_t> lines;
  for (const Row& row : sheet.rows()) {
    const CurvePoint point{term.years_ahead(row), value(row)};
    if (const auto [entry, is_new] = lines.emplace(point.time, row.line()); !is_new) {
      sheet.refuse_cell(row, term.index(), concat("line ", entry->second, " has that time too"));
    }
    if (point.time == 0.0 && kind == Quote::discount && std::abs(point.value - 1.0) > 1e-9) {
      sheet.refuse_row(row, "the discount factor for today is ", point.value, "; it must be 1");
    }
    if (point.time > 0.0 || kind != Quote::par_yield) quotes.points.push_back(point);
  }
  return quotes;
}

/// Of several columns, discount factors are taken first, since they need no convention.
[[nodiscard]] inline CurveQuotes named_quotes(Sheet& sheet) {
  const Header& header = sheet.header();
  const auto chosen = [&](const Field& wanted) {
    for (const Field& each : {field::discount, field::zero_rate, field::par_yield}) {
      const bool mapped = sheet.options().columns.contains(std::string(each.name));
      if (mapped && header.has(each)) return each.name == wanted.name;
    }
    return header.has(wanted);
  };
  if (chosen(field::discount)) {
    const NumberColumn factor(sheet, *header.find(field::discount));
    if (const std::string caption = header.caption(factor.index());
        contains(caption, "%") || mentions(caption, "rate rates")) {
      refuse(sheet.header_place(), ": ", sheet.label(factor.index()),
             " must have the value today of 1; if it has zero rates, ", map_with("zero_rate"));
    }
    return quotes_by_row(sheet, Quote::discount, [&](const Row& row) {
      const double value = factor.positive(row);
      if (value > 10.0) factor.refuse(row, "it must be the value of 1, not of 100");
      return value;
    });
  }
  const RateUnit unit = sheet.options().rate_unit;
  if (chosen(field::zero_rate)) {
    const RateColumn rate(sheet, *header.find(field::zero_rate), unit, {RateUnit::fraction, 0.3});
    if (header.key(rate.index()) != "zerorate") {
      sheet.note(sheet.label(rate.index()), " is read as continuously compounded");
    }
    return quotes_by_row(sheet, Quote::zero_rate, rate);
  }
  const RateColumn yield(sheet, *header.find(field::par_yield), unit, {RateUnit::percent, 0.2});
  return quotes_by_row(sheet, Quote::par_yield, yield);
}

/// EIOPA's layout: a term in each row, and annually compounded fractions in each column.
[[nodiscard]] inline CurveQuotes spot_quotes(Sheet& sheet, const std::string& wanted) {
  const Header& header = sheet.header();
  std::vector<std::size_t> columns = header.unused();
  std::erase_if(columns, [&](std::size_t column) {
    return !wanted.empty() && header.key(column) != key_of(wanted);
  });
  if (columns.size() != 1) {
    refuse(sheet.header_place(), ": ",
           wanted.empty() ? "the file has several curves"
                          : concat(columns.size(), " columns are headed ", in_quotes(wanted)),
           "; the columns are ", header.headings(header.unused(), 60), "; ",
           settle_with("CurveChoice::column", "--curve-column HEADING"));
  }
  const RateColumn rate(sheet, columns[0], sheet.options().rate_unit, {RateUnit::fraction, 0.9});
  sheet.note(sheet.label(rate.index()), " is read as annually compounded spot rates");
  return quotes_by_row(sheet, Quote::zero_rate, [&](const Row& row) {
    const double yearly = rate(row);
    if (yearly <= -1.0) sheet.refuse_cell(row, rate.index(), "it must be above -100%");
    return std::log1p(yearly);
  });
}

/// The row for the date wanted, or else the latest that is not after today.
[[nodiscard]] inline const Row& row_for_day(Sheet& sheet, const TimeColumn& day,
                                            std::optional<Date> wanted) {
  std::map<Date, const Row*> rows;
  for (const Row& row : sheet.rows()) {
    const auto [entry, is_new] = rows.emplace(day.required_date(row), &row);
    if (!is_new && entry->second->joined() != row.joined()) {
      sheet.refuse_cell(row, day.index(),
                        concat("line ", entry->second->line(), " has other yields for that date"));
    }
  }
  const Date latest = wanted.value_or(sheet.options().settle.value_or(rows.rbegin()->first));
  auto after = rows.upper_bound(latest);
  const auto* const found = after == rows.begin() ? nullptr : &*--after;
  if (found == nullptr || (wanted && found->first != *wanted)) {
    refuse(sheet.name(), ": there is no curve for ", to_string(latest), "; the file runs from ",
           to_string(rows.begin()->first), " to ", to_string(rows.rbegin()->first),
           found ? ", and its last earlier date is " + to_string(found->first) : "", "; ",
           settle_with("CurveChoice::date", "--curve-date DATE"));
  }
  if (!wanted) {
    sheet.note("took the curve of ", to_string(found->first), ", the latest",
               sheet.options().settle ? " up to today" : "", "; --curve-date takes another");
  }
  return *found->second;
}

/// The Treasury's layout: a day in each row, and par yields in percent under their tenors.
[[nodiscard]] inline CurveQuotes treasury_quotes(Sheet& sheet, std::optional<Date> wanted) {
  // The series starts in 1962.
  const TimeColumn day(sheet, *sheet.header().find(field::term), {DateOrder::month_first, 1962});
  const Row& row = row_for_day(sheet, day, wanted);
  CurveQuotes quotes{Quote::par_yield, sheet.place(row), {}, day.date(row)};
  const RateUnit stated = sheet.options().rate_unit;
  std::vector<std::size_t> blank;
  for (const std::size_t column : tenor_columns(sheet.header())) {
    if (row[column].empty() || key_of(row[column]) == "na") {
      blank.push_back(column);
      continue;
    }
    // Bills have yielded 0.01% for months on end, so only a long tenor puts the unit in doubt.
    const double tenor = *tenor_years(sheet.header().heading(column));
    const RateColumn yield(sheet, column, stated, {RateUnit::percent, tenor >= 10.0 ? 0.2 : 0.0});
    quotes.points.push_back({tenor, yield(row)});
  }
  if (!blank.empty()) {
    sheet.note("line ", row.line(), " has no yield for ", sheet.header().headings(blank));
  }
  return quotes;
}

[[nodiscard]] inline CurveQuotes curve_quotes(Sheet& sheet, std::optional<Date> date,
                                              const std::string& column) {
  const bool named = has_quote_field(sheet.header());
  if (!named && tenor_columns(sheet.header()).size() <= 1) return spot_quotes(sheet, column);
  if (!column.empty()) {
    refuse(sheet.header_place(), ": the curve ", in_quotes(column), " was asked for, but ",
           "--curve-column (CurveChoice::column) is only for a file with a curve in each column");
  }
  return named ? named_quotes(sheet) : treasury_quotes(sheet, date);
}

}  // namespace cfm::detail::csv
