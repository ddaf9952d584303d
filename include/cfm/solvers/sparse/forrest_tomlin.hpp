#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include <cfm/solvers/sparse/markowitz.hpp>
#include <cfm/solvers/sparse/storage.hpp>
#include <cfm/solvers/sparse/triangular_solve.hpp>

namespace cfm::detail::sparse {

/// The result of a solve, which remembers how full its kind has lately been.
struct Solved : Nonzeros {
  /// The share of nonzeros after the first triangular solve, and after the second.
  double early_density = 0.0;
  double density = 0.0;
};

/// The factors of a basis matrix B, kept up to date as its columns are replaced (Forrest and
/// Tomlin, 1972):   R_k ... R_1 L^-1 B = U D,   with L and U unit triangular and D diagonal.
///
/// Rows and columns are renumbered into slots, in pivot order. An update retires the slot of the
/// column that leaves and appends one for the column that enters, so U stays triangular as it
/// stands; R_k carries the retired row to the new slot, less the multiples of later rows that
/// clear it. Entries that still point at a retired slot do no harm, and are not hunted down.
class BasisFactors {
 public:
  /// A column that depends on the others, and a row whose unit column could stand in for it.
  struct Defect {
    std::size_t position;
    std::size_t row;
  };

  /// Factorises the matrix of the `basic` columns. It is usable only if no defects are returned.
  std::vector<Defect> factorise(const Matrix& columns, std::span<const std::size_t> basic) {
    size_ = basic.size();
    matrix_.clear();
    for (const std::size_t j : basic) matrix_.add_line(columns[j]);
    markowitz_.factorise(matrix_, threshold_, steps_);
    if (steps_.pivots.size() < size_) return defects();
    const std::size_t entries = renumber();
    // In units of one entry of a solve, and with the solutions that are recomputed each time.
    factor_work_ =
        static_cast<double>(steps_.work + 20 * entries + 80 * size_ + 10 * columns.size());
    update_work_ = 0.0;
    return {};
  }

  /// Makes later factorisations favour accuracy over sparsity.
  void be_more_careful() noexcept { threshold_ = (std::min)(0.9, 3.0 * threshold_); }

  /// x = B^-1 b, from rows to positions. Entries of b with one index add up.
  void solve(std::span<const Entry> b, Solved& x) {
    apply_lower(b, x);
    apply_upper(x);
  }

  /// As solve(), for a column that update() may then bring in.
  void solve_entering(std::span<const Entry> column, Solved& x) {
    apply_lower(column, x);
    keep_live_entries(spike_);
    apply_upper(x);
  }

  /// y = B^-T c, from positions to rows.
  void solve_transposed(std::span<const Entry> c, Solved& y) {
    apply_upper_transposed(c, y);
    apply_lower_transposed(y);
  }

  /// A row of B^-1, for a position whose column update() may then replace.
  void solve_leaving(std::size_t position, Solved& y) {
    const Entry unit{position, 1.0};
    apply_upper_transposed({&unit, 1}, y);
    keep_live_entries(row_of_inverse_);
    apply_lower_transposed(y);
  }

  /// Replaces the column at `position`, after solve_entering() and solve_leaving() for this
  /// exchange. `pivot` is the solved entering column's entry at that position.
  void update(std::size_t position, double pivot) {
    const std::size_t old_slot = steps_.column_step[position];
    const std::size_t new_slot = slots_.size();
    const double old_diagonal = 1.0 / slots_[old_slot].inverse;
    const double inverse = 1.0 / (old_diagonal * pivot);

    etas_.add_line(row_of_inverse_.size());
    for (const Entry& entry : row_of_inverse_) {
      if (entry.index == old_slot) continue;
      etas_.push(retired_.size(), {entry.index, -entry.value * old_diagonal});
    }
    retired_.push_back(old_slot);
    slots_[old_slot].inverse = 0.0;
    upper_columns_.clear_line(old_slot);
    flat_upper_.clear_column(old_slot);
    steps_.upper.clear_line(old_slot);

    upper_columns_.add_line(spike_.size());
    for (const Entry& entry : spike_) {
      if (entry.index == old_slot) continue;
      upper_columns_.push(new_slot, {entry.index, entry.value * inverse});
      steps_.upper.push(entry.index, {new_slot, entry.value * inverse});
    }
    steps_.upper.add_line(4);
    steps_.lower.add_line(0);
    steps_.column_step[position] = new_slot;
    slots_.push_back({position, inverse});
    work_.resize(slots_.size());
    eta_entries_ += row_of_inverse_.size() + 4;
    spike_entries_ += spike_.size();
  }

  [[nodiscard]] std::size_t updates() const noexcept { return retired_.size(); }

  /// Whether the updates have cost the solves as much as new factors would, which is when the
  /// mean cost of a pivot is least.
  [[nodiscard]] bool worn() const noexcept {
    return updates() >= most_updates || update_work_ > factor_work_;
  }

 private:
  static constexpr std::size_t most_updates = 1000;
  /// A result expected to have a smaller share of nonzeros is solved for as hyper-sparse.
  static constexpr double sparse_density = 0.2;
  /// Above this share, factors with fewer than `short_line` entries a slot are solved flat.
  static constexpr double full_density = 0.25;
  static constexpr std::size_t short_line = 10;

  struct Slot {
    std::size_t position;
    double inverse;  // Of the diagonal; zero once the slot is retired.
  };

  [[nodiscard]] std::vector<Defect> defects() const {
    std::vector<Defect> result;
    std::size_t row = 0;
    for (std::size_t position = 0; position < size_; ++position) {
      if (steps_.column_step[position] != none) continue;
      while (steps_.row_step[row] != none) ++row;
      result.push_back({position, row++});
    }
    return result;
  }

  /// Turns the record of the elimination into L and U by slots, each by rows and by columns.
  /// Returns their number of entries.
  std::size_t renumber() {
    slots_.clear();
    for (const auto& pivot : steps_.pivots) slots_.push_back({pivot.column, 1.0 / pivot.value});
    std::size_t entries = 0;
    for (std::size_t k = 0; k < size_; ++k) {
      for (Entry& entry : steps_.lower[k]) entry.index = steps_.row_step[entry.index];
      for (Entry& entry : steps_.upper[k]) {
        entry.index = steps_.column_step[entry.index];
        entry.value *= slots_[entry.index].inverse;
      }
      entries += steps_.lower[k].size() + steps_.upper[k].size();
    }
    lower_rows_.transpose(steps_.lower, size_);
    upper_columns_.transpose(steps_.upper, size_);
    flat_lower_.clear();
    flat_upper_.clear();
    short_lines_ = entries < short_line * size_;
    etas_.clear();
    retired_.clear();
    work_.resize(size_);
    eta_entries_ = spike_entries_ = 0;
    return entries;
  }

  void follow(double& density, std::size_t count) const noexcept {
    density += 0.2 * (static_cast<double>(count) / static_cast<double>(size_ + 1) - density);
  }

  void first_solve(const Matrix& lower, Solved& result) {
    follow(result.early_density, work_.forward(lower, result.early_density < sparse_density));
  }

  template <class Emit>
  void second_solve(const Matrix& upper, FlatTriangle& flat, Solved& result, Emit emit) {
    result.reset(size_);
    if (short_lines_ && result.density > full_density) {
      work_.backward(upper, flat, emit);
    } else {
      work_.backward(upper, result.density < sparse_density, emit);
    }
    follow(result.density, result.size());
    update_work_ += (std::min)(1.0, 2.0 * result.density) * static_cast<double>(spike_entries_);
  }

  void apply_lower(std::span<const Entry> b, Solved& x) {
    for (const Entry& entry : b) work_.add(steps_.row_step[entry.index], entry.value);
    first_solve(steps_.lower, x);
    for (std::size_t k = 0; k < retired_.size(); ++k) {
      const double value = work_[retired_[k]] - dot(etas_[k], work_.values());
      work_.clear(retired_[k]);
      if (std::abs(value) > negligible) work_.add(size_ + k, value);
    }
    update_work_ += static_cast<double>(eta_entries_);
  }

  void apply_upper(Solved& x) {
    second_solve(upper_columns_, flat_upper_, x, [&](std::size_t k, double value) {
      const double solved = value * slots_[k].inverse;
      x.push_if(std::abs(solved) > negligible, {slots_[k].position, solved});
    });
  }

  void apply_upper_transposed(std::span<const Entry> c, Solved& y) {
    for (const Entry& entry : c) {
      const std::size_t k = steps_.column_step[entry.index];
      work_.add(k, entry.value * slots_[k].inverse);
    }
    first_solve(steps_.upper, y);
  }

  void apply_lower_transposed(Solved& y) {
    for (std::size_t k = retired_.size(); k-- > 0;) {
      const double value = work_[size_ + k];
      work_.clear(size_ + k);
      work_.clear(retired_[k]);
      if (std::abs(value) <= negligible) continue;
      work_.add(retired_[k], value);
      work_.subtract(value, etas_[k]);
    }
    second_solve(lower_rows_, flat_lower_, y, [&](std::size_t k, double value) {
      y.push_if(std::abs(value) > negligible, {steps_.pivots[k].row, value});
    });
  }

  void keep_live_entries(Nonzeros& kept) {
    kept.reset(size_);
    work_.for_each([&](std::size_t k, double value) {
      kept.push_if(std::abs(value) > negligible && slots_[k].inverse != 0.0, {k, value});
    });
  }

  std::size_t size_ = 0;
  double threshold_ = 0.1;
  Matrix matrix_;
  Markowitz markowitz_;
  Elimination steps_;  // Its lines become the columns of L and the rows of U.
  Matrix lower_rows_, upper_columns_;
  FlatTriangle flat_lower_, flat_upper_;
  bool short_lines_ = false;
  Matrix etas_;                       // The multiples of other rows in each R.
  std::vector<std::size_t> retired_;  // The slot that each update retired.
  std::vector<Slot> slots_;
  SolveVector work_;
  Nonzeros spike_;           // The entering column after L and R.
  Nonzeros row_of_inverse_;  // The leaving row of (U D)^-1.
  std::size_t eta_entries_ = 0, spike_entries_ = 0;
  double factor_work_ = 0.0, update_work_ = 0.0;
};

}  // namespace cfm::detail::sparse
