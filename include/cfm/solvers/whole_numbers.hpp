#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/lp/check.hpp>
#include <cfm/lp/evaluate.hpp>
#include <cfm/lp/limit_watch.hpp>
#include <cfm/lp/linear_program.hpp>
#include <cfm/lp/solution.hpp>

// What comes before and after any search for whole numbers, ours or another solver's.
namespace cfm::detail {

/// For a solver that has no search of its own.
[[noreturn]] inline void refuse_whole_numbers() {
  refuse(
      "cfm: the program has whole-number columns, which this solver cannot honour by itself; "
      "call cfm::solve(program, solver)");
}

[[nodiscard]] inline std::vector<double> rounded_values(const LinearProgram& program,
                                                        std::vector<double> values) {
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (program.columns()[j].integer) values[j] = std::round(values[j]) + 0.0;
  }
  return values;
}

/// A search's answer with its values exactly whole, where that keeps them feasible, and checked.
[[nodiscard]] inline Solution checked_search_result(const LinearProgram& program, Solution found) {
  if (found.values.size() == program.columns().size() && is_feasible(program, found.values)) {
    std::vector<double> whole = rounded_values(program, found.values);
    if (is_feasible(program, whole)) found.values = std::move(whole);
    complete_solution(program, found);
  } else {
    found.values.clear();
  }
  if (!stopped_early(found.status) && !check(program, found).passed) {
    found.status = Status::imprecise;
  }
  return found;
}

/// Solves a program with whole-number columns. `relax` gives checked answers to programs without
/// them. `search` is only given programs with whole bounds whose relaxation has an optimum.
[[nodiscard]] inline Solution solve_whole_numbers(
    const LinearProgram& program, const std::function<Solution(const LinearProgram&)>& relax,
    const std::function<Solution(const LinearProgram&)>& search) {
  const LinearProgram tight = with_whole_bounds(program);
  const double no_bound = -minimizing_sign(program) * infinity;
  Solution root = relax(relaxation(tight));

  if (root.status == Status::optimal) {
    Solution found = search(tight);
    if (!std::isfinite(found.bound)) found.bound = root.objective;
    return checked_search_result(program, std::move(found));
  }
  if (root.status == Status::unbounded) {
    // With rational data, one whole solution makes the program unbounded too (Meyer, 1974).
    Solution found = search(without_objective(tight));
    found.bound = no_bound;
    if (found.status == Status::optimal) {
      found.status = Status::unbounded;
      found.ray = std::move(root.ray);
    }
    return checked_search_result(program, std::move(found));
  }
  // A ray that leans on rounded bounds proves nothing about the program as given.
  if (!check(program, root).passed) root.ray.clear();
  return {.status = root.status, .ray = std::move(root.ray), .bound = no_bound};
}

}  // namespace cfm::detail
