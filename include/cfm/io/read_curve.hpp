#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <cfm/curves/interpolated.hpp>
#include <cfm/io/csv/curve_quotes.hpp>
#include <cfm/io/csv/sheet.hpp>
#include <cfm/io/input.hpp>
#include <cfm/io/read_options.hpp>
#include <cfm/time/date.hpp>

namespace cfm {

/// Which curve to take from a file that has several.
struct CurveChoice {
  /// The row of the Treasury's file. By default it is the latest that is not after
  /// ReadOptions::settle. In a file whose terms are dates, the day they count from. (--curve-date)
  std::optional<Date> date{};
  /// The column of EIOPA's file, such as "Euro". (--curve-column)
  std::string column{};
  /// For zero rates and discount factors. A curve from par yields is always log-linear.
  Interpolation interpolation = Interpolation::log_linear_discount;
};

/// What a curve file holds.
struct CurveFile {
  /// In years from the curve's own day.
  InterpolatedCurve curve;
  /// The date of the row taken from the Treasury's file.
  std::optional<Date> date{};
  /// Sentences for the user on what was skipped or deduced.
  std::vector<std::string> notes{};
};

/// Reads today's curve: `time` with `zero_rate` (a continuous fraction), `discount` or `par_yield`
/// (percent, semi-annual); or the US Treasury's daily par yields; or EIOPA's spot rates.
/// Throws std::invalid_argument, naming the file, line and value, for anything it cannot read.
[[nodiscard]] inline CurveFile read_curve(const Input& input, ReadOptions options = {},
                                          const CurveChoice& choice = {}) {
  namespace csv = detail::csv;
  if (choice.date) options.settle = choice.date;
  csv::Sheet sheet(input, options, csv::curve_layout(!choice.column.empty()));
  const csv::CurveQuotes quotes = csv::curve_quotes(sheet, choice.date, choice.column);
  InterpolatedCurve curve =
      csv::Sheet::blaming(quotes.place, [&] { return quotes.curve(choice.interpolation); });
  return {std::move(curve), quotes.date, sheet.take_notes()};
}

}  // namespace cfm
