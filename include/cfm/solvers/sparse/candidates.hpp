#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <cfm/solvers/sparse/storage.hpp>

namespace cfm::detail::sparse {

/// The rows or variables that may be infeasible. A pivot adds those that it spoils, and pricing
/// drops those that it finds feasible, so neither looks at the rest (Hall and McKinnon, 2005).
class Candidates {
 public:
  /// Lists every index below `size`.
  void reset(std::size_t size) {
    listed_.assign(size, 1);
    list_.reset(size);
    for (std::size_t k = 0; k < size; ++k) list_.push(k);
  }

  void add_if(bool infeasible, std::size_t k) noexcept {
    const std::uint16_t was = listed_[k];
    const std::uint16_t wanted = infeasible;
    list_.push_if(wanted > was, k);
    listed_[k] = was | wanted;
  }

  /// The index with the greatest infeasibility^2 / weight among those whose infeasibility exceeds
  /// the tolerance, or `none`.
  template <class Infeasibility, class Weights>
  std::size_t best(Infeasibility infeasibility, const Weights& weights, double tolerance) {
    std::size_t chosen = none;
    std::size_t kept = 0;
    double merit = 0.0;
    for (const std::size_t k : list_) {
      const double amount = infeasibility(k);
      const std::uint16_t keep = amount > tolerance;
      list_[kept] = k;
      kept += keep;
      listed_[k] = keep;
      if (amount * std::abs(amount) > merit * weights[k] && keep) {
        merit = amount * amount / weights[k];
        chosen = k;
      }
    }
    list_.truncate(kept);
    return chosen;
  }

 private:
  Buffer<std::size_t> list_;
  std::vector<std::uint16_t> listed_;  // Not bytes, which the compiler must assume alias anything.
};

}  // namespace cfm::detail::sparse
