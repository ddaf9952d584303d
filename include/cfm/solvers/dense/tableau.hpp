#pragma once

#include <Eigen/Core>

#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include <cfm/lp/solution.hpp>
#include <cfm/solvers/rescaled.hpp>

namespace cfm::detail {

/// The basic variables in terms of the others: basic(i) = sum over j of T(i, j) * nonbasic(j).
/// With the rows basic, T is the program's matrix.
class Tableau {
 public:
  /// Makes the variables marked basic so, by Gauss-Jordan elimination with partial pivoting.
  /// A column that depends on those before it stays out, and a row stays in for it.
  void rebuild(const Rescaled& program, std::span<const BasisStatus> wanted) {
    matrix_.setZero(index(program.rows), index(program.columns));
    for (std::size_t i = 0; i < program.rows; ++i) {
      for (const Entry& entry : program.entries[i]) {
        matrix_(index(i), index(entry.index)) = entry.value;
      }
    }
    nonbasic_.resize(program.columns);
    basic_.resize(program.rows);
    std::iota(nonbasic_.begin(), nonbasic_.end(), std::size_t{0});
    std::iota(basic_.begin(), basic_.end(), program.columns);

    for (std::size_t j = 0; j < program.columns; ++j) {
      if (wanted[j] != BasisStatus::basic) continue;
      std::size_t best = program.rows;
      double largest = 1e-11;
      for (std::size_t i = 0; i < program.rows; ++i) {
        if (wanted[basic_[i]] == BasisStatus::basic || std::abs(column(j)[i]) <= largest) continue;
        largest = std::abs(column(j)[i]);
        best = i;
      }
      if (best < program.rows) exchange(best, j);
    }
  }

  /// Swaps basic(i) and nonbasic(j): a Jordan exchange.
  void exchange(std::size_t i, std::size_t j) {
    const Eigen::Index row = index(i);
    const Eigen::Index entering = index(j);
    const double pivot = matrix_(row, entering);
    for (Eigen::Index other = 0; other < matrix_.cols(); ++other) {
      const double factor = matrix_(row, other) / pivot;
      if (other == entering || factor == 0.0) continue;
      matrix_.col(other) -= factor * matrix_.col(entering);
      matrix_(row, other) = -factor;
    }
    matrix_.col(entering) /= pivot;
    matrix_(row, entering) = 1.0 / pivot;
    std::swap(basic_[i], nonbasic_[j]);
  }

  [[nodiscard]] std::span<const double> column(std::size_t j) const noexcept {
    return {&matrix_.coeffRef(0, index(j)), basic_.size()};
  }
  [[nodiscard]] const std::vector<std::size_t>& basic() const noexcept { return basic_; }
  [[nodiscard]] const std::vector<std::size_t>& nonbasic() const noexcept { return nonbasic_; }

 private:
  static Eigen::Index index(std::size_t k) noexcept { return static_cast<Eigen::Index>(k); }

  Eigen::MatrixXd matrix_;
  std::vector<std::size_t> basic_;
  std::vector<std::size_t> nonbasic_;
};

}  // namespace cfm::detail
