#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <cfm/bonds/bond.hpp>
#include <cfm/core/error.hpp>
#include <cfm/io/csv/bond_index.hpp>
#include <cfm/io/csv/fields.hpp>
#include <cfm/io/csv/layout.hpp>
#include <cfm/io/csv/number_column.hpp>
#include <cfm/io/csv/sheet.hpp>
#include <cfm/scenarios/stored.hpp>

namespace cfm::detail::csv {

/// The NAME in a heading "resale:NAME".
[[nodiscard]] inline std::optional<std::string_view> resold_name(std::string_view heading) {
  const std::size_t colon = heading.find(':');
  if (colon == std::string_view::npos || key_of(heading.substr(0, colon)) != "resale") {
    return std::nullopt;
  }
  return trimmed(heading.substr(colon + 1));
}

/// The index must outlive the layout.
[[nodiscard]] inline Layout scenario_layout(const BondIndex& bonds) {
  const auto accepts = [&bonds](Header& header) {
    for (std::size_t column = 0; column < header.named(); ++column) {
      const std::string& heading = header.heading(column);
      // A bond named "Cash" takes a column headed "Cash", and leaves one headed "cash".
      const bool priced = header.holds_field(column)
                              ? bonds.exactly(heading).has_value()
                              : bonds.find(resold_name(heading).value_or(heading)).has_value();
      if (priced) header.take(column, Content::amount);
    }
    return header.has(field::scenario) && header.has(field::scenario_time);
  };
  return {.needs = "scenario, time and the name of each bond",
          .fields = {field::scenario, field::scenario_time, field::liability, field::weight,
                     field::cash},
          .accepts = accepts,
          .streamed = true};
}

/// The columns of a scenario file that fill a ScenarioRow.
class ScenarioColumns {
 public:
  ScenarioColumns(Sheet& sheet, std::span<const Bond> bonds, const BondIndex& index)
      : prices_(bond_columns(sheet, bonds, index, false)),
        resale_(bond_columns(sheet, bonds, index, true)),
        cash_(optional_column<NumberColumn>(sheet, field::cash)),
        liability_(optional_column<NumberColumn>(sheet, field::liability)) {
    check_other_columns(sheet);
  }

  /// The numbers in a row.
  [[nodiscard]] std::size_t width() const noexcept {
    return prices_.size() + resale_.size() + (cash_ ? 1 : 0) + (liability_ ? 1 : 0);
  }

  void read(const Row& row, ScenarioRow& values) const {
    values.prices.clear();
    values.resale.clear();
    for (const NumberColumn& price : prices_) values.prices.push_back(price.positive(row));
    for (const NumberColumn& price : resale_) values.resale.push_back(price.not_negative(row));
    if (cash_) values.cash = cash(row);
    if (liability_) values.liability = (*liability_)(row);
  }

  /// The price of 1 paid a step later, if this row has it.
  [[nodiscard]] std::optional<double> cash_if_given(const Row& row) const {
    return given(cash_, row) ? std::optional(cash(row)) : std::nullopt;
  }

 private:
  [[nodiscard]] double cash(const Row& row) const {
    const double price = cash_->positive(row);
    if (price > 10.0) cash_->refuse(row, "it must be the price of 1 paid a step later, not of 100");
    return price;
  }

  /// A column for each bond. Those of resale prices may all be absent.
  [[nodiscard]] static std::vector<NumberColumn> bond_columns(Sheet& sheet,
                                                              std::span<const Bond> bonds,
                                                              const BondIndex& index, bool resale) {
    const Header& header = sheet.header();
    std::vector<std::optional<std::size_t>> found(bonds.size());
    bool any = false;
    for (std::size_t column = 0; column < header.named(); ++column) {
      if (header.holds_field(column) || header.content(column) == Content::unused) continue;
      const std::string& heading = header.heading(column);
      if (resold_name(heading).has_value() != resale) continue;
      auto& slot = found[*index.find(resold_name(heading).value_or(heading))];
      if (slot) refuse(sheet.header_place(), ": ", sheet.label(column), " is there twice");
      slot = column;
      any = true;
    }
    std::vector<NumberColumn> columns;
    for (std::size_t j = 0; j < bonds.size() && (any || !resale); ++j) {
      if (!found[j]) {
        const std::string others = header.headings(header.unused());
        refuse(sheet.header_place(), ": no column is headed ",
               in_quotes((resale ? "resale:" : "") + bonds[j].name()), "; each bond needs one",
               others.empty() ? "" : "; the columns that name no known bond are ", others);
      }
      columns.emplace_back(sheet, *found[j]);
    }
    return columns;
  }

  /// Whether a column's first values are all of the size of some bond's price on the same row.
  [[nodiscard]] bool holds_prices(const Sheet& sheet, std::size_t column) const {
    for (const Row& row : sheet.rows()) {
      const double value = rough_value(row[column]).value_or(0.0);
      bool alike = false;
      for (std::size_t j = 0; j < prices_.size() && !alike; ++j) {
        const double price = rough_value(row[prices_[j].index()]).value_or(0.0);
        alike = value > price / 20.0 && value < price * 20.0;
      }
      if (!alike) return false;
    }
    return true;
  }

  void check_other_columns(Sheet& sheet) const {
    const std::vector<std::size_t> others = sheet.header().unused();
    if (others.empty()) return;
    for (const std::size_t column : others) {
      if (sheet.options().skip_unknown_bonds) break;
      if (resold_name(sheet.header().heading(column)) || holds_prices(sheet, column)) {
        refuse(sheet.header_place(), ": ", sheet.label(column), " has prices of an unknown bond; ",
               "add the bond to the list, or ",
               settle_with("ReadOptions::skip_unknown_bonds", "--skip-unknown-bonds"));
      }
    }
    sheet.note("columns not read: ", sheet.header().headings(others));
  }

  std::vector<NumberColumn> prices_;
  std::vector<NumberColumn> resale_;
  std::optional<NumberColumn> cash_;
  std::optional<NumberColumn> liability_;
};

}  // namespace cfm::detail::csv
