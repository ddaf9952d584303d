#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include <cfm/core/limits.hpp>
#include <cfm/lp/limit_watch.hpp>
#include <cfm/lp/solution.hpp>

namespace cfm::detail::sparse {

/// Counts pivots against the caller's limits, and ends a solve that is going nowhere.
class PivotBudget {
 public:
  /// `size` is the program's rows plus columns.
  PivotBudget(const Limits& limits, std::size_t size)
      : watch_(limits), most_pivots_(limits.max_iterations), most_tries_(20'000 + 200 * size) {}

  /// Whether another pivot may be tried. The clock and the callback are consulted now and then.
  [[nodiscard]] bool allows_pivot() {
    if (stop_) return false;
    if (tries_ % 32 == 0 || pivots() >= most_pivots_) stop_ = watch_.reached("simplex");
    if (++tries_ > most_tries_) stop_ = Status::imprecise;
    return !stop_;
  }

  void count_pivot() noexcept { watch_.count(1); }
  [[nodiscard]] std::int64_t pivots() const noexcept { return watch_.iterations(); }
  /// Why a pivot was refused, if one was.
  [[nodiscard]] std::optional<Status> stop() const noexcept { return stop_; }

 private:
  LimitWatch watch_;
  std::int64_t most_pivots_;
  std::size_t most_tries_;
  std::size_t tries_ = 0;
  std::optional<Status> stop_;
};

/// The absolute tolerances of a run, in the scaled program.
struct WorkingTolerances {
  /// How far a basic variable may lie outside its bounds.
  double primal;
  /// How far a reduced cost may have the wrong sign.
  double dual;
  /// The least entry that can be a pivot when the factors are fresh.
  double pivot = 1e-9;
};

}  // namespace cfm::detail::sparse
