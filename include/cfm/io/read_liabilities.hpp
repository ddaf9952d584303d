#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <cfm/bonds/liabilities.hpp>
#include <cfm/core/error.hpp>
#include <cfm/io/csv/fields.hpp>
#include <cfm/io/csv/layout.hpp>
#include <cfm/io/csv/number_column.hpp>
#include <cfm/io/csv/sheet.hpp>
#include <cfm/io/csv/time_column.hpp>
#include <cfm/io/input.hpp>
#include <cfm/io/read_options.hpp>

namespace cfm {

/// What a file of liabilities holds.
struct LiabilityFile {
  /// Their `today` is ReadOptions::settle.
  Liabilities liabilities;
  /// Sentences for the user on what was skipped or deduced.
  std::vector<std::string> notes{};
};

namespace detail::csv {

[[nodiscard]] inline Layout liability_layout() {
  return {.needs = "time (years or a date) and amount",
          .fields = {field::time, field::amount},
          .accepts = [](Header& h) { return h.has(field::time) && h.has(field::amount); },
          .implied_header = [](const Row& row) -> std::string_view {
            const bool dated = row.filled() == 2 && read_date(row[0]).any() && has_digit(row[1]);
            return dated && resembles_value(row[1]) ? "time,amount" : "";
          }};
}

/// Notes other columns of numbers, which may be liabilities too.
inline void note_other_numbers(Sheet& sheet) {
  std::vector<std::size_t> columns = sheet.header().unused();
  std::erase_if(columns,
                [&](std::size_t column) { return !rough_value(sheet.rows().front()[column]); });
  if (!columns.empty()) sheet.note("numbers not read: ", sheet.header().headings(columns));
}

}  // namespace detail::csv

/// Reads liabilities: `time` (years or a date) and `amount`, in any order of rows. Amounts at one
/// time add up, and a negative one is money coming in.
/// Throws std::invalid_argument, naming the file, line and value, for anything it cannot read.
[[nodiscard]] inline LiabilityFile read_liabilities(const Input& input,
                                                    const ReadOptions& options = {}) {
  namespace csv = detail::csv;
  csv::Sheet sheet(input, options, csv::liability_layout());
  const csv::TimeColumn time(sheet, *sheet.header().find(csv::field::time));
  const csv::NumberColumn amount(sheet, *sheet.header().find(csv::field::amount));
  std::vector<CashFlow> flows;
  bool any_due = false;
  bool any_coming_in = false;
  for (const csv::Row& row : sheet.rows()) {
    const CashFlow flow{time.years(row), amount(row)};
    if (flow.time < 0.0 && options.skip_past_liabilities) continue;
    if (flow.time < 0.0) {
      sheet.refuse_cell(
          row, time.index(),
          detail::concat("it must not be before today, ", detail::time_text(0.0, options.settle),
                         "; if it was paid, ",
                         csv::settle_with("ReadOptions::skip_past_liabilities", "--skip-past")));
    }
    flows.push_back(flow);
    any_due = any_due || flow.amount > 0.0;
    any_coming_in = any_coming_in || flow.amount < 0.0;
  }
  if (const std::size_t past = sheet.rows().size() - flows.size(); past > 0) {
    sheet.note("skipped ", past, " due before today");
  }
  if (any_coming_in && !any_due) {
    sheet.note("no amount is positive; a negative one is money coming in, so nothing is owed");
  }
  csv::note_scale(sheet, amount.index());
  csv::note_other_numbers(sheet);
  Liabilities liabilities =
      csv::Sheet::blaming(sheet.name(), [&] { return Liabilities(flows, options.settle); });
  return {std::move(liabilities), sheet.take_notes()};
}

}  // namespace cfm
