#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/io/mps/fields.hpp>
#include <cfm/lp/linear_program.hpp>

namespace cfm::detail::mps {

/// A row as the file gives it.
struct RowRecord {
  std::string_view name{};
  char type = 'N';
  double right_side = 0.0;
  std::optional<double> range{};
  std::vector<Entry> entries{};
  /// The last line that named the row.
  std::size_t line = 0;

  /// A range R widens a G row upwards by |R|, an L row downwards, and an E row towards R's sign.
  [[nodiscard]] Row to_row() const {
    Row row{.name = std::string(name)};
    if (type == 'G' || type == 'E') row.lower = right_side;
    if (type == 'L' || type == 'E') row.upper = right_side;
    if (!range) return row;
    if (type == 'G' || (type == 'E' && *range >= 0.0)) {
      row.upper = right_side + std::abs(*range);
    } else {
      row.lower = right_side - std::abs(*range);
    }
    return row;
  }
};

/// A column as the file gives it.
struct ColumnRecord {
  std::string_view name{};
  bool integer = false;
  double cost = 0.0;
  std::optional<double> lower{};
  std::optional<double> upper{};
  /// The last line that named the column.
  std::size_t line = 0;

  [[nodiscard]] Column to_column() const {
    const double top = upper.value_or(integer && !lower ? 1.0 : infinity);
    return {.name = std::string(name),
            .cost = cost,
            .lower = lower.value_or(top < 0.0 ? -infinity : 0.0),
            .upper = top,
            .integer = integer};
  }
};

/// Reads the text of an MPS file in one layout.
class Reader {
 public:
  Reader(std::string_view place, Layout layout) : place_(place), layout_(layout) {}

  LinearProgram read(std::string_view text) {
    if (text.starts_with("\x1f\x8b")) refuse(place_, ": the file is compressed; unpack it first");
    if (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
    while (!text.empty()) {
      const std::string_view line = text.substr(0, text.find('\n'));
      text.remove_prefix((std::min)(text.size(), line.size() + 1));
      ++line_;
      read_line(line);
    }
    line_ = (std::max)(line_, std::size_t{1});
    if (section_ != Section::end) fail("the file ends here; it must end with ENDATA");
    return build();
  }

  /// How many lines have been looked at.
  [[nodiscard]] std::size_t lines_read() const noexcept { return line_; }

 private:
  enum class Section { none, name, sense, objective, rows, columns, rhs, ranges, bounds, end };

  void read_line(std::string_view line) {
    const std::string_view content = trimmed(line);
    if (content.empty() || line.front() == '*') return;
    if (section_ == Section::end) fail(shown(content), " follows ENDATA; only comments may");
    if (awaits_word_) return read_word(content);
    if (!is_blank(line.front())) return read_header(content);

    const std::optional<Fields> fields =
        layout_ == Layout::free ? free_fields(line) : fixed_fields(line);
    if (!fields) fail(shown(content), " fits neither free format nor the columns of fixed format");
    switch (section_) {
      case Section::rows:
        return read_row(*fields);
      case Section::columns:
        return read_column(*fields);
      case Section::rhs:
      case Section::ranges:
        return read_sides(*fields);
      case Section::bounds:
        return read_bound(*fields);
      default:
        fail(shown(content), " is in no section; a section's name must start its line");
    }
  }

  void read_header(std::string_view line) {
    static constexpr std::array<std::string_view, 10> names{
        "", "NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"};
    const std::string_view word = free_fields(line)[0];
    const std::string_view rest = trimmed(line.substr(word.size()));
    const auto index = static_cast<std::size_t>(
        std::find(names.begin(), names.end(), upper_case(word)) - names.begin());
    if (index == names.size()) {
      fail("the section ", shown(word), " is not supported; it must be NAME, OBJSENSE, OBJNAME, ",
           "ROWS, COLUMNS, RHS, RANGES, BOUNDS or ENDATA, and data lines must start with a blank");
    }
    if (std::exchange(seen_[index], true)) fail("the section ", word, " appears a second time");
    section_ = static_cast<Section>(index);
    set_name_ = {};
    if (section_ == Section::name) {
      program_.set_name(std::string(rest));
    } else if (section_ == Section::sense || section_ == Section::objective) {
      awaits_word_ = true;
      if (!rest.empty()) read_word(rest);
    } else if (!rest.empty()) {
      fail(shown(rest), " follows ", word, ", which must stand alone");
    }
    if (section_ > Section::rows && !seen_[static_cast<std::size_t>(Section::rows)]) {
      fail(word, " comes before ROWS; it must come after");
    }
    if (section_ > Section::rows && !objective_.empty() && !row_index_.contains(objective_)) {
      fail("OBJNAME names ", shown(objective_), ", which is not in ROWS");
    }
  }

  /// The one word that OBJSENSE or OBJNAME holds.
  void read_word(std::string_view word) {
    awaits_word_ = false;
    if (section_ == Section::objective) {
      if (!rows_.empty()) fail("OBJNAME comes after ROWS; it must come before");
      objective_ = word;
      return;
    }
    const std::string sense = upper_case(word);
    if (sense == "MAX" || sense == "MAXIMIZE" || sense == "MAXIMISE") {
      program_.set_sense(Sense::maximize);
    } else if (sense != "MIN" && sense != "MINIMIZE" && sense != "MINIMISE") {
      fail("the objective sense is ", shown(word), "; it must be MIN or MAX");
    }
  }

  void read_row(const Fields& fields) {
    if (fields.count < 2 || !ends_at(fields, 2)) fail("a row must have a type and a name");
    const std::string type = upper_case(fields[0]);
    if (type != "N" && type != "L" && type != "G" && type != "E") {
      fail("the row type is ", shown(fields[0]), "; it must be N, L, G or E");
    }
    if (!row_index_.emplace(fields[1], rows_.size()).second) {
      fail("the row ", shown(fields[1]), " is declared a second time");
    }
    if (type == "N" && objective_.empty()) objective_ = fields[1];
    if (fields[1] == objective_) {
      if (type != "N") fail("the objective row has type ", type, "; it must be N");
      objective_index_ = rows_.size();
    }
    rows_.push_back({.name = fields[1], .type = type[0], .line = line_});
  }

  void read_column(const Fields& fields) {
    if (fields.count == 3 && fields[1] == "'MARKER'") return read_marker(fields[2]);
    if (columns_.empty() || columns_[column_].name != fields[0]) {
      column_ = column_index_.emplace(fields[0], columns_.size()).first->second;
      if (column_ == columns_.size()) columns_.push_back({.name = fields[0], .line = line_});
      columns_[column_].integer = columns_[column_].integer || in_marker_;
    }
    for (std::size_t at = 1, end = end_of_pairs(fields, 1); at < end; at += 2) {
      const std::size_t i = find(row_index_, fields[at], "ROWS");
      const double value = number(fields[at + 1]);
      if (!std::isfinite(value)) fail("a coefficient is ", value, "; it must be finite");
      rows_[i].line = line_;
      if (i == objective_index_) {
        columns_[column_].cost += value;
      } else {
        rows_[i].entries.push_back({column_, value});
      }
    }
  }

  void read_marker(std::string_view marker) {
    const std::string_view expected = in_marker_ ? "'INTEND'" : "'INTORG'";
    if (marker != expected) fail("the marker is ", shown(marker), "; it must be ", expected);
    in_marker_ = !in_marker_;
  }

  /// A line of RHS or RANGES. The set's name may be left out.
  void read_sides(const Fields& fields) {
    const std::size_t first = fields.count > 2 && !starts_with_pair(fields) ? 1 : 0;
    const bool used = first == 0 || is_first_set(fields[0]);
    for (std::size_t at = first, end = end_of_pairs(fields, first); at < end; at += 2) {
      RowRecord& row = rows_[find(row_index_, fields[at], "ROWS")];
      const double value = limit(fields[at + 1]);
      if (!used) continue;
      row.line = line_;
      if (section_ == Section::rhs) {
        row.right_side += value;
      } else if (row.type == 'N') {
        fail("the row ", shown(row.name), " has type N, so it cannot have a range");
      } else {
        row.range = row.range.value_or(0.0) + value;
      }
    }
  }

  [[nodiscard]] bool starts_with_pair(const Fields& fields) const {
    return fields.count % 2 == 0 && row_index_.contains(fields[0]);
  }

  /// A line of BOUNDS: type, set (which may be left out), column, and a value if the type has one.
  void read_bound(const Fields& fields) {
    const std::string type = upper_case(fields[0]);
    const bool sets_lower = type == "LO" || type == "LI" || type == "FX";
    const bool sets_upper = type == "UP" || type == "UI" || type == "FX";
    const bool valued = sets_lower || sets_upper;
    if (!valued && type != "FR" && type != "MI" && type != "PL" && type != "BV") {
      fail("the bound type is ", shown(fields[0]),
           "; it must be LO, UP, FX, FR, MI, PL, BV, LI or UI");
    }
    if (fields.count < (valued ? 3U : 2U) || !ends_at(fields, 4)) {
      fail("a bound must have a type, a set's name, a column and a value");
    }
    const bool has_set =
        fields.count > 3 || (fields.count == 3 && !ends_with_value(fields, valued));
    const std::size_t at = has_set ? 2 : 1;
    ColumnRecord& column = columns_[find(column_index_, fields[at], "COLUMNS")];
    const double value = valued || at + 1 < fields.count ? limit(fields[at + 1]) : 0.0;
    if (has_set && !is_first_set(fields[1])) return;

    column.line = line_;
    if (sets_lower) column.lower = value;
    if (sets_upper) column.upper = value;
    if (type == "FR" || type == "MI") column.lower = -infinity;
    if (type == "FR" || type == "PL") column.upper = infinity;
    if (type == "BV") {
      column.lower = 0.0;
      column.upper = 1.0;
    }
    column.integer = column.integer || type == "BV" || type == "LI" || type == "UI";
  }

  /// Whether a bound of three fields reads "type column value" and not "type set column".
  [[nodiscard]] bool ends_with_value(const Fields& fields, bool valued) const {
    return column_index_.contains(fields[1]) && (valued || !column_index_.contains(fields[2]));
  }

  /// A section may hold several named sets, which are alternatives; the first is the one used.
  bool is_first_set(std::string_view name) {
    if (set_name_.empty()) set_name_ = name;
    return name == set_name_;
  }

  /// Whether nothing but a comment, which starts with $, stands from field `at` on.
  [[nodiscard]] bool ends_at(const Fields& fields, std::size_t at) const {
    return fields.count <= at || (fields[at].front() == '$' && !row_index_.contains(fields[at]));
  }

  /// The end of the one or two pairs of row and value that start at field `first`.
  [[nodiscard]] std::size_t end_of_pairs(const Fields& fields, std::size_t first) const {
    for (const std::size_t end : {first + 2, first + 4}) {
      if (fields.count >= end && ends_at(fields, end)) return end;
    }
    fail("the line must have a name, then one or two pairs of row and value");
  }

  using Index = std::unordered_map<std::string_view, std::size_t>;

  [[nodiscard]] std::size_t find(const Index& index, std::string_view name,
                                 std::string_view section) const {
    const auto found = index.find(name);
    if (found == index.end()) fail("the name ", shown(name), " is not in ", section);
    return found->second;
  }

  [[nodiscard]] double number(std::string_view text) const {
    const std::optional<double> value = parse_number(text);
    if (!value) fail("a value is ", shown(text), "; it must be a number");
    return *value;
  }

  [[nodiscard]] double limit(std::string_view text) const {
    const double value = number(text);
    return std::abs(value) >= infinite_from ? value * infinity : value;
  }

  /// What the program itself refuses, such as a lower bound of infinity, is given a line too.
  LinearProgram build() {
    std::size_t line = 0;
    try {
      for (const ColumnRecord& column : columns_) {
        line = column.line;
        program_.add_column(column.to_column());
      }
      for (std::size_t i = 0; i < rows_.size(); ++i) {
        line = rows_[i].line;
        if (i == objective_index_) {
          program_.set_offset(0.0 - rows_[i].right_side);
        } else {
          program_.add_row(rows_[i].to_row(), std::exchange(rows_[i].entries, {}));
        }
      }
    } catch (const std::invalid_argument& error) {
      refuse(place_, ", line ", line, ": ", error.what());
    }
    return std::move(program_);
  }

  template <class... Parts>
  [[noreturn]] void fail(const Parts&... parts) const {
    refuse(place_, ", line ", line_, ": ", parts...);
  }

  std::string_view place_;
  Layout layout_;
  std::size_t line_ = 0;
  Section section_ = Section::none;
  std::array<bool, 10> seen_{};
  bool awaits_word_ = false;
  bool in_marker_ = false;
  std::string_view set_name_;
  std::string_view objective_;
  std::optional<std::size_t> objective_index_;
  std::size_t column_ = 0;
  std::vector<RowRecord> rows_;
  std::vector<ColumnRecord> columns_;
  Index row_index_;
  Index column_index_;
  LinearProgram program_;
};

/// Reads free format, and failing that fixed. Of two errors, the later one is the file's fault.
[[nodiscard]] inline LinearProgram read_either_layout(std::string_view text,
                                                      std::string_view place) {
  Reader free_reader(place, Layout::free);
  try {
    return free_reader.read(text);
  } catch (const std::invalid_argument&) {
    Reader fixed_reader(place, Layout::fixed);
    try {
      return fixed_reader.read(text);
    } catch (const std::invalid_argument&) {
      if (fixed_reader.lines_read() > free_reader.lines_read()) throw;
    }
    throw;
  }
}

}  // namespace cfm::detail::mps
