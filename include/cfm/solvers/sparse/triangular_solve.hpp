#pragma once

#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <cfm/solvers/sparse/storage.hpp>

namespace cfm::detail::sparse {

/// A unit upper triangular matrix as one list of entries. When its columns are short and the
/// result is full, a loop with no branches beats one that skips zeros.
class FlatTriangle {
 public:
  void clear() noexcept {
    terms_.clear();
    ends_.clear();
  }

  /// Follows the emptying of column k.
  void clear_column(std::size_t k) noexcept {
    if (k >= ends_.size()) return;
    for (std::size_t at = k == 0 ? 0 : ends_[k - 1]; at < ends_[k]; ++at) terms_[at].value = 0.0;
  }

  /// Solves in place, after taking in any columns that `upper` has gained.
  void solve(const Matrix& upper, std::vector<double>& x) {
    for (std::size_t k = ends_.size(); k < upper.size(); ++k) {
      for (const auto& [i, value] : upper[k]) {
        terms_.push_back({static_cast<std::uint32_t>(i), static_cast<std::uint32_t>(k), value});
      }
      ends_.push_back(terms_.size());
    }
    for (auto term = terms_.rbegin(); term != terms_.rend(); ++term) {
      x[term->row] -= term->value * x[term->column];
    }
  }

 private:
  struct Term {
    std::uint32_t row;
    std::uint32_t column;
    double value;
  };
  std::vector<Term> terms_;
  std::vector<std::size_t> ends_;
};

/// A vector being solved against unit triangular matrices, given by columns without the diagonal.
///
/// Most simplex solves are hyper-sparse: even the result is nearly all zeros (Hall and McKinnon,
/// 2005). So one bit marks each place that may be nonzero, and a sparse sweep jumps from mark to
/// mark, 64 places at a time. The places are in pivot order, so the marks give the order of work
/// with no search of a graph. A dense sweep looks at every place and saves the marking.
class SolveVector {
 public:
  /// Makes room for `size` places. All are zero, as they are after backward().
  void resize(std::size_t size) {
    values_.resize(size);
    marks_.resize((size + word - 1) / word);
  }

  [[nodiscard]] double operator[](std::size_t k) const noexcept { return values_[k]; }
  [[nodiscard]] const std::vector<double>& values() const noexcept { return values_; }

  void add(std::size_t k, double value) noexcept {
    values_[k] += value;
    mark(k);
  }
  void clear(std::size_t k) noexcept { values_[k] = 0.0; }

  void subtract(double factor, std::span<const Entry> entries) noexcept {
    for (const Entry& entry : entries) add(entry.index, -factor * entry.value);
  }

  /// Calls visit(place, value) for every marked place.
  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t w = 0; w < marks_.size(); ++w) {
      for (Word bits = marks_[w]; bits != 0; bits &= bits - 1) {
        const std::size_t k = w * word + lowest(bits);
        visit(k, values_[k]);
      }
    }
  }

  /// Solves with a lower triangular matrix in place, and counts the nonzeros of the result.
  std::size_t forward(const Matrix& lower, bool sparse) noexcept {
    std::size_t count = 0;
    if (!sparse) {
      for (std::size_t k = 0; k < lower.size(); ++k) {
        if (values_[k] == 0.0) continue;
        mark(k);
        if (std::abs(values_[k]) <= negligible) continue;
        add_multiple(values_, -values_[k], lower[k]);
        ++count;
      }
      return count;
    }
    for (std::size_t w = 0; w < marks_.size(); ++w) {
      for (Word bits = marks_[w]; bits != 0;) {
        const std::size_t bit = lowest(bits);
        const std::size_t k = w * word + bit;
        if (std::abs(values_[k]) > negligible) {
          subtract(values_[k], lower[k]);
          ++count;
        }
        bits = marks_[w] & (~Word{1} << bit);
      }
    }
    return count;
  }

  /// Solves with an upper triangular matrix and leaves this vector zero. Each nonzero of the
  /// result, and perhaps some zeros, go to emit(place, value).
  template <class Emit>
  void backward(const Matrix& upper, bool sparse, Emit emit) {
    if (!sparse) {
      for (std::size_t k = upper.size(); k-- > 0;) {
        const double value = std::exchange(values_[k], 0.0);
        if (std::abs(value) <= negligible) continue;
        add_multiple(values_, -value, upper[k]);
        emit(k, value);
      }
      marks_.assign(marks_.size(), 0);
      return;
    }
    for (std::size_t w = marks_.size(); w-- > 0;) {
      while (marks_[w] != 0) {
        const std::size_t bit = highest(marks_[w]);
        const std::size_t k = w * word + bit;
        const double value = std::exchange(values_[k], 0.0);
        marks_[w] ^= Word{1} << bit;
        if (std::abs(value) <= negligible) continue;
        subtract(value, upper[k]);
        emit(k, value);
      }
    }
  }

  /// The same, through the flat copy of the matrix.
  template <class Emit>
  void backward(const Matrix& upper, FlatTriangle& flat, Emit emit) {
    flat.solve(upper, values_);
    for (std::size_t k = upper.size(); k-- > 0;) emit(k, std::exchange(values_[k], 0.0));
    marks_.assign(marks_.size(), 0);
  }

 private:
  using Word = std::uint64_t;
  static constexpr std::size_t word = 64;

  static std::size_t lowest(Word bits) noexcept {
    return static_cast<std::size_t>(std::countr_zero(bits));
  }
  static std::size_t highest(Word bits) noexcept {
    return word - 1 - static_cast<std::size_t>(std::countl_zero(bits));
  }
  void mark(std::size_t k) noexcept { marks_[k / word] |= Word{1} << (k % word); }

  std::vector<double> values_;
  std::vector<Word> marks_;
};

}  // namespace cfm::detail::sparse
