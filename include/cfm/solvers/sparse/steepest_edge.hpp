#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <cfm/solvers/sparse/forrest_tomlin.hpp>
#include <cfm/solvers/sparse/storage.hpp>

namespace cfm::detail::sparse {

/// Dual steepest-edge weights: for each basis position, the squared norm of its row of B^-1
/// (Forrest and Goldfarb, 1992). Adding a row or a column changes none of the old weights.
class EdgeWeights {
 public:
  [[nodiscard]] double operator[](std::size_t position) const noexcept { return weight_[position]; }
  void set(std::size_t position, double weight) noexcept { weight_[position] = weight; }

  /// Starts again, from the weights of a basis of logical variables.
  void reset(std::size_t size) {
    weight_.assign(size, 1.0);
    unknown_.clear();
  }

  /// Appends a position whose weight complete() will compute.
  void add_position() {
    forget(weight_.size());
    weight_.push_back(1.0);
  }
  void forget(std::size_t position) { unknown_.push_back(position); }

  /// Computes the weights that are not known, at one solve each. If they are many, all start
  /// again from 1, and pricing puts right each one that it picks.
  void complete(BasisFactors& factors) {
    if (unknown_.size() > most_computed) reset(weight_.size());
    for (const std::size_t position : unknown_) {
      const Entry unit{position, 1.0};
      factors.solve_transposed({&unit, 1}, row_);
      weight_[position] = squared_norm(row_);
    }
    unknown_.clear();
  }

  /// Follows an exchange at position p, before the factors do. With rho the row p of B^-1, alpha
  /// the solved entering column, tau = B^-1 rho and r_i = alpha_i / alpha_p:
  ///   w_i becomes w_i - 2 r_i tau_i + r_i^2 w_p,   and w_p becomes w_p / alpha_p^2.
  void update(BasisFactors& factors, std::size_t p, const Nonzeros& rho, const Nonzeros& alpha,
              double pivot) {
    factors.solve(rho, tau_);
    dense_tau_.resize(weight_.size());
    for (const Entry& entry : tau_) dense_tau_[entry.index] = entry.value;
    const double new_weight = squared_norm(rho) / (pivot * pivot);
    const double cross = -2.0 / pivot;
    for (const auto& [i, value] : alpha) {
      const double change = value * (new_weight * value + cross * dense_tau_[i]);
      weight_[i] = (std::max)(least_weight, weight_[i] + change);
    }
    weight_[p] = (std::max)(least_weight, new_weight);
    for (const Entry& entry : tau_) dense_tau_[entry.index] = 0.0;
  }

 private:
  /// Cancellation in the update can leave a weight near zero, or below it.
  static constexpr double least_weight = 1e-4;
  static constexpr std::size_t most_computed = 100;

  std::vector<double> weight_, dense_tau_;
  std::vector<std::size_t> unknown_;
  Solved tau_, row_;
};

}  // namespace cfm::detail::sparse
