#pragma once

#include <algorithm>
#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/core/table.hpp>
#include <cfm/io/csv/grid_dates.hpp>
#include <cfm/io/csv/layout.hpp>
#include <cfm/io/csv/number_column.hpp>
#include <cfm/io/csv/scenario_room.hpp>
#include <cfm/io/csv/sheet.hpp>
#include <cfm/io/input.hpp>
#include <cfm/io/read_options.hpp>
#include <cfm/time/grid.hpp>

namespace cfm {

/// What a file with a path in each row holds.
struct PathFile {
  /// A row for each path, and a column for each grid date 0..steps. Today's column is 0 if the
  /// file has none.
  Table paths{};
  /// Sentences for the user on what was skipped or deduced.
  std::vector<std::string> notes{};
};

namespace detail::csv {

/// The years that a heading such as "0.5", "t=0.5" or "6M" gives.
[[nodiscard]] inline std::optional<double> heading_years(std::string_view heading) {
  if (heading.starts_with("t=") || heading.starts_with("T=")) heading.remove_prefix(2);
  const auto number = ungrouped_magnitude(heading);
  const auto years = number ? number : tenor_years(heading);
  return years && *years <= max_years ? years : std::nullopt;
}

[[nodiscard]] inline Layout path_layout(Content content) {
  const auto accepts = [content](Header& header) {
    std::size_t times = 0;
    for (const std::size_t column : header.unused()) {
      if (!heading_years(header.heading(column))) continue;
      header.take(column, content);
      ++times;
    }
    // A title such as "Run, 7" has too few times.
    return times > header.unused().size() || times > 1;
  };
  return {.needs = "the times of the grid, in years",
          .fields = {},
          .accepts = accepts,
          .streamed = true};
}

/// The column of each grid date; today's may be absent. `finer` allows times between the dates.
[[nodiscard]] inline std::vector<std::optional<std::size_t>> columns_by_date(Sheet& sheet,
                                                                             const TimeGrid& grid,
                                                                             bool finer) {
  const Header& header = sheet.header();
  std::vector<std::optional<std::size_t>> columns(grid.steps() + 1);
  std::vector<std::size_t> others = header.unused();
  for (std::size_t column = 0; column < header.named(); ++column) {
    const auto years = heading_years(header.heading(column));
    if (!years) continue;
    const auto t = grid_date_at(grid, *years, false);
    if (!t && !finer)
      refuse(sheet.header_place(), ": the time of ", sheet.label(column), " is between two dates; ",
             off_grid_rule(grid));
    if (!t || *t > grid.steps()) {
      others.push_back(column);
    } else if (columns[*t]) {
      refuse(sheet.header_place(), ": ", sheet.label(column),
             " repeats the time of an earlier one");
    } else {
      columns[*t] = column;
    }
  }
  for (std::size_t t = 1; t <= grid.steps(); ++t) {
    if (columns[t]) continue;
    refuse(sheet.header_place(), ": the header has no time ", grid.time(t), "; it needs one every ",
           grid.step(), " years (--step) up to ", grid.horizon());
  }
  if (!others.empty()) sheet.note("columns not read: ", header.headings(others, 5));
  return columns;
}

/// Reads the rows through a Column, made with these arguments, for each date.
template <class Column, class... Arguments>
[[nodiscard]] PathFile read_paths(Sheet& sheet,
                                  const std::vector<std::optional<std::size_t>>& by_date,
                                  const Arguments&... arguments) {
  std::vector<std::optional<Column>> columns(by_date.size());
  for (std::size_t t = 0; t < by_date.size(); ++t) {
    if (by_date[t]) columns[t].emplace(sheet, *by_date[t], arguments...);
  }
  std::deque<double> values;  // Unlike a vector, it grows without a second copy.
  std::size_t count = 0;
  while (const Row* row = sheet.next()) {
    require_room(sheet, *row, ++count, columns.size() - 1);
    for (const auto& column : columns) values.push_back(column ? (*column)(*row) : 0.0);
  }
  PathFile file{Table(count, columns.size()), sheet.take_notes()};
  std::copy(values.begin(), values.end(), file.paths.values().begin());
  return file;
}

}  // namespace detail::csv

/// Reads paths of the short rate, as from_short_rates takes them: a header of times in years, and
/// then a path in each row, in continuous fractions a year. Times off the grid are passed over.
/// Throws std::invalid_argument, naming the file, line and value, for anything it cannot read.
[[nodiscard]] inline PathFile read_short_rates(const Input& input, const TimeGrid& grid,
                                               const ReadOptions& options = {}) {
  namespace csv = detail::csv;
  csv::Sheet sheet(input, options, csv::path_layout(csv::Content::number));
  const csv::RateConvention fractions{
      RateUnit::fraction, 1.0,
      csv::settle_with("ReadOptions::short_rate_unit", "--short-rate-unit percent|fraction")};
  return csv::read_paths<csv::RateColumn>(sheet, csv::columns_by_date(sheet, grid, true),
                                          options.short_rate_unit, fractions);
}

/// Reads random liabilities in the same layout: the amounts due on each path and grid date.
/// Throws std::invalid_argument, naming the file, line and value, for anything it cannot read.
[[nodiscard]] inline PathFile read_liability_paths(const Input& input, const TimeGrid& grid,
                                                   const ReadOptions& options = {}) {
  namespace csv = detail::csv;
  csv::Sheet sheet(input, options, csv::path_layout(csv::Content::amount));
  return csv::read_paths<csv::NumberColumn>(sheet, csv::columns_by_date(sheet, grid, false));
}

}  // namespace cfm
