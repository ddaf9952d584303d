#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace cfm {

/// How a solve ended.
enum class Status {
  /// The best solution was found.
  optimal,
  /// No values meet all the bounds and constraints.
  infeasible,
  /// The objective improves without end.
  unbounded,
  /// The solver ended, but no verdict passed its check on the original problem.
  imprecise,
  /// Limits::max_iterations was reached.
  iteration_limit,
  /// Limits::max_seconds was reached.
  time_limit,
  /// The search for whole numbers reached its limit on nodes.
  node_limit,
  /// Limits::progress returned false.
  cancelled
};

/// The status as it is spelled in code and in JSON.
[[nodiscard]] constexpr std::string_view to_string(Status status) noexcept {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::infeasible:
      return "infeasible";
    case Status::unbounded:
      return "unbounded";
    case Status::iteration_limit:
      return "iteration_limit";
    case Status::time_limit:
      return "time_limit";
    case Status::node_limit:
      return "node_limit";
    case Status::cancelled:
      return "cancelled";
    case Status::imprecise:
      break;
  }
  return "imprecise";
}

/// Where a column, or a row's activity, stands in a simplex basis.
enum class BasisStatus : std::uint8_t {
  /// In the basis.
  basic,
  /// Held at its lower bound.
  at_lower,
  /// Held at its upper bound.
  at_upper,
  /// Without bounds, and held at zero.
  at_zero
};

/// A simplex basis: as many entries are basic as there are rows.
struct Basis {
  /// One for each column.
  std::vector<BasisStatus> columns{};
  /// One for each row.
  std::vector<BasisStatus> rows{};
};

/// A solver's answer. Vectors that the status gives no meaning are empty.
struct Solution {
  /// How the solve ended, which says what the other fields mean.
  Status status = Status::imprecise;
  /// offset + cost'values.
  double objective = 0.0;
  /// One for each column. At a limit, a whole-number solve leaves its best solution here.
  std::vector<double> values{};
  /// One for each row: the objective's change per unit rise of the bound that the row is at.
  /// When minimising, a dual is positive at a lower bound and negative at an upper one.
  std::vector<double> duals{};
  /// One for each column: cost - A'duals.
  std::vector<double> reduced_costs{};
  /// With `infeasible`, Farkas multipliers y, one for each row, positive where the row's lower
  /// bound is used and negative where its upper is: within the column bounds y'A x stays below
  /// the sum of y times those bounds. Empty when bounds cross or whole numbers are the cause.
  /// With `unbounded`, a direction for the columns along which `values` improves without end.
  std::vector<double> ray{};
  /// With whole-number columns, the objective that no solution can beat.
  double bound = 0.0;
  /// Pivots, or interior-point steps, in this solve.
  std::int64_t iterations = 0;
  /// Branch-and-bound nodes in this solve.
  std::int64_t nodes = 0;
};

}  // namespace cfm
