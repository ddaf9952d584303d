#pragma once

#include <Eigen/SparseCholesky>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/lp/evaluate.hpp>
#include <cfm/lp/linear_program.hpp>

namespace cfm::detail {

/// Approximate minimum degree for a matrix known to be symmetric. Eigen's default would first add
/// the transpose, which is slow to compile and changes nothing.
struct SymmetricOrdering {
  using PermutationType = Eigen::AMDOrdering<int>::PermutationType;

  void operator()(const Eigen::SparseMatrix<double>& matrix, PermutationType& order) const {
    Eigen::AMDOrdering<int>()(matrix.selfadjointView<Eigen::Upper>(), order);
  }
};

/// Solves systems with the matrix [-D A'; A E], where D and E are diagonal and not negative.
///
/// With a little added to D and E it is quasi-definite, and has LDL' factors in any order
/// (Vanderbei, 1995). The order is therefore chosen once, by approximate minimum degree, which
/// leaves dense rows and columns to the end. Iterative refinement takes out what was added.
class AugmentedSystem {
 public:
  /// `rows` are the nonzeros of A, by rising column.
  AugmentedSystem(std::size_t columns, const std::vector<std::vector<Entry>>& rows)
      : columns_(columns) {
    std::size_t nonzeros = columns + rows.size();
    for (const std::vector<Entry>& row : rows) nonzeros += row.size();
    if (nonzeros > static_cast<std::size_t>((std::numeric_limits<int>::max)() / 4)) {
      refuse("cfm::InteriorPoint: the program has ", nonzeros, " rows, columns and nonzeros; ",
             "it must have under 2^29");
    }
    const auto size = static_cast<Eigen::Index>(columns + rows.size());
    upper_.resize(size, size);
    upper_.reserve(static_cast<Eigen::Index>(nonzeros));
    for (Eigen::Index k = 0; k < size; ++k) {
      upper_.startVec(k);
      if (const auto at = static_cast<std::size_t>(k); at >= columns) {
        for (const Entry& entry : rows[at - columns]) {
          upper_.insertBack(static_cast<Eigen::Index>(entry.index), k) = entry.value;
        }
      }
      upper_.insertBack(k, k) = 1.0;
    }
    upper_.finalize();
    factors_.analyzePattern(upper_);
  }

  /// Takes D followed by E. Tells whether factors with the right signs were found.
  bool factor(std::vector<double> diagonal) {
    diagonal_ = std::move(diagonal);
    added_ = (std::max)(least_added, added_ / 10.0);
    return refactor() || strengthen();
  }

  /// The solution for this right-hand side. Factors that prove too unstable are made again.
  [[nodiscard]] std::vector<double> solve(const std::vector<double>& right_side) {
    std::vector<double> x;
    const double size = largest_magnitude(right_side);
    while (!(refine(right_side, x) <= 1e-3 * size) && added_ < 1e-7 && strengthen()) {
    }
    return x;
  }

 private:
  static constexpr double least_added = 1e-11;
  static constexpr double most_added = 1e-2;

  [[nodiscard]] double signed_diagonal(std::size_t k, double added) const noexcept {
    return k < columns_ ? -(diagonal_[k] + added) : diagonal_[k] + added;
  }

  bool refactor() {
    for (std::size_t k = 0; k < diagonal_.size(); ++k) {
      upper_.valuePtr()[upper_.outerIndexPtr()[k + 1] - 1] = signed_diagonal(k, added_);
    }
    factors_.factorize(upper_);
    if (factors_.info() != Eigen::Success) return false;
    pivots_ = factors_.vectorD();
    for (std::size_t k = 0; k < diagonal_.size(); ++k) {
      const double pivot = pivots_[factors_.permutationP().indices().data()[k]];
      if (!(pivot * signed_diagonal(k, added_) > 0.0)) return false;
    }
    return true;
  }

  bool strengthen() {
    while (added_ < most_added) {
      added_ *= 10.0;
      if (refactor()) return true;
    }
    return false;
  }

  /// Solves, and corrects x while that pays. Returns the largest residual.
  double refine(const std::vector<double>& right_side, std::vector<double>& x) const {
    x.assign(right_side.size(), 0.0);
    if (factors_.info() != Eigen::Success) return infinity;
    const double enough = 1e-14 * largest_magnitude(right_side);
    std::vector<double> left = right_side;
    double error = infinity;
    for (int round = 0; round < 8 && error > enough; ++round) {
      std::vector<double> better = back_substitute(left);
      for (std::size_t k = 0; k < x.size(); ++k) better[k] += x[k];
      left = residual(right_side, better);
      const double previous = std::exchange(error, largest_magnitude(left));
      if (error >= previous) return previous;
      x = std::move(better);
      if (error > 0.5 * previous) break;
    }
    return error;
  }

  /// Solves P'LDL'P x = b. Written out, since Eigen's solve() is slow to compile.
  [[nodiscard]] std::vector<double> back_substitute(std::vector<double> b) const {
    const auto triangle = factors_.matrixL();
    const Eigen::SparseMatrix<double>& lower = triangle.nestedExpression();
    const int* const starts = lower.outerIndexPtr();
    const int* const rows = lower.innerIndexPtr();
    const double* const values = lower.valuePtr();
    const int* const places = factors_.permutationP().indices().data();

    std::vector<double> permuted(b.size());
    double* const y = permuted.data();
    for (std::size_t k = 0; k < b.size(); ++k) y[places[k]] = b[k];
    for (std::size_t j = 0; j < b.size(); ++j) {
      const double known = y[j];
      if (known == 0.0) continue;
      for (int at = starts[j]; at < starts[j + 1]; ++at) y[rows[at]] -= known * values[at];
    }
    for (std::size_t j = b.size(); j-- > 0;) {
      double sum = (1.0 / pivots_.data()[j]) * y[j];
      for (int at = starts[j]; at < starts[j + 1]; ++at) sum -= values[at] * y[rows[at]];
      y[j] = sum;
    }
    for (std::size_t k = 0; k < b.size(); ++k) b[k] = y[places[k]];
    return b;
  }

  [[nodiscard]] std::vector<double> residual(std::vector<double> b,
                                             std::span<const double> x) const {
    for (std::size_t k = 0; k < b.size(); ++k) {
      b[k] -= signed_diagonal(k, 0.0) * x[k];
      const int diagonal_at = upper_.outerIndexPtr()[k + 1] - 1;
      for (int at = upper_.outerIndexPtr()[k]; at < diagonal_at; ++at) {
        const auto j = static_cast<std::size_t>(upper_.innerIndexPtr()[at]);
        b[k] -= upper_.valuePtr()[at] * x[j];
        b[j] -= upper_.valuePtr()[at] * x[k];
      }
    }
    return b;
  }

  std::size_t columns_;
  Eigen::SparseMatrix<double> upper_;
  Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>, Eigen::Upper, SymmetricOrdering> factors_;
  Eigen::VectorXd pivots_;
  std::vector<double> diagonal_;
  double added_ = least_added;
};

}  // namespace cfm::detail
