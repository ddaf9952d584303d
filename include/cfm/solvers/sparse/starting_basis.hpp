#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <cfm/lp/solution.hpp>
#include <cfm/solvers/sparse/pivot_budget.hpp>
#include <cfm/solvers/sparse/tableau.hpp>

// The basis that a solve starts from, and the one that it reports.
namespace cfm::detail::sparse {

[[nodiscard]] inline Basis current_basis(const Tableau& tableau) {
  const ScaledProgram& program = tableau.program;
  const auto statuses = [&](const std::vector<std::size_t>& variables) {
    std::vector<BasisStatus> result;
    result.reserve(variables.size());
    for (const std::size_t j : variables) {
      result.push_back(possible_status(tableau.status[j], program.lower[j], program.upper[j]));
    }
    return result;
  };
  return {statuses(program.column_variable), statuses(program.row_variable)};
}

/// Takes a status for each variable, as many of them basic as there are rows. Variables that stay
/// basic keep their positions and weights, and if all do, the factors are kept as well.
inline void adopt_statuses(Tableau& tableau, std::vector<BasisStatus> wanted) {
  const ScaledProgram& program = tableau.program;
  std::size_t position = 0;
  for (std::size_t j = 0; j < wanted.size(); ++j) {
    if (wanted[j] != BasisStatus::basic || tableau.is_basic(j)) continue;
    while (wanted[tableau.basic[position]] == BasisStatus::basic) ++position;
    const std::size_t leaving = std::exchange(tableau.basic[position], j);
    tableau.pricer.make_basic(j, program.columns[j]);
    tableau.pricer.make_nonbasic(leaving, program.columns[leaving]);
    tableau.weights.forget(position);
    tableau.factorised = false;
  }
  tableau.status = std::move(wanted);
}

/// Takes a basis of the program's size. The last of any surplus basic columns are left out, and a
/// lack is made up with logicals; if the result is singular, factorising will repair it.
inline void adopt_basis(Tableau& tableau, const Basis& basis) {
  const ScaledProgram& program = tableau.program;
  std::vector<BasisStatus> wanted(tableau.variables());
  std::size_t count = 0;
  const auto take = [&](const std::vector<BasisStatus>& from, const std::vector<std::size_t>& to) {
    for (std::size_t k = 0; k < from.size(); ++k) {
      const bool surplus = from[k] == BasisStatus::basic && ++count > tableau.rows();
      wanted[to[k]] = surplus ? BasisStatus::at_lower : from[k];
    }
  };
  take(basis.rows, program.row_variable);
  take(basis.columns, program.column_variable);
  for (std::size_t i = 0; count < tableau.rows(); ++i) {
    BasisStatus& status = wanted[program.row_variable[i]];
    if (std::exchange(status, BasisStatus::basic) != BasisStatus::basic) ++count;
  }

  adopt_statuses(tableau, std::move(wanted));
}

/// The entry of the pivot column whose variable should make way for a free one: a large entry,
/// and for preference that of a fixed variable, which would have to leave anyway.
[[nodiscard]] inline Entry pivot_for_free_variable(const Tableau& tableau) {
  Entry best{none, 0.0};
  double best_merit = 0.0;
  for (const Entry& entry : tableau.pivot_column) {
    const std::size_t j = tableau.basic[entry.index];
    if (tableau.is_free(j) || std::abs(entry.value) < 1e-5) continue;
    const double merit = std::abs(entry.value) * (tableau.lower[j] == tableau.upper[j] ? 100 : 1);
    if (merit > best_merit) {
      best = entry;
      best_merit = merit;
    }
  }
  return best;
}

/// Replaces logicals of equations, which would all have to leave, by columns that keep the basis
/// triangular (after Bixby, 1992). The columns cost nothing, so the duals stay zero.
inline void crash(Tableau& tableau) {
  constexpr std::size_t longest_column = 10;
  const ScaledProgram& program = tableau.program;
  std::vector<BasisStatus> wanted = tableau.status;
  std::vector<bool> open(tableau.rows());
  for (std::size_t i = 0; i < open.size(); ++i) {
    open[i] = program.lower[program.row_variable[i]] == program.upper[program.row_variable[i]];
  }
  for (std::size_t length = 1; length <= longest_column; ++length) {
    for (const std::size_t j : program.column_variable) {
      const auto column = program.columns[j];
      if (column.size() != length || program.cost[j] != 0.0) continue;
      if (program.lower[j] == program.upper[j]) continue;
      Entry best{none, 0.1};
      for (const auto& [i, a] : column) {
        if (open[i] && std::abs(a) > best.value) best = {i, std::abs(a)};
      }
      if (best.index == none) continue;
      wanted[j] = BasisStatus::basic;
      wanted[program.row_variable[best.index]] = BasisStatus::at_lower;
      for (const Entry& entry : column) open[entry.index] = false;
    }
  }
  adopt_statuses(tableau, std::move(wanted));
}

/// Pivots free variables into the basis, where no ratio test will ever pick them to leave.
inline void enter_free_variables(Tableau& tableau, PivotBudget& budget) {
  if (!tableau.has_nonbasic_free) return;
  for (std::size_t j = 0; j < tableau.variables(); ++j) {
    if (tableau.status[j] != BasisStatus::at_zero) continue;
    if (tableau.factors.worn()) tableau.refresh();
    tableau.compute_pivot_column(j);
    const auto [position, alpha] = pivot_for_free_variable(tableau);
    if (position == none) continue;
    if (!budget.allows_pivot()) return;
    tableau.compute_inverse_row(position);
    tableau.compute_pivot_row();
    if (!tableau.agree(value_at(tableau.pivot_row, j), alpha)) continue;
    tableau.update_weights(position, alpha);
    tableau.exchange(position, j, alpha, false);
    budget.count_pivot();
  }
  tableau.place_all();
}

}  // namespace cfm::detail::sparse
