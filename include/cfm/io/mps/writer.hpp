#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/core/text.hpp>
#include <cfm/io/mps/fields.hpp>
#include <cfm/lp/evaluate.hpp>
#include <cfm/lp/linear_program.hpp>

namespace cfm::detail::mps {

/// Hands out names that every reader takes as one field, each name once.
class SafeNames {
 public:
  std::string make(std::string_view wanted, std::string_view fallback) {
    constexpr std::size_t longest = 64;
    std::string stem(wanted.empty() ? fallback : wanted.substr(0, longest));
    for (char& c : stem) {
      const bool plain = c > ' ' && c <= '~' && c != '$' && c != '*' && c != '\'' && c != '"';
      if (!plain) c = '_';
    }
    if (is_keyword(stem) || stem.front() == '+' || stem.front() == '-') stem.insert(0, 1, '_');
    std::string name = stem;
    while (!used_.insert(name).second) name = concat(stem, '_', ++clashes_);
    return name;
  }

 private:
  /// Words that some readers take for a section or a set wherever they start a line.
  static bool is_keyword(std::string_view name) {
    constexpr std::string_view keywords =
        " NAME OBJSENSE OBJNAME MAX MIN ROWS COLUMNS RHS RANGES BOUNDS ENDATA QSECTION QMATRIX "
        "QUADOBJ QCMATRIX CSECTION DELAYEDROWS MODELCUTS USERCUTS INDICATORS SETS SOS GENCONS "
        "PWLOBJ PWLNAM PWLCON MARKER RNG BND ";
    return keywords.find(concat(' ', upper_case(name), ' ')) != std::string_view::npos;
  }

  std::unordered_set<std::string> used_;
  std::size_t clashes_ = 0;
};

/// Opens the bounds that MPS takes for infinite. Throws if such a bound would close the range.
template <class Item>
void open_vast_bounds(Item& item) {
  if (item.lower >= infinite_from || item.upper <= -infinite_from) {
    refuse("cfm::write_mps: ", shown(item.name), " has the bounds ", item.lower, " and ",
           item.upper, "; they must allow a value below 1e30 in magnitude");
  }
  if (item.lower <= -infinite_from) item.lower = -infinity;
  if (item.upper >= infinite_from) item.upper = infinity;
}

/// The same problem, without what MPS cannot say or its readers disagree on. It minimises, a
/// fixed column carries the constant, and where bounds cross the
/// upper one is a further row.
[[nodiscard]] inline LinearProgram portable(const LinearProgram& program) {
  const double sign = minimizing_sign(program);
  LinearProgram result;
  for (Column column : program.columns()) {
    column.cost *= sign;
    open_vast_bounds(column);
    result.add_column(std::move(column));
  }
  if (program.offset() != 0.0) {
    result.add_column(
        {.name = "CONSTANT", .cost = sign * program.offset(), .lower = 1.0, .upper = 1.0});
  }
  for (std::size_t i = 0; i < program.rows().size(); ++i) {
    Row row = program.rows()[i];
    open_vast_bounds(row);
    result.add_row(std::move(row), program.entries(i));
  }
  for (std::size_t i = 0; i < program.rows().size(); ++i) {
    const Row row = result.rows()[i];
    // Some readers take so wide a range for infinite.
    const double range = row.upper - row.lower;
    const bool too_wide = std::isfinite(row.lower) && std::isfinite(row.upper) && range >= 1e20;
    if (range >= 0.0 && !too_wide) continue;
    result.set_row_bounds(i, row.lower, infinity);
    result.add_row({.name = row.name, .upper = row.upper}, program.entries(i));
  }
  for (std::size_t j = 0; j < program.columns().size(); ++j) {
    const Column& column = result.columns()[j];
    if (column.lower <= column.upper) continue;
    const Entry entry{j, 1.0};
    result.add_row({.name = column.name, .upper = column.upper}, {&entry, 1});
    result.set_column_bounds(j, column.lower, infinity);
  }
  return result;
}

/// Writes a program as free MPS.
class Writer {
 public:
  explicit Writer(const LinearProgram& program) : program_(portable(with_whole_bounds(program))) {
    SafeNames row_names;
    for (const Row& row : program_.rows()) {
      rows_.push_back(row_names.make(row.name, concat('R', rows_.size())));
    }
    objective_ = row_names.make("COST", {});
    SafeNames column_names;
    for (const Column& column : program_.columns()) {
      columns_.push_back(column_names.make(column.name, concat('C', columns_.size())));
    }
    if (program.sense() == Sense::maximize) {
      text_ += "* The costs of a maximisation are negated here: the optimum is minus its own.\n";
    }
    // FREE after the name tells CLP not to look for fields by column.
    text_ += concat("NAME ", SafeNames().make(program.name(), "cfm"), " FREE\n");
    write_rows();
    write_columns();
    write_sides();
    write_bounds();
    text_ += "ENDATA\n";
  }

  [[nodiscard]] const std::string& text() const noexcept { return text_; }

 private:
  /// A ranged row is anchored at its smaller bound, which the range would blur.
  static std::string_view type_of(const Row& row) noexcept {
    if (row.lower == row.upper) return "E";
    if (std::isinf(row.lower) && std::isinf(row.upper)) return "N";
    return std::abs(row.lower) <= std::abs(row.upper) ? "G" : "L";
  }

  void write_rows() {
    text_ += "ROWS\n";
    line("N", objective_);
    for (std::size_t i = 0; i < rows_.size(); ++i) line(type_of(program_.rows()[i]), rows_[i]);
  }

  void write_columns() {
    text_ += "COLUMNS\n";
    const std::vector<std::vector<Entry>> entries = entries_by_column(program_);
    bool in_marker = false;
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      const Column& column = program_.columns()[j];
      if (column.integer != in_marker) {
        line("MARKER 'MARKER'", in_marker ? "'INTEND'" : "'INTORG'");
        in_marker = column.integer;
      }
      if (column.cost != 0.0 || entries[j].empty()) line(columns_[j], objective_, column.cost);
      for (const Entry& entry : entries[j]) line(columns_[j], rows_[entry.index], entry.value);
    }
    if (in_marker) line("MARKER 'MARKER'", "'INTEND'");
  }

  void write_sides() {
    text_ += "RHS\n";
    std::vector<std::size_t> ranged;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Row& row = program_.rows()[i];
      const double side = type_of(row) == "L" ? row.upper : row.lower;
      if (std::isfinite(side) && side != 0.0) line("RHS", rows_[i], side);
      if (row.lower < row.upper && std::isfinite(row.upper - row.lower)) ranged.push_back(i);
    }
    if (!ranged.empty()) text_ += "RANGES\n";
    for (const std::size_t i : ranged) {
      line("RNG", rows_[i], program_.rows()[i].upper - program_.rows()[i].lower);
    }
  }

  /// Readers' defaults differ for whole-number columns, so those get both bounds.
  void write_bounds() {
    text_ += "BOUNDS\n";
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      const Column& column = program_.columns()[j];
      if (column.lower == column.upper) {
        line("FX BND", columns_[j], column.lower);
      } else if (std::isinf(column.lower) && std::isinf(column.upper)) {
        line("FR BND", columns_[j]);
      } else {
        write_lower_bound(column, columns_[j]);
        write_upper_bound(column, columns_[j]);
      }
    }
  }

  void write_lower_bound(const Column& column, std::string_view name) {
    if (std::isinf(column.lower)) {
      line("MI BND", name);
    } else if (column.lower != 0.0 || column.integer) {
      line("LO BND", name, column.lower);
    }
  }

  void write_upper_bound(const Column& column, std::string_view name) {
    if (std::isfinite(column.upper)) {
      line("UP BND", name, column.upper);
    } else if (column.integer) {
      line("PL BND", name);
    }
  }

  void line(std::string_view first, std::string_view second) {
    text_ += concat(' ', first, ' ', second, '\n');
  }
  void line(std::string_view first, std::string_view second, double value) {
    text_ += concat(' ', first, ' ', second, ' ', exact_text(value + 0.0), '\n');
  }

  LinearProgram program_;
  std::string objective_;
  std::vector<std::string> rows_;
  std::vector<std::string> columns_;
  std::string text_;
};

}  // namespace cfm::detail::mps
