#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <cfm/solvers/sparse/elimination.hpp>
#include <cfm/solvers/sparse/storage.hpp>

namespace cfm::detail::sparse {

/// Rows or columns, in doubly linked lists by their number of entries.
class CountLists {
 public:
  /// Empties the lists, for items below `size` and counts up to it.
  void reset(std::size_t size) {
    size_ = size;
    links_.resize(2 * size + 1);
    for (std::size_t head = size; head < links_.size(); ++head) links_[head] = {head, head};
  }

  void insert(std::size_t item, std::size_t count) noexcept {
    const std::size_t head = size_ + count;
    links_[item] = {head, links_[head].next};
    links_[links_[head].next].previous = item;
    links_[head].next = item;
  }

  void remove(std::size_t item) noexcept {
    const Link link = links_[item];
    links_[link.previous].next = link.next;
    links_[link.next].previous = link.previous;
  }

  [[nodiscard]] std::size_t first(std::size_t count) const noexcept { return next(size_ + count); }
  /// The item after this one in its list, or `none`.
  [[nodiscard]] std::size_t next(std::size_t item) const noexcept {
    return links_[item].next < size_ ? links_[item].next : none;
  }

 private:
  struct Link {
    std::size_t previous;
    std::size_t next;
  };
  std::vector<Link> links_;  // The items, then the head of each circular list.
  std::size_t size_ = 0;
};

/// Sparse LU factorisation. Each pivot has a low (row count - 1)(column count - 1), which bounds
/// its fill (Markowitz, 1957), among entries of at least `threshold` times their column's
/// largest. The search follows Suhl and Suhl (1990).
class Markowitz {
 public:
  /// Eliminates a square matrix. If it is singular, some rows and columns get no step.
  void factorise(const Matrix& matrix, double threshold, Elimination& steps) {
    threshold_ = threshold;
    steps.start(matrix.size());
    singletons_.run(matrix, steps);
    if (steps.pivots.size() == matrix.size()) return;
    load(matrix, steps);
    for (std::size_t left = matrix.size() - steps.pivots.size(); left > 0; --left) {
      if (left >= smallest_dense_size && nonzeros_ > left * left / 2) {
        finish_dense(left, steps);
        return;
      }
      const Choice choice = search(left);
      if (choice.pivot.row == none) return;
      eliminate(choice.pivot, steps);
    }
  }

 private:
  static constexpr std::size_t smallest_dense_size = 12;
  /// The search ends after this many rows and columns, once it has a pivot.
  static constexpr int lines_searched = 4;

  struct Choice {
    Elimination::Pivot pivot{none, none, 0.0};
    std::size_t fill = none;
  };

  /// Copies what the singletons left: values by column, and the pattern by row.
  void load(const Matrix& matrix, const Elimination& steps) {
    const std::size_t size = matrix.size();
    columns_.clear();
    rows_.clear();
    column_lists_.reset(size);
    row_lists_.reset(size);
    largest_.assign(size, unknown);
    multiplier_.assign(size, 0.0);
    seen_.assign(size, 0);
    visit_ = nonzeros_ = 0;
    for (std::size_t i = 0; i < size; ++i) rows_.add_line(steps.row_step[i] == none ? 8 : 0);
    for (std::size_t j = 0; j < size; ++j) {
      const bool active = steps.column_step[j] == none;
      columns_.add_line(active ? matrix[j].size() + 4 : 0);
      if (!active) continue;
      for (const Entry& entry : matrix[j]) {
        if (steps.row_step[entry.index] == none) insert(entry.index, j, entry.value);
      }
      column_lists_.insert(j, columns_[j].size());
    }
    for (std::size_t i = 0; i < size; ++i) {
      if (steps.row_step[i] == none) row_lists_.insert(i, rows_[i].size());
    }
  }

  void insert(std::size_t i, std::size_t j, double value) {
    columns_.push(j, {i, value});
    rows_.push(i, j);
    ++nonzeros_;
  }

  /// The least size of a stable pivot in column j.
  double least_pivot(std::size_t j) {
    if (largest_[j] == unknown) {
      double largest = 0.0;
      for (const Entry& entry : columns_[j]) largest = (std::max)(largest, std::abs(entry.value));
      largest_[j] = largest;
    }
    return (std::max)(threshold_ * largest_[j], smallest_factor_pivot);
  }

  Choice search(std::size_t left) {
    Choice best;
    int searched = 0;
    for (std::size_t count = 1; count <= left; ++count) {
      const auto enough = [&] {
        return best.fill != none &&
               (++searched >= lines_searched || best.fill <= (count - 1) * (count - 1));
      };
      for (std::size_t j = column_lists_.first(count); j != none; j = column_lists_.next(j)) {
        search_column(j, best);
        if (enough()) return best;
      }
      for (std::size_t i = row_lists_.first(count); i != none; i = row_lists_.next(i)) {
        search_row(i, best);
        if (enough()) return best;
      }
    }
    return best;
  }

  void search_column(std::size_t j, Choice& best) {
    const double least = least_pivot(j);
    for (const Entry& entry : columns_[j]) {
      const std::size_t fill = (rows_[entry.index].size() - 1) * (columns_[j].size() - 1);
      if (fill < best.fill && std::abs(entry.value) >= least) {
        best = {{entry.index, j, entry.value}, fill};
      }
    }
  }

  void search_row(std::size_t i, Choice& best) {
    for (const std::size_t j : rows_[i]) {
      const std::size_t fill = (rows_[i].size() - 1) * (columns_[j].size() - 1);
      if (fill >= best.fill) continue;
      const double value = value_at(columns_[j], i);
      if (std::abs(value) >= least_pivot(j)) best = {{i, j, value}, fill};
    }
  }

  void eliminate(const Elimination::Pivot& pivot, Elimination& steps) {
    const std::size_t height = columns_[pivot.column].size();
    const std::size_t step = steps.add_step(pivot, height - 1, rows_[pivot.row].size() - 1);
    column_lists_.remove(pivot.column);
    for (const Entry& entry : columns_[pivot.column]) {
      const auto row = rows_[entry.index];
      rows_.erase(entry.index, *std::find(row.begin(), row.end(), pivot.column));
      row_lists_.remove(entry.index);
      if (entry.index == pivot.row) continue;
      multiplier_[entry.index] = entry.value / pivot.value;
      steps.lower.push(step, {entry.index, multiplier_[entry.index]});
    }
    nonzeros_ -= height + rows_[pivot.row].size();
    for (std::size_t at = 0; at < rows_[pivot.row].size(); ++at) {
      const std::size_t j = rows_[pivot.row][at];
      const double value = take(pivot.row, j);
      if (std::abs(value) > negligible) {
        steps.upper.push(step, {j, value});
        if (height > 1) subtract(j, value, steps.lower[step]);
      }
      column_lists_.remove(j);
      column_lists_.insert(j, columns_[j].size());
      steps.work += 2 * columns_[j].size() + 16;
    }
    for (const Entry& entry : steps.lower[step]) {
      multiplier_[entry.index] = 0.0;
      row_lists_.insert(entry.index, rows_[entry.index].size());
    }
  }

  /// Removes row i's entry from column j and returns it.
  double take(std::size_t i, std::size_t j) {
    Entry* entry = columns_[j].data();
    while (entry->index != i) ++entry;
    const double value = entry->value;
    columns_.erase(j, *entry);
    largest_[j] = unknown;
    return value;
  }

  /// Column j -= factor * multipliers: first the entries it has, then the fill.
  void subtract(std::size_t j, double factor, std::span<const Entry> multipliers) {
    const std::size_t visit = ++visit_;
    for (Entry& entry : columns_[j]) {
      entry.value -= factor * multiplier_[entry.index];
      seen_[entry.index] = visit;
    }
    for (const Entry& entry : multipliers) {
      if (seen_[entry.index] != visit) insert(entry.index, j, -factor * entry.value);
    }
  }

  void finish_dense(std::size_t left, Elimination& steps) {
    order_.clear();
    for (std::size_t count = 1; count <= left; ++count) {
      for (std::size_t j = column_lists_.first(count); j != none; j = column_lists_.next(j)) {
        order_.push_back(j);
      }
    }
    dense_.run(columns_, order_, steps);
  }

  static constexpr double unknown = -1.0;

  SingletonStage singletons_;
  DenseStage dense_;
  Matrix columns_;
  Lines<std::size_t> rows_;
  CountLists column_lists_, row_lists_;
  std::vector<double> largest_;     // By column: its largest size, or `unknown`.
  std::vector<double> multiplier_;  // By row: the current column of L.
  std::vector<std::size_t> seen_;   // By row: the last visit whose column had an entry there.
  std::vector<std::size_t> order_;
  std::size_t visit_ = 0;
  std::size_t nonzeros_ = 0;
  double threshold_ = 0.0;
};

}  // namespace cfm::detail::sparse
