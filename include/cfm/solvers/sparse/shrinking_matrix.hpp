#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include <cfm/solvers/sparse/storage.hpp>

namespace cfm::detail::sparse {

/// A matrix held by rows and by columns, from which the presolve removes both. The entries that a
/// removal leaves in the crossing lines are swept out when those are next read.
class ShrinkingMatrix {
 public:
  ShrinkingMatrix(const Matrix& columns, std::size_t rows) {
    columns_.lines = columns;
    rows_.lines.transpose(columns, rows);
    columns_.state.resize(columns.size());
    rows_.state.resize(rows);
  }

  [[nodiscard]] bool has_row(std::size_t i) const noexcept { return !rows_.state[i].removed; }
  [[nodiscard]] bool has_column(std::size_t j) const noexcept { return !columns_.state[j].removed; }
  [[nodiscard]] std::span<const Entry> row(std::size_t i) { return read(rows_, i, columns_); }
  [[nodiscard]] std::span<const Entry> column(std::size_t j) { return read(columns_, j, rows_); }
  void remove_row(std::size_t i) noexcept { remove(rows_, i, columns_); }
  void remove_column(std::size_t j) noexcept { remove(columns_, j, rows_); }

  /// Adds to entry (i, j). A sum that all but cancels is removed.
  void add(std::size_t i, std::size_t j, double value) {
    Entry* const in_column = find(columns_.lines[j], i);
    if (in_column == nullptr) {
      columns_.lines.push(j, {i, value});
      rows_.lines.push(i, {j, value});
      return;
    }
    Entry* const in_row = find(rows_.lines[i], j);
    in_row->value = in_column->value += value;
    if (std::abs(in_row->value) > 1e-12 * std::abs(value)) return;
    columns_.lines.erase(j, *in_column);
    rows_.lines.erase(i, *in_row);
  }

  /// The entries searched or swept so far.
  [[nodiscard]] std::size_t work() const noexcept { return work_; }

 private:
  struct State {
    bool removed = false;
    bool littered = false;
  };
  struct Side {
    Matrix lines;
    std::vector<State> state;
  };

  std::span<const Entry> read(Side& side, std::size_t k, const Side& other) {
    if (side.state[k].littered) {
      const auto line = side.lines[k];
      for (std::size_t at = line.size(); at-- > 0;) {
        if (other.state[line[at].index].removed) side.lines.erase(k, line[at]);
      }
      side.state[k].littered = false;
      work_ += line.size();
    }
    return side.lines[k];
  }

  static void remove(Side& side, std::size_t k, Side& other) noexcept {
    side.state[k].removed = true;
    for (const Entry& entry : side.lines[k]) other.state[entry.index].littered = true;
  }

  Entry* find(std::span<Entry> line, std::size_t index) noexcept {
    work_ += line.size();
    for (Entry& entry : line) {
      if (entry.index == index) return &entry;
    }
    return nullptr;
  }

  Side rows_, columns_;
  std::size_t work_ = 0;
};

}  // namespace cfm::detail::sparse
