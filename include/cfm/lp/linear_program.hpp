#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/core/limits.hpp>

namespace cfm {

/// Whether the objective is to be made least or greatest.
enum class Sense {
  /// Least.
  minimize,
  /// Greatest.
  maximize
};

/// One coefficient. In a row, `index` is its column; in a column, its row.
struct Entry {
  /// The column or row, counted from 0.
  std::size_t index = 0;
  /// The coefficient.
  double value = 0.0;
};

/// A variable: lower <= x <= upper, adding cost * x to the objective.
struct Column {
  /// For messages and files; it may be empty.
  std::string name{};
  /// The objective's coefficient.
  double cost = 0.0;
  /// The least x; -infinity for none.
  double lower = 0.0;
  /// The greatest x; infinity for none.
  double upper = infinity;
  /// Whether x must be a whole number.
  bool integer = false;
};

/// A constraint: lower <= the sum of its entries times x <= upper.
struct Row {
  /// For messages and files; it may be empty.
  std::string name{};
  /// The least sum; -infinity for none.
  double lower = -infinity;
  /// The greatest sum; infinity for none.
  double upper = infinity;
};

/// Optimise offset + cost'x subject to bounds on x and on the rows of A x.
/// Names may be empty. Bounds that cross are allowed, and make the program infeasible.
class LinearProgram {
 public:
  /// Adds a variable, with its coefficients in existing rows, and returns its index.
  std::size_t add_column(Column column, std::span<const Entry> entries = {}) {
    const std::size_t j = columns_.size();
    check_bounds("column", column.name, j, column.lower, column.upper);
    check_cost(column.name, j, column.cost);
    for (const Entry& entry : tidy("column", column.name, j, entries, rows_.size())) {
      entries_[entry.index].push_back({j, entry.value});
      ++nonzeros_;
    }
    columns_.push_back(std::move(column));
    return j;
  }

  /// Adds a constraint and returns its index. Entries for one column add up; zeros are dropped.
  std::size_t add_row(Row row, std::span<const Entry> entries = {}) {
    const std::size_t i = rows_.size();
    check_bounds("row", row.name, i, row.lower, row.upper);
    entries_.push_back(tidy("row", row.name, i, entries, columns_.size()));
    nonzeros_ += entries_.back().size();
    rows_.push_back(std::move(row));
    return i;
  }

  /// Changes the bounds of column j.
  void set_column_bounds(std::size_t j, double lower, double upper) {
    Column& column = columns_[checked("column", j, columns_.size())];
    check_bounds("column", column.name, j, lower, upper);
    column.lower = lower;
    column.upper = upper;
  }

  /// Changes the bounds of row i.
  void set_row_bounds(std::size_t i, double lower, double upper) {
    Row& row = rows_[checked("row", i, rows_.size())];
    check_bounds("row", row.name, i, lower, upper);
    row.lower = lower;
    row.upper = upper;
  }

  /// Changes column j's coefficient in the objective.
  void set_cost(std::size_t j, double cost) {
    Column& column = columns_[checked("column", j, columns_.size())];
    check_cost(column.name, j, cost);
    column.cost = cost;
  }

  /// Says whether column j must be a whole number.
  void set_integer(std::size_t j, bool integer) {
    columns_[checked("column", j, columns_.size())].integer = integer;
  }
  /// Chooses to minimise, as at first, or to maximise.
  void set_sense(Sense sense) noexcept { sense_ = sense; }
  /// Changes the objective's constant term.
  void set_offset(double offset) {
    offset_ = detail::require_finite("cfm::LinearProgram", "offset", offset);
  }
  /// Names the program.
  void set_name(std::string name) { name_ = std::move(name); }

  /// The variables, in the order added.
  [[nodiscard]] const std::vector<Column>& columns() const noexcept { return columns_; }
  /// The constraints, in the order added.
  [[nodiscard]] const std::vector<Row>& rows() const noexcept { return rows_; }
  /// The nonzeros of row i, by rising column.
  [[nodiscard]] std::span<const Entry> entries(std::size_t i) const { return entries_.at(i); }
  /// The number of nonzeros in all rows; costs do not count.
  [[nodiscard]] std::size_t nonzeros() const noexcept { return nonzeros_; }
  /// Whether the objective is minimised or maximised.
  [[nodiscard]] Sense sense() const noexcept { return sense_; }
  /// The objective's constant term.
  [[nodiscard]] double offset() const noexcept { return offset_; }
  /// The program's name; it may be empty.
  [[nodiscard]] const std::string& name() const noexcept { return name_; }
  /// Whether any column must be a whole number.
  [[nodiscard]] bool has_integers() const noexcept {
    return std::any_of(columns_.begin(), columns_.end(), [](const Column& c) { return c.integer; });
  }

 private:
  static std::string place(std::string_view kind, const std::string& name, std::size_t index) {
    return name.empty() ? detail::concat("cfm::LinearProgram ", kind, ' ', index)
                        : detail::concat("cfm::LinearProgram ", kind, " \"", name, '"');
  }

  static std::size_t checked(std::string_view kind, std::size_t index, std::size_t count) {
    if (index >= count) {
      detail::refuse("cfm::LinearProgram: ", kind, " index is ", index, "; it must be below ",
                     count);
    }
    return index;
  }

  static void check_cost(const std::string& name, std::size_t j, double cost) {
    if (!std::isfinite(cost)) detail::require_finite(place("column", name, j), "cost", cost);
  }

  static void check_bounds(std::string_view kind, const std::string& name, std::size_t index,
                           double lower, double upper) {
    if (lower < infinity && upper > -infinity) return;
    const std::string where = place(kind, name, index);
    detail::require(lower < infinity, where, "lower bound", lower, "finite or -infinity");
    detail::require(upper > -infinity, where, "upper bound", upper, "finite or infinity");
  }

  /// The entries checked, sorted, merged and without zeros.
  static std::vector<Entry> tidy(std::string_view kind, const std::string& name, std::size_t index,
                                 std::span<const Entry> entries, std::size_t count) {
    std::vector<Entry> result(entries.begin(), entries.end());
    const auto before = [](const Entry& a, const Entry& b) { return a.index < b.index; };
    if (!std::is_sorted(result.begin(), result.end(), before)) {
      std::sort(result.begin(), result.end(), before);
    }
    std::size_t kept = 0;
    for (std::size_t at = 0; at < result.size();) {
      Entry sum = result[at++];
      while (at < result.size() && result[at].index == sum.index) sum.value += result[at++].value;
      if (sum.index >= count || !std::isfinite(sum.value)) {
        detail::refuse(place(kind, name, index), ": the entry at index ", sum.index, " is ",
                       sum.value, "; it must be finite, with an index below ", count);
      }
      if (sum.value != 0.0) result[kept++] = sum;
    }
    result.resize(kept);
    return result;
  }

  std::string name_;
  Sense sense_ = Sense::minimize;
  double offset_ = 0.0;
  std::vector<Column> columns_;
  std::vector<Row> rows_;
  std::vector<std::vector<Entry>> entries_;
  std::size_t nonzeros_ = 0;
};

}  // namespace cfm
