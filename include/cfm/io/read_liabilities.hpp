#pragma once

#include <algorithm>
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
            const std::size_t first = row.first_filled();
            const bool dated = row.filled() == 2 && read_date(row[first]).any();
            return dated && has_digit(row[first + 1]) && resembles_value(row[first + 1])
                       ? "time,amount"
                       : "";
          }};
}

/// The rows as cash flows, without those that are past and may be skipped.
[[nodiscard]] inline std::vector<CashFlow> liability_flows(Sheet& sheet) {
  const TimeColumn time(sheet, *sheet.header().find(field::time));
  const NumberColumn amount(sheet, *sheet.header().find(field::amount));
  std::vector<CashFlow> flows;
  std::size_t dashes = 0;
  for (const Row& row : sheet.rows()) {
    // An accounting format shows zero as a dash.
    const bool dash = is_dash(row[amount.index()]) && row[amount.index()] != "--";
    dashes += dash ? 1 : 0;
    const CashFlow flow{time.years(row), dash ? 0.0 : amount(row)};
    if (flow.time >= 0.0) {
      flows.push_back(flow);
    } else if (!sheet.options().skip_past_liabilities) {
      sheet.refuse_cell(row, time.index(),
                        concat("it must not be before today, ",
                               time_text(0.0, sheet.options().settle), "; if it was paid, ",
                               settle_with("ReadOptions::skip_past_liabilities", "--skip-past")));
    }
  }
  if (dashes > 0) sheet.note("amounts shown as a dash, and read as 0: ", dashes);
  if (const std::size_t past = sheet.rows().size() - flows.size(); past > 0) {
    sheet.note("skipped ", past, " due before today");
  }
  return flows;
}

/// Notes what is read as written, yet may not be what the user means.
inline void note_doubts(Sheet& sheet, const std::vector<CashFlow>& flows) {
  if (std::none_of(flows.begin(), flows.end(), [](CashFlow flow) { return flow.amount > 0.0; })) {
    sheet.note("no amount is positive, so nothing is owed; a negative one is money coming in");
  }
  const std::size_t amount = *sheet.header().find(field::amount);
  if (mentions(sheet.header().caption(amount),
               "000 k m mm mn bn thousand thousands million millions")) {
    sheet.note(sheet.label(amount), " names a scale, but its amounts are used as written");
  }
  std::vector<std::size_t> others = sheet.header().unused();
  std::erase_if(others, [&](std::size_t column) {
    return std::none_of(sheet.rows().begin(), sheet.rows().end(),
                        [&](const Row& row) { return rough_value(row[column]).has_value(); });
  });
  if (!others.empty()) sheet.note("columns of numbers not read: ", sheet.header().headings(others));
  note_mixed_currencies(sheet);
}

}  // namespace detail::csv

/// Reads liabilities: `time` (years or a date) and `amount`, in any order of rows. Amounts at one
/// time add up, and a negative one is money coming in.
/// Throws std::invalid_argument, naming the file, line and value, for anything it cannot read.
[[nodiscard]] inline LiabilityFile read_liabilities(const Input& input,
                                                    const ReadOptions& options = {}) {
  namespace csv = detail::csv;
  csv::Sheet sheet(input, options, csv::liability_layout());
  const std::vector<CashFlow> flows = csv::liability_flows(sheet);
  csv::note_doubts(sheet, flows);
  Liabilities liabilities =
      csv::Sheet::blaming(sheet.name(), [&] { return Liabilities(flows, options.settle); });
  return {std::move(liabilities), sheet.take_notes()};
}

}  // namespace cfm
