#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

namespace cfm::detail {

/// A column pushed from a fractional value to the whole number above or below.
struct Branch {
  std::size_t column = 0;
  double value = 0.0;
  bool up = false;

  [[nodiscard]] double target() const noexcept { return up ? std::ceil(value) : std::floor(value); }
  [[nodiscard]] double distance() const noexcept { return std::abs(target() - value); }
  [[nodiscard]] Branch opposite() const noexcept { return {column, value, !up}; }
};

/// The mean rise in the objective per unit that a column has been pushed, in each direction
/// (Benichou et al., 1971).
class PseudoCosts {
 public:
  explicit PseudoCosts(std::size_t columns) : by_column_(columns) {}

  void record(const Branch& branch, double rise) {
    const double rate = (std::max)(0.0, rise) / branch.distance();
    for (Mean* mean : {&by_column_[branch.column][branch.up ? 1 : 0], &overall_}) {
      mean->count += 1.0;
      mean->value += (rate - mean->value) / mean->count;
    }
  }

  /// The expected rise. A column without history is taken to be like the others.
  [[nodiscard]] double estimate(const Branch& branch) const noexcept {
    const Mean& mean = by_column_[branch.column][branch.up ? 1 : 0];
    return branch.distance() * (mean.count > 0.0 ? mean : overall_).value;
  }

  /// Whether both directions have been seen often enough to trust.
  [[nodiscard]] bool reliable(std::size_t column) const noexcept {
    return (std::min)(by_column_[column][0].count, by_column_[column][1].count) >= 2.0;
  }

  /// The worth of branching on a column with these rises: their product (Achterberg, 2007).
  [[nodiscard]] double score(double down, double up) const noexcept {
    const double least = 1e-6 * overall_.value + 1e-12;
    return (std::max)(down, least) * (std::max)(up, least);
  }

 private:
  struct Mean {
    double value = 0.0;
    double count = 0.0;
  };

  std::vector<std::array<Mean, 2>> by_column_;
  Mean overall_;
};

}  // namespace cfm::detail
