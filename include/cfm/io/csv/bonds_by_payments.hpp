#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include <cfm/bonds/bond.hpp>
#include <cfm/io/bond_file.hpp>
#include <cfm/io/csv/bond_columns.hpp>
#include <cfm/io/csv/bond_index.hpp>
#include <cfm/io/csv/fields.hpp>
#include <cfm/io/csv/number_column.hpp>
#include <cfm/io/csv/sheet.hpp>
#include <cfm/io/csv/time_column.hpp>

namespace cfm::detail::csv {

/// Reads a file with a row for each payment: name, time and amount. A bond's price, which is
/// dirty, and its other columns stand on one of its rows, and may be repeated.
class BondsByPayments {
 public:
  BondsByPayments(Sheet& sheet, const BondDefaults& defaults)
      : sheet_(sheet),
        columns_(sheet, defaults),
        name_(*sheet.header().find(field::name)),
        time_(sheet, *sheet.header().find(field::time)),
        amount_(sheet, *sheet.header().find(field::amount)) {}

  void read(BondFile& file) {
    for (const std::vector<const Row*>& rows : rows_by_bond()) {
      const Row& lead = leading_row(rows);
      BondData data = payments_in(rows);
      if (data.flows.empty() && data.settlement) {
        ++file.skipped.matured;
      } else if (!columns_.offered(lead)) {
        ++file.skipped.not_offered;
      } else {
        data.name = lead[name_];
        data.price = columns_.price(lead);
        data.face = columns_.face(lead);
        data.attributes = columns_.attributes(lead);
        columns_.add(Sheet::blaming(sheet_.place(lead), [&] { return Bond(data); }), lead, file);
      }
    }
  }

 private:
  [[nodiscard]] std::vector<std::vector<const Row*>> rows_by_bond() const {
    std::vector<std::vector<const Row*>> groups;
    std::map<std::string, std::size_t> group_of;
    for (const Row& row : sheet_.rows()) {
      if (row[name_].empty()) sheet_.refuse_cell(row, name_, "every payment needs its bond's name");
      const auto [entry, is_new] = group_of.emplace(spelling(row[name_]), groups.size());
      if (is_new) groups.emplace_back();
      groups[entry->second].push_back(&row);
    }
    return groups;
  }

  /// The fullest row. What the others say about the bond must agree with it.
  [[nodiscard]] const Row& leading_row(const std::vector<const Row*>& rows) const {
    const Row* lead = rows.front();
    for (const Row* row : rows) {
      if (row->filled() > lead->filled()) lead = row;
    }
    for (std::size_t column = 0; column < sheet_.header().size(); ++column) {
      if (!sheet_.header().holds_field(column)) continue;
      if (column == name_ || column == time_.index() || column == amount_.index()) continue;
      for (const Row* row : rows) {
        if ((*row)[column].empty() || (*row)[column] == (*lead)[column]) continue;
        sheet_.refuse_cell(*row, column,
                           concat("it must be as on line ", lead->line(), ", which has ",
                                  in_quotes((*lead)[column]), " for the same bond"));
      }
    }
    return *lead;
  }

  /// Payments dated today or earlier went to the seller.
  [[nodiscard]] BondData payments_in(const std::vector<const Row*>& rows) const {
    BondData data;
    for (const Row* row : rows) {
      const CashFlow flow{time_.years(*row), amount_.not_negative(*row)};
      if (time_.date(*row)) {
        data.settlement = time_.today(*row);
      } else if (flow.time <= 0.0) {
        sheet_.refuse_cell(*row, time_.index(), "it must be positive");
      }
      if (flow.time > 0.0) data.flows.push_back(flow);
    }
    return data;
  }

  Sheet& sheet_;
  BondColumns columns_;
  std::size_t name_;
  TimeColumn time_;
  NumberColumn amount_;
};

}  // namespace cfm::detail::csv
