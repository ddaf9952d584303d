#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <cfm/solvers/sparse/forrest_tomlin.hpp>
#include <cfm/solvers/sparse/scramble.hpp>
#include <cfm/solvers/sparse/storage.hpp>
#include <cfm/solvers/sparse/tableau.hpp>

namespace cfm::detail::sparse {

/// Primal steepest-edge weights, estimated by random projection (Achlioptas, 2003).
///
/// Exact weights would take a solve for each variable. But if costs are drawn as 1 or -1, the mean
/// square of a variable's reduced cost is the squared length of its edge. So this keeps the reduced
/// costs of a few such objectives. They follow a pivot as the real ones do, with no further solve,
/// and unlike Devex weights they do not drift.
class EdgeSketch {
 public:
  /// Until compute() is called, all weights are 1.
  explicit EdgeSketch(std::size_t variables) : weight_(variables, 1.0F) {}

  [[nodiscard]] double operator[](std::size_t j) const noexcept { return weight_[j]; }

  void compute(Tableau& tableau) {
    std::vector<Sample> duals(tableau.rows());
    std::vector<Entry> costs(tableau.rows());
    Solved solved;
    solved.density = solved.early_density = 1.0;
    for (std::size_t k = 0; k < width; ++k) {
      for (std::size_t p = 0; p < costs.size(); ++p)
        costs[p] = {p, random_sign(tableau.basic[p], k)};
      tableau.factors.solve_transposed(costs, solved);
      for (const auto& [i, value] : solved) duals[i][k] = narrow(value);
    }
    samples_.resize(weight_.size());
    for (std::size_t j = 0; j < samples_.size(); ++j) {
      if (tableau.is_basic(j)) continue;
      for (std::size_t k = 0; k < width; ++k) samples_[j][k] = narrow(random_sign(j, k));
      for (const auto& [i, a] : tableau.program.columns[j]) subtract(j, a, duals[i]);
    }
  }

  /// Follows an exchange, before the tableau does.
  void update(const Tableau& tableau, std::size_t position, std::size_t entering, double pivot) {
    if (samples_.empty()) return;
    Sample step{};
    for (std::size_t k = 0; k < width; ++k) step[k] = narrow(samples_[entering][k] / pivot);
    for (const auto& [j, alpha] : tableau.pivot_row) subtract(j, alpha, step);
    samples_[tableau.basic[position]] = {};
    subtract(tableau.basic[position], 1.0, step);
  }

 private:
  static constexpr std::size_t width = 8;
  /// Single precision is ample for an estimate, and halves the work.
  using Sample = std::array<float, width>;

  static float narrow(double value) noexcept { return static_cast<float>(value); }

  void subtract(std::size_t j, double factor, const Sample& other) noexcept {
    Sample sample = samples_[j];
    for (std::size_t k = 0; k < width; ++k) sample[k] -= narrow(factor) * other[k];
    samples_[j] = sample;
    std::array<float, width / 2> squares{};
    for (std::size_t k = 0; k < width / 2; ++k) {
      squares[k] = sample[k] * sample[k] + sample[k + width / 2] * sample[k + width / 2];
    }
    weight_[j] = (std::max)(1.0F, ((squares[0] + squares[2]) + (squares[1] + squares[3])) / width);
  }

  std::vector<Sample> samples_;
  std::vector<float> weight_;
};

}  // namespace cfm::detail::sparse
