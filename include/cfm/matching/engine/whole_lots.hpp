#pragma once

#include <algorithm>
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
    Outcome safest = engine.solve(fixed, tail);
    if (!safest.optimal()) return safest;
    // A search that was stopped proves no optimum, so any CTE that the head allows will do. A
    // proposal that comes back is known to the master, but for the margin that rebalancing buys.
    const bool stopped = proposal.status != Status::optimal;
    const bool repeated = !tried.insert(std::move(lots)).second;
    const double room = stopped ? infinity : (repeated ? 100 * accepted_excess : 0.0);
    const double wanted =
        (std::min)(proposal.values[head.risk] + room, head.program.columns()[head.risk].upper);
    if (safest.solution.values[head.risk] <= wanted + accepted_excess / 2) {
      safest.solution.status = proposal.status;
      safest.solution.bound = proposal.bound;
      return safest;
    }
    if (stopped) return {.solution = {.status = proposal.status}};
    if (repeated) return {};
  }
}

}  // namespace cfm::detail
