#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <cfm/bonds/bond.hpp>
#include <cfm/io/csv/bond_index.hpp>
#include <cfm/io/csv/fields.hpp>
#include <cfm/io/csv/grid_dates.hpp>
#include <cfm/io/csv/layout.hpp>
#include <cfm/io/csv/number_column.hpp>
#include <cfm/io/csv/sheet.hpp>
#include <cfm/io/csv/time_column.hpp>
#include <cfm/io/input.hpp>
#include <cfm/io/read_options.hpp>
#include <cfm/matching/market.hpp>
#include <cfm/matching/rules.hpp>

namespace cfm {

/// What a file of bonds already held holds.
struct HoldingFile {
  /// For Rules::held: one for each bond that is held, in the order of the list of bonds.
  std::vector<Position> held{};
  /// Sentences for the user on what was skipped or deduced.
  std::vector<std::string> notes{};
};

/// What a file of purchases holds.
struct PurchaseFile {
  /// For History::bought: the units of each bond on each grid date, from today to the last date
  /// in the file. Whatever the file leaves out up to then is 0.
  std::vector<std::vector<double>> bought{};
  /// Sentences for the user on what was skipped or deduced.
  std::vector<std::string> notes{};
};

namespace detail::csv {

[[nodiscard]] inline Layout position_layout(std::vector<Field> fields) {
  return {.needs = "name and units", .fields = std::move(fields), .accepts = [](Header& h) {
            return h.has(field::name) && h.has(field::units);
          }};
}

[[nodiscard]] inline std::size_t bond_named_in(const Sheet& sheet, const Row& row,
                                               const BondIndex& bonds) {
  const std::size_t column = *sheet.header().find(field::name);
  if (const auto j = bonds.find(row[column])) return *j;
  sheet.refuse_cell(row, column, "that is an unknown bond: none of that name is on offer");
}

}  // namespace detail::csv

/// Reads bonds already held: `name`, which must be that of one of `bonds`, and `units`. Rows for
/// one bond add up.
/// Throws std::invalid_argument, naming the file, line and value, for anything it cannot read.
[[nodiscard]] inline HoldingFile read_holdings(const Input& input, std::span<const Bond> bonds,
                                               const ReadOptions& options = {}) {
  namespace csv = detail::csv;
  csv::Sheet sheet(input, options, csv::position_layout({csv::field::name, csv::field::units}));
  const csv::BondIndex index(bonds);
  const csv::NumberColumn units(sheet, *sheet.header().find(csv::field::units));
  std::vector<double> totals(bonds.size(), 0.0);
  for (const csv::Row& row : sheet.rows()) {
    totals[csv::bond_named_in(sheet, row, index)] += units.not_negative(row);
  }
  HoldingFile file{.notes = sheet.take_notes()};
  for (std::size_t j = 0; j < bonds.size(); ++j) {
    if (totals[j] > 0.0) file.held.push_back({bonds[j].name(), totals[j]});
  }
  return file;
}

/// Reads what was really bought in a market, as purchases_csv writes it: `name`, `units` and
/// `time`, a grid date. Without a column of times, all was bought today.
/// Throws std::invalid_argument, naming the file, line and value, for anything it cannot read.
[[nodiscard]] inline PurchaseFile read_purchases(const Input& input, const Market& market,
                                                 const ReadOptions& options = {}) {
  namespace csv = detail::csv;
  const TimeGrid& grid = market.grid();
  csv::Sheet sheet(
      input, csv::on_grid(options, grid),
      csv::position_layout({csv::field::name, csv::field::units, csv::field::purchase_time}));
  const csv::BondIndex today(market.today().bonds());
  const csv::BondIndex later(market.later().bonds());
  const csv::NumberColumn units(sheet, *sheet.header().find(csv::field::units));
  const auto time = csv::optional_column<csv::TimeColumn>(sheet, csv::field::purchase_time);
  std::vector<std::vector<double>> bought{std::vector<double>(market.today().size(), 0.0)};
  for (const csv::Row& row : sheet.rows()) {
    const std::size_t t = time ? csv::grid_date_in(sheet, row, *time, grid) : 0;
    if (t > grid.steps()) sheet.refuse_cell(row, time->index(), "it must be within the horizon");
    while (bought.size() <= t) bought.emplace_back(market.later().size(), 0.0);
    bought[t][csv::bond_named_in(sheet, row, t == 0 ? today : later)] += units.not_negative(row);
  }
  return {std::move(bought), sheet.take_notes()};
}

}  // namespace cfm
