#pragma once

#include <cmath>
#include <cstddef>
#include <set>
#include <utility>
#include <vector>

#include <cfm/matching/engine/engine.hpp>
#include <cfm/solvers/solve.hpp>

namespace cfm::detail {

/// Solves a head with whole lots, after the engine has solved it without them.
///
/// Branch and bound on the master, a relaxation, proposes today's purchases. The engine then finds
/// the least CTE that they allow. Either that is good enough, or the rows it added on the way rule
/// the proposal out. The result has the proposal's status and bound, or no values if there is none.
[[nodiscard]] inline Outcome solve_in_lots(Engine& engine, MasterSolver& solver, const Head& head,
                                           double tail, double relative_gap) {
  engine.groups().keep_everything();
  for (std::set<std::vector<double>> tried;;) {
    const LinearProgram master = engine.groups().master_in_lots({head, tail});
    SolveOptions options{.limits = solver.remaining(), .relative_gap = relative_gap};
    options.limits.max_seconds *= 0.8;  // The rest is for trying the proposal.
    const Stopwatch clock;
    Solution proposal = solver.counted(solve_checked(solver.solver(), master, options), clock);
    const bool usable = proposal.status == Status::optimal || stopped_early(proposal.status);
    if (!usable || proposal.values.empty()) return {.solution = {.status = proposal.status}};

    Head fixed = head.relaxed();
    fixed.minimise_risk();
    std::vector<double> lots;
    for (const HoldingColumn& bond : head.holdings.bonds) {
      const double value = bond.bought(proposal.values) / bond.units;
      fixed.program.set_column_bounds(bond.column, value, value);
      lots.push_back(value);
    }
    if (!tried.insert(std::move(lots)).second) return {};
    Outcome safest = engine.solve(fixed, tail);
    if (!safest.optimal()) return safest;
    if (safest.solution.values[head.risk] <= proposal.values[head.risk] + accepted_excess / 2) {
      safest.solution.status = proposal.status;
      safest.solution.bound = proposal.bound;
      return safest;
    }
    if (proposal.status != Status::optimal) return {.solution = {.status = proposal.status}};
  }
}

}  // namespace cfm::detail
