#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <cfm/bonds/cash_flow_table.hpp>
#include <cfm/core/error.hpp>
#include <cfm/io/csv/bond_index.hpp>
#include <cfm/io/csv/grid_dates.hpp>
#include <cfm/io/csv/scenario_columns.hpp>
#include <cfm/io/csv/scenario_room.hpp>
#include <cfm/io/csv/sheet.hpp>
#include <cfm/io/csv/time_column.hpp>
#include <cfm/io/input.hpp>
#include <cfm/io/read_options.hpp>
#include <cfm/scenarios/stored.hpp>

namespace cfm {

/// What a file of scenarios holds.
struct ScenarioFile {
  /// In the order in which the file first mentions them.
  StoredScenarios scenarios;
  /// What the file calls each.
  std::vector<std::string> names{};
  /// Sentences for the user on what was skipped or deduced.
  std::vector<std::string> notes{};
};

namespace detail::csv {

/// Gathers the rows of a scenario file, which may come in any order.
class ScenarioCollector {
 public:
  ScenarioCollector(Sheet& sheet, const CashFlowTable& bonds, const BondIndex& index)
      : sheet_(sheet),
        grid_(bonds.grid()),
        name_(*sheet.header().find(field::scenario)),
        time_(sheet, *sheet.header().find(field::scenario_time)),
        columns_(sheet, bonds.bonds(), index),
        weight_(optional_column<NumberColumn>(sheet, field::weight)),
        builder_(grid_.steps()) {}

  void add(const Row& row) {
    const std::size_t k = scenario_in(row);
    const std::size_t t = grid_date_in(sheet_, row, time_, grid_);
    if (t == 0) return add_today(row);
    if (t > grid_.steps()) {
      ++late_rows_;
      return;
    }
    if (builder_.has(k, t)) {
      sheet_.refuse_row(row, "scenario ", in_quotes(names_[k]), " has a second row for ", when(t));
    }
    columns_.read(row, values_);
    builder_.set(k, t, values_);
    if (weight_) set_weight(k, row);
  }

  [[nodiscard]] ScenarioFile finish() {
    for (std::size_t k = 0; k < names_.size(); ++k) {
      for (std::size_t t = 1; t <= grid_.steps(); ++t) {
        if (builder_.has(k, t)) continue;
        refuse(sheet_.name(), ", line ", first_lines_[k], ": scenario ", in_quotes(names_[k]),
               ", which starts here, has no row for ", when(t), "; it needs one every ",
               grid_.step(), " years (--step) up to ", when(grid_.steps()));
      }
    }
    if (today_rows_ > 0) {
      sheet_.note("of the ", today_rows_, " rows for today only a cash price is used; today's ",
                  "prices and liability come from the other files");
    }
    if (late_rows_ > 0) sheet_.note("skipped ", late_rows_, " rows after ", when(grid_.steps()));
    StoredScenarios scenarios = Sheet::blaming(sheet_.name(), [&] { return builder_.finish(); });
    return {std::move(scenarios), std::move(names_), sheet_.take_notes()};
  }

 private:
  [[nodiscard]] std::string when(std::size_t t) const {
    return time_text(grid_.time(t), grid_.today());
  }

  std::size_t scenario_in(const Row& row) {
    const std::string_view name = row[name_];
    if (last_ < names_.size() && names_[last_] == name) return last_;
    const auto [entry, is_new] = numbers_.try_emplace(std::string(name), names_.size());
    if (is_new) {
      if (name.empty() || is_placeholder(name)) {
        sheet_.refuse_cell(row, name_, "every row needs its scenario's name or number");
      }
      require_room(sheet_, row, names_.size() + 1, grid_.steps() * columns_.width());
      names_.emplace_back(name);
      first_lines_.push_back(row.line());
      weights_.emplace_back();
    }
    return last_ = entry->second;
  }

  void set_weight(std::size_t k, const Row& row) {
    const Figure figure = figure_of(row[weight_->index()]);
    const double weight = weight_->value(row, figure) / (figure.percent ? 100.0 : 1.0);
    if (weight < 0.0) weight_->refuse(row, "it must not be negative");
    if (!weights_[k]) {
      weights_[k] = weight;
      builder_.set_weight(k, weight);
    } else if (*weights_[k] != weight) {
      weight_->refuse(row, concat("an earlier row of scenario ", in_quotes(names_[k]), " has ",
                                  *weights_[k], ", and a scenario has one weight"));
    }
  }

  void add_today(const Row& row) {
    ++today_rows_;
    const std::optional<double> cash = columns_.cash_if_given(row);
    if (!cash) return;
    if (cash_today_ && *cash_today_ != *cash) {
      sheet_.refuse_row(row, "today's cash price is ", *cash, "; it must be the same in every ",
                        "scenario, and an earlier one has ", *cash_today_);
    }
    cash_today_ = cash;
    builder_.set_cash_today(*cash);
  }

  Sheet& sheet_;
  TimeGrid grid_;
  std::size_t name_;
  TimeColumn time_;
  ScenarioColumns columns_;
  std::optional<NumberColumn> weight_;
  StoredScenarios::Builder builder_;
  ScenarioRow values_;
  std::unordered_map<std::string, std::size_t> numbers_;
  std::vector<std::string> names_;
  std::vector<std::size_t> first_lines_;
  std::vector<std::optional<double>> weights_;
  std::optional<double> cash_today_;
  std::size_t last_ = 0;
  std::size_t today_rows_ = 0;
  std::size_t late_rows_ = 0;
};

}  // namespace detail::csv

/// Reads scenarios for the bonds on offer later: a row for each `scenario` and each `time` of
/// their grid after today, in any order, with a price under each bond's name. The columns
/// `liability`, `weight`, `cash` and `resale:NAME` are optional. The file is read as a stream, and
/// only its numbers are kept.
/// Throws std::invalid_argument, naming the file, line and value, for anything it cannot read.
[[nodiscard]] inline ScenarioFile read_scenarios(const Input& input, const CashFlowTable& bonds,
                                                 const ReadOptions& options = {}) {
  namespace csv = detail::csv;
  const csv::BondIndex index(bonds.bonds());
  csv::Sheet sheet(input, csv::on_grid(options, bonds.grid()), csv::scenario_layout(index));
  csv::ScenarioCollector collector(sheet, bonds, index);
  while (const csv::Row* row = sheet.next()) collector.add(*row);
  return collector.finish();
}

}  // namespace cfm
