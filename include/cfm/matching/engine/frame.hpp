#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include <cfm/lp/linear_program.hpp>
#include <cfm/matching/affine.hpp>
#include <cfm/matching/engine/head.hpp>
#include <cfm/matching/engine/income_pattern.hpp>
#include <cfm/matching/engine/partition.hpp>
#include <cfm/matching/engine/working_set.hpp>

namespace cfm::detail {

/// The columns of a master program, and the rows that tie them together. After the head's columns
/// come the threshold g, a free column z(t) for each date, and the later purchases on offer. After
/// the head's rows come those that define
///
///   z(t) = the liability - the income of all earlier purchases - g,
///
/// without the g when cash is carried. All money is in multiples of the head's.
class Frame {
 public:
  static constexpr std::size_t no_column = (std::numeric_limits<std::size_t>::max)();

  Frame(const Partition& partition, const Head& head, std::span<const Offer> offers)
      : partition_(partition),
        model_(partition.model()),
        head_(head),
        bonds_(model_.fields().bonds),
        threshold_(head.program.columns().size()),
        columns_(fixed_columns()) {
    for (const Offer offer : offers) {
      later_.push_back(offer == Offer::left_out ? no_column : columns_++);
    }
    for (std::size_t j = 0; j < bonds_; ++j) {
      units_.push_back(head.money / model_.problem().market.later().flows(j).back().amount);
    }
  }

  [[nodiscard]] std::size_t threshold() const noexcept { return threshold_; }
  [[nodiscard]] std::size_t z(std::size_t t) const noexcept { return threshold_ + t; }
  /// The number of columns before the later purchases.
  [[nodiscard]] std::size_t fixed_columns() const noexcept { return z(model_.steps()) + 1; }
  [[nodiscard]] std::size_t columns() const noexcept { return columns_; }
  /// The column of each offer, or no_column.
  [[nodiscard]] const std::vector<std::size_t>& later() const noexcept { return later_; }

  [[nodiscard]] LinearProgram program(const IncomePattern& pattern) const {
    LinearProgram result = head_.program;
    for (std::size_t j = threshold_; j < columns_; ++j) {
      result.add_column({.lower = j < fixed_columns() ? -infinity : 0.0});
    }
    const std::size_t steps = model_.steps();
    std::vector<Affine> rows(steps + 1);
    const auto add = [&](std::size_t t, std::size_t j, std::size_t column, double units) {
      for (const GridFlow& flow : pattern.of(t, j)) {
        if (t + flow.step > steps) break;
        rows[t + flow.step].entries.push_back({column, flow.amount * units / head_.money});
      }
    };
    for (std::size_t j = 0; j < head_.holdings.bonds.size(); ++j) {
      const HoldingColumn& bond = head_.holdings.bonds[j];
      add(0, j, bond.column, bond.units);
      for (const GridFlow& flow : pattern.of(0, j)) {
        if (flow.step <= steps) rows[flow.step].constant += flow.amount * bond.held;
      }
    }
    for (std::size_t t = 1; t <= steps; ++t) {
      add_date(rows[t], t, 1.0);
      if (pattern.lag() > 0 && t > pattern.lag()) add_date(rows[t], t - pattern.lag(), -1.0);
      const double bound = -rows[t].constant / head_.money;
      result.add_row({.lower = bound, .upper = bound}, rows[t].entries);
      for (std::size_t j = 0; j < bonds_; ++j) {
        if (later(t, j) != no_column) add(t, j, later(t, j), units_[j]);
      }
    }
    return result;
  }

  /// Adds factor times the difference of two of group g's pieces to the sum.
  void add_difference(Affine& sum, std::size_t g, std::size_t piece, std::size_t less,
                      double factor) const {
    if (piece == less) return;
    if (!model_.cumulative()) {
      if (piece > 0) add_outflow(sum, g, piece, factor);
      if (less > 0) add_outflow(sum, g, less, -factor);
      return;
    }
    const auto [first, last] = std::minmax(piece, less);
    if (piece < less) factor = -factor;
    if (first == 0) sum.entries.push_back({threshold_, -factor});
    for (std::size_t t = first + 1; t <= last; ++t) add_outflow(sum, g, t, factor);
  }

  /// The bonds that these values of the columns stand for.
  [[nodiscard]] Portfolio portfolio(std::span<const double> values) const {
    constexpr double rounding = 1e-14;
    Portfolio result{.later = Table(model_.steps(), bonds_)};
    for (const HoldingColumn& bond : head_.holdings.bonds) {
      result.today.push_back(bond.held + bond.bought(values));
    }
    for (std::size_t at = 0; at < later_.size(); ++at) {
      if (later_[at] == no_column || values[later_[at]] <= rounding) continue;
      result.later.values()[at] = values[later_[at]] * units_[at % bonds_];
    }
    return result;
  }

  /// For each column of purchases, a value that is amply above its value for these bonds.
  [[nodiscard]] std::vector<Entry> ceilings(const Portfolio& portfolio) const {
    constexpr double factor = 1.5, spare_money = 0.1;
    std::vector<Entry> result;
    for (std::size_t j = 0; j < portfolio.today.size(); ++j) {
      const HoldingColumn& bond = head_.holdings.bonds[j];
      const double value = (portfolio.today[j] - bond.held) / bond.units;
      result.push_back({bond.column, factor * value + spare_money * head_.amount_of(bond)});
    }
    for (std::size_t at = 0; at < later_.size(); ++at) {
      const double value = portfolio.later.values()[at] / units_[at % bonds_];
      if (later_[at] != no_column) result.push_back({later_[at], factor * value + spare_money});
    }
    return result;
  }

 private:
  [[nodiscard]] std::size_t later(std::size_t t, std::size_t j) const noexcept {
    return later_[(t - 1) * bonds_ + j];
  }

  /// Adds to an income row the terms of date t that are not purchases.
  void add_date(Affine& row, std::size_t t, double sign) const {
    row.constant -= sign * model_.constant(t);
    row.entries.push_back({z(t), sign});
    if (!model_.cumulative()) row.entries.push_back({threshold_, sign});
    if (!head_.extra_cash.empty()) row.entries.push_back({head_.extra_cash[t - 1], sign});
  }

  /// Adds factor times the group's mean outflow on date t.
  void add_outflow(Affine& sum, std::size_t g, std::size_t t, double factor) const {
    const Fields& fields = model_.fields();
    const auto scaled = [&](std::size_t field) {
      return factor * partition_.mean(g, t, field) / head_.money;
    };
    sum.entries.push_back({z(t), factor * partition_.deflator(g, t)});
    for (std::size_t j = 0; j < bonds_; ++j) {
      if (later(t, j) != no_column) sum.entries.push_back({later(t, j), scaled(j) * units_[j]});
    }
    if (fields.liability) sum.constant += scaled(fields.liability_at());
    for (std::size_t j = 0; fields.resale && j < bonds_; ++j) {
      const double resale = scaled(fields.resale_at(j));
      if (t > 1 && later(t - 1, j) != no_column) {
        sum.entries.push_back({later(t - 1, j), -resale * units_[j]});
      } else if (t == 1 && model_.problem().sells_today()) {
        head_.holdings.bonds[j].add_to(sum, -resale);
      }
    }
  }

  const Partition& partition_;
  const ShortfallModel& model_;
  const Head& head_;
  std::size_t bonds_;
  std::size_t threshold_;
  std::size_t columns_;
  std::vector<std::size_t> later_;
  /// The units of each later bond that 1 of its columns buys.
  std::vector<double> units_;
};

}  // namespace cfm::detail
