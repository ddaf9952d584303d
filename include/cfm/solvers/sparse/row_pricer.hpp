#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <cfm/lp/solution.hpp>
#include <cfm/solvers/sparse/storage.hpp>

namespace cfm::detail::sparse {

/// The matrix by rows, each with its nonbasic entries first, so that a row of the tableau costs
/// only the nonbasic entries of the rows that it combines (Bixby and Martin, 2000).
class RowPricer {
 public:
  void load(const Matrix& columns, std::size_t rows, const std::vector<BasisStatus>& status) {
    rows_.transpose(columns, rows);
    nonbasic_.assign(rows, 0);
    for (std::size_t i = 0; i < rows; ++i) {
      for (Entry& entry : rows_[i]) {
        if (status[entry.index] != BasisStatus::basic) std::swap(entry, rows_[i][nonbasic_[i]++]);
      }
    }
    sums_.assign(columns.size(), 0.0);
  }

  /// Appends a row, whose last entry is that of its new and basic logical variable.
  void add_row(std::span<const Entry> entries, const std::vector<BasisStatus>& status) {
    rows_.add_line(entries);
    const auto row = rows_[nonbasic_.size()];
    std::size_t& nonbasic = nonbasic_.emplace_back(0);
    for (Entry& entry : row) {
      if (status[entry.index] != BasisStatus::basic) std::swap(entry, row[nonbasic++]);
    }
    sums_.push_back(0.0);
  }

  /// Appends a nonbasic variable.
  void add_column(std::span<const Entry> column) {
    for (const Entry& entry : column) {
      rows_.push(entry.index, {sums_.size(), entry.value});
      std::swap(rows_[entry.index].back(), rows_[entry.index][nonbasic_[entry.index]++]);
    }
    sums_.push_back(0.0);
  }

  void make_basic(std::size_t j, std::span<const Entry> column) noexcept {
    for (const Entry& entry : column) {
      Entry* const row = rows_[entry.index].data();
      std::swap(find(row, j), row[--nonbasic_[entry.index]]);
    }
  }

  void make_nonbasic(std::size_t j, std::span<const Entry> column) noexcept {
    for (const Entry& entry : column) {
      Entry* const first_basic = rows_[entry.index].data() + nonbasic_[entry.index]++;
      std::swap(find(first_basic, j), *first_basic);
    }
  }

  /// result = y'M over the nonbasic variables.
  void multiply(const Nonzeros& y, Nonzeros& result) {
    std::size_t work = 0;
    for (const Entry& weight : y) work += nonbasic_[weight.index];
    result.reset(sums_.size());
    if (3 * work > sums_.size()) {
      for (const Entry& weight : y) add_multiple(sums_, weight.value, nonbasic(weight.index));
      for (std::size_t j = 0; j < sums_.size(); ++j) collect(j, result);
      return;
    }
    touched_.reset(work);
    for (const Entry& weight : y) {
      for (const Entry& entry : nonbasic(weight.index)) {
        touched_.push_if(is_zero(sums_[entry.index]), entry.index);
        sums_[entry.index] += weight.value * entry.value;
      }
    }
    for (const std::size_t j : touched_) collect(j, result);
  }

 private:
  static Entry& find(Entry* from, std::size_t j) noexcept {
    while (from->index != j) ++from;
    return *from;
  }

  static bool is_zero(double value) noexcept { return !(std::abs(value) > 0.0); }

  [[nodiscard]] std::span<const Entry> nonbasic(std::size_t i) const noexcept {
    return rows_[i].first(nonbasic_[i]);
  }

  void collect(std::size_t j, Nonzeros& result) noexcept {
    const double sum = std::exchange(sums_[j], 0.0);
    result.push_if(std::abs(sum) > negligible, {j, sum});
  }

  Matrix rows_;
  std::vector<std::size_t> nonbasic_;
  std::vector<double> sums_;
  Buffer<std::size_t> touched_;
};

}  // namespace cfm::detail::sparse
