#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <cfm/io/csv/dates.hpp>
#include <cfm/io/csv/fields.hpp>
#include <cfm/io/csv/layout.hpp>
#include <cfm/io/csv/sheet.hpp>
#include <cfm/io/csv/time_column.hpp>
#include <cfm/io/input.hpp>
#include <cfm/io/read_options.hpp>
#include <cfm/time/date.hpp>

namespace cfm {

/// What a file of holidays holds.
struct HolidayFile {
  /// For a Calendar, in the file's order.
  std::vector<Date> holidays{};
  /// Sentences for the user on what was skipped or deduced.
  std::vector<std::string> notes{};
};

/// Reads a date from each row: from the column `date` or, without a header, the first or second.
/// Throws std::invalid_argument, naming the file, line and value, for anything it cannot read.
[[nodiscard]] inline HolidayFile read_holidays(const Input& input,
                                               const ReadOptions& options = {}) {
  namespace csv = detail::csv;
  csv::Sheet sheet(input, options,
                   {.needs = "date",
                    .fields = {csv::field::holiday},
                    .accepts = [](csv::Header& header) { return header.has(csv::field::holiday); },
                    .implied_header = [](const csv::Row& row) -> std::string_view {
                      const std::size_t first = row.first_filled();
                      if (csv::read_date(row[first]).any()) return "date";
                      return csv::read_date(row[first + 1]).any() ? ",date" : "";
                    }});
  const csv::TimeColumn day(sheet, *sheet.header().find(csv::field::holiday));
  HolidayFile file;
  for (const csv::Row& row : sheet.rows()) file.holidays.push_back(day.required_date(row));
  file.notes = sheet.take_notes();
  return file;
}

}  // namespace cfm
