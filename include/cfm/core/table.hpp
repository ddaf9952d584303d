#pragma once

#include <cassert>
#include <cstddef>
#include <span>
#include <vector>

namespace cfm {

/// A rectangle of numbers, stored row by row.
class Table {
 public:
  /// An empty table.
  Table() = default;
  /// A table with every cell set to `value`.
  Table(std::size_t rows, std::size_t columns, double value = 0.0)
      : rows_(rows), columns_(columns), values_(rows * columns, value) {}

  /// The number of rows.
  [[nodiscard]] std::size_t rows() const noexcept { return rows_; }
  /// The number of columns.
  [[nodiscard]] std::size_t columns() const noexcept { return columns_; }

  /// The cell in row i and column j, counted from 0.
  [[nodiscard]] double& operator()(std::size_t i, std::size_t j) noexcept {
    assert(i < rows_ && j < columns_);
    return values_[i * columns_ + j];
  }
  /// The cell in row i and column j, counted from 0.
  [[nodiscard]] double operator()(std::size_t i, std::size_t j) const noexcept {
    assert(i < rows_ && j < columns_);
    return values_[i * columns_ + j];
  }

  /// The cells of row i.
  [[nodiscard]] std::span<double> row(std::size_t i) noexcept {
    return values().subspan(i * columns_, columns_);
  }
  /// The cells of row i.
  [[nodiscard]] std::span<const double> row(std::size_t i) const noexcept {
    return values().subspan(i * columns_, columns_);
  }

  /// Every cell, row by row.
  [[nodiscard]] std::span<double> values() noexcept { return values_; }
  /// Every cell, row by row.
  [[nodiscard]] std::span<const double> values() const noexcept { return values_; }

  friend bool operator==(const Table&, const Table&) = default;

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<double> values_;
};

}  // namespace cfm
