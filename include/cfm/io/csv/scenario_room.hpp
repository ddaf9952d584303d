#pragma once

#include <cstddef>

#include <cfm/io/csv/row.hpp>
#include <cfm/io/csv/sheet.hpp>

namespace cfm::detail::csv {

/// Refuses, before memory is taken for them, more scenarios of `each` numbers than the limit
/// allows, or than the file has room for at two bytes a number.
inline void require_room(const Sheet& sheet, const Row& row, std::size_t count, std::size_t each) {
  const double values = static_cast<double>(count) * static_cast<double>(each);
  if (const std::size_t limit = sheet.options().limits.max_scenario_values;
      values > static_cast<double>(limit)) {
    sheet.refuse_row(row, count, " scenarios of ", each, " numbers are more than the limit of ",
                     limit, " numbers");
  }
  // A small file is read to its end, for a message that names the row that is missing.
  if (values > 1e7 && 2.0 * values > static_cast<double>(sheet.most_bytes())) {
    sheet.refuse_row(row, "there are ", count, " scenarios so far, and the file is too short to ",
                     "have a row for each on every date of the grid");
  }
}

}  // namespace cfm::detail::csv
