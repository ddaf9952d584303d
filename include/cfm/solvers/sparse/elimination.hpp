#pragma once

#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <cfm/solvers/sparse/storage.hpp>

// Gaussian elimination of a square matrix: its record, and its first and last stages. The stage
// between them is in markowitz.hpp.
namespace cfm::detail::sparse {

/// A column with no remaining entry this large depends on the columns eliminated before it.
inline constexpr double smallest_factor_pivot = 1e-11;

/// The steps of an elimination, in order. Indices are those of the matrix.
struct Elimination {
  struct Pivot {
    std::size_t row;
    std::size_t column;
    double value;
  };

  std::vector<Pivot> pivots;
  /// For each step, the rest of the pivot's column over the pivot: a column of L.
  Matrix lower;
  /// For each step, the rest of the pivot's row: a row of U.
  Matrix upper;
  /// The step that eliminated each row and each column, or `none`.
  std::vector<std::size_t> row_step, column_step;
  /// Roughly the entries touched, as a measure of time that is the same in every run.
  std::size_t work = 0;

  void start(std::size_t size) {
    pivots.clear();
    lower.clear();
    upper.clear();
    row_step.assign(size, none);
    column_step.assign(size, none);
    work = 0;
  }

  /// Opens a step, with room for its lines of L and U, and returns its number.
  std::size_t add_step(const Pivot& pivot, std::size_t lower_room, std::size_t upper_room) {
    const std::size_t step = pivots.size();
    row_step[pivot.row] = column_step[pivot.column] = step;
    pivots.push_back(pivot);
    lower.add_line(lower_room);
    upper.add_line(upper_room);
    return step;
  }
};

/// Eliminates columns, then rows, that have one remaining entry. They need no arithmetic and
/// cause no fill, and they are most of a typical basis (Suhl and Suhl, 1990).
class SingletonStage {
 public:
  void run(const Matrix& columns, Elimination& steps) {
    rows_.transpose(columns, columns.size());
    take_columns(columns, steps);
    take_rows(columns, steps);
  }

 private:
  void take_columns(const Matrix& columns, Elimination& steps) {
    count_and_queue(columns);
    for (std::size_t at = 0; at < queue_.size(); ++at) {
      const std::size_t j = queue_[at];
      const Entry pivot = remaining(columns[j], steps.row_step);
      if (std::abs(pivot.value) < smallest_factor_pivot) continue;
      const auto row = rows_[pivot.index];
      const std::size_t step = steps.add_step({pivot.index, j, pivot.value}, 0, row.size() - 1);
      for (const Entry& entry : row) {
        if (entry.index == j) continue;
        steps.upper.push(step, entry);
        queue_.push_if(--count_[entry.index] == 1, entry.index);
      }
    }
  }

  /// The rows that are left have no entries in the columns already taken.
  void take_rows(const Matrix& columns, Elimination& steps) {
    count_and_queue(rows_);
    for (std::size_t at = 0; at < queue_.size(); ++at) {
      const std::size_t i = queue_[at];
      const Entry pivot = remaining(rows_[i], steps.column_step);
      if (steps.row_step[i] != none || std::abs(pivot.value) < smallest_factor_pivot) continue;
      const auto column = columns[pivot.index];
      const std::size_t step = steps.add_step({i, pivot.index, pivot.value}, column.size() - 1, 0);
      for (const Entry& entry : column) {
        if (steps.row_step[entry.index] != none) continue;
        steps.lower.push(step, {entry.index, entry.value / pivot.value});
        queue_.push_if(--count_[entry.index] == 1, entry.index);
      }
    }
  }

  void count_and_queue(const Matrix& lines) {
    count_.resize(lines.size());
    queue_.reset(lines.size());
    for (std::size_t k = 0; k < lines.size(); ++k) {
      count_[k] = lines[k].size();
      queue_.push_if(count_[k] == 1, k);
    }
  }

  /// The first entry not yet eliminated, or one of value zero.
  static Entry remaining(std::span<const Entry> line, const std::vector<std::size_t>& step) {
    for (const Entry& entry : line) {
      if (step[entry.index] == none) return entry;
    }
    return {};
  }

  Matrix rows_;
  std::vector<std::size_t> count_;
  Buffer<std::size_t> queue_;
};

/// Eliminates what is left once it has filled in, as a dense matrix with partial pivoting.
class DenseStage {
 public:
  /// `active` holds the remaining entries of the columns listed in `order`.
  void run(const Matrix& active, const std::vector<std::size_t>& order, Elimination& steps) {
    gather(active, order, steps);
    std::size_t height = rows_.size();
    for (std::size_t c = 0; c < order.size() && height > 0; ++c) {
      double* const pivot_column = column(c);
      std::size_t best = 0;
      for (std::size_t r = 1; r < height; ++r) {
        if (std::abs(pivot_column[r]) > std::abs(pivot_column[best])) best = r;
      }
      if (std::abs(pivot_column[best]) < smallest_factor_pivot) continue;
      --height;  // The pivot row moves just below the rows that remain.
      std::swap(rows_[best], rows_[height]);
      for (std::size_t k = c; k < order.size(); ++k) std::swap(column(k)[best], column(k)[height]);
      eliminate(c, height, order, steps);
    }
  }

 private:
  double* column(std::size_t c) noexcept { return values_.data() + c * rows_.size(); }

  void gather(const Matrix& active, const std::vector<std::size_t>& order,
              const Elimination& steps) {
    rows_.clear();
    place_.resize(steps.row_step.size());
    for (std::size_t i = 0; i < place_.size(); ++i) {
      place_[i] = rows_.size();
      if (steps.row_step[i] == none) rows_.push_back(i);
    }
    values_.assign(rows_.size() * order.size(), 0.0);
    for (std::size_t c = 0; c < order.size(); ++c) {
      for (const Entry& entry : active[order[c]]) column(c)[place_[entry.index]] = entry.value;
    }
  }

  void eliminate(std::size_t c, std::size_t height, const std::vector<std::size_t>& order,
                 Elimination& steps) {
    double* const multipliers = column(c);
    const double pivot = multipliers[height];
    const std::size_t step =
        steps.add_step({rows_[height], order[c], pivot}, height, order.size() - c - 1);
    for (std::size_t r = 0; r < height; ++r) {
      multipliers[r] /= pivot;
      if (std::abs(multipliers[r]) > negligible) steps.lower.push(step, {rows_[r], multipliers[r]});
    }
    for (std::size_t k = c + 1; k < order.size(); ++k) {
      double* const target = column(k);
      const double factor = target[height];
      if (std::abs(factor) <= negligible) continue;
      steps.upper.push(step, {order[k], factor});
      for (std::size_t r = 0; r < height; ++r) target[r] -= factor * multipliers[r];
      steps.work += height / 4;
    }
  }

  std::vector<double> values_;
  std::vector<std::size_t> rows_, place_;
};

}  // namespace cfm::detail::sparse
