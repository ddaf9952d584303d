#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include <cfm/matching/engine/grouped_problem.hpp>
#include <cfm/matching/engine/pass.hpp>
#include <cfm/matching/engine/schedule.hpp>

namespace cfm::detail {

/// Solves one task on the scenarios themselves, by refining a relaxation until it is exact:
///
/// 1. Solve the grouped problem.
/// 2. Try its purchases on the scenarios, and split the groups whose means hid part of the CTE.
/// 3. Price the bonds that the master leaves out.
///
/// Groups and missing pieces only relax the problem, and pricing shows that the bonds left out do
/// not help, so purchases that pass step 2 are optimal. Groups only split, and few rounds without a
/// split drop rows or columns, so the loop ends.
class Refinement {
 public:
  /// A `tolerance` above aimed_excess asks for a rough plan only.
  Refinement(GroupedProblem& groups, Pass& pass, MasterSolver& solver, const Task& task,
             double tolerance)
      : groups_(groups),
        partition_(groups.partition()),
        pass_(pass),
        solver_(solver),
        task_(task),
        tolerance_(tolerance),
        hedges_(partition_.model().fields().resale),
        is_small_(partition_.sample().total_size() <= 3000),
        slack_(is_small_ && !hedges_ ? (std::max)(aimed_excess, tolerance / 10) : rough_slack),
        schedule_(partition_) {}

  [[nodiscard]] Outcome run() && {
    if (std::optional<Outcome> outcome = scout()) return std::move(*outcome);
    for (int spare_drops = 8;;) {
      Outcome outcome = groups_.solve(task_, slack_);
      if (!outcome.optimal()) {
        if (task_.margin == 0.0 || stopped_early(outcome.solution.status)) return outcome;
        task_.margin = 0.0;
        may_buy_margin_ = false;
        continue;
      }
      if (const auto stop = solver_.interrupted()) return {.solution = {.status = *stop}};

      const std::size_t before = partition_.size();
      const bool passed = hedges_ ? try_hedge(outcome) : try_purchases(outcome);
      const std::size_t added = partition_.size() - before;
      const bool drop = !groups_.keeps_everything() && (added > 0 || --spare_drops > 0);
      const bool priced_out = groups_.choose_offers(outcome, drop) == 0;
      if (added == 0 && tolerance_ > aimed_excess) return outcome;
      if (passed && priced_out) {
        outcome.tried_on_all = solver_.holds_up(outcome.solution);
        if (outcome.tried_on_all) return outcome;
        if (!groups_.start_afresh()) return {};
      } else if (!hedges_) {
        groups_.choose_pieces(outcome, task_, drop, added);
      }
    }
  }

 private:
  /// Where a scout is wanted, its plans stand in for the master's until the groups hide little.
  /// Returns an outcome only if that ends the solve.
  [[nodiscard]] std::optional<Outcome> scout() {
    while (groups_.wants_scout()) {
      Outcome plan = groups_.scout(task_);
      if (stopped_early(plan.solution.status)) return plan;
      if (!plan.guides()) break;
      const double gap = visit(plan, true);
      if (gap > scouted_excess && split(plan, gap)) continue;
      if (tolerance_ > aimed_excess) return plan;
      slack_ = (std::max)(aimed_excess, gap / 100);
      break;
    }
    return std::nullopt;
  }

  /// Visits the scenarios, and returns the part of the CTE that the groups hid.
  double visit(const Outcome& outcome, bool whole) {
    const std::vector<char> open = schedule_.open(partition_, groups_.working(), whole);
    solver_.count_pass();
    pass_.run(partition_, {partition_.model(), outcome.portfolio}, outcome.threshold,
              groups_.excess().noise(), open);
    gaps_ = pass_.gaps(partition_, groups_.excess(), task_.tail, open);
    schedule_.record(gaps_);
    return std::accumulate(gaps_.begin(), gaps_.end(), 0.0) / task_.head.money;
  }

  /// Returns whether any group was split.
  bool split(const Outcome& outcome, double gap) {
    if (gap <= tolerance_) return false;
    const std::size_t before = partition_.size();
    groups_.split(groups_to_split(gaps_), pass_.labels(), outcome,
                  groups_.tactics().new_groups + 3 * before / 10);
    return partition_.size() > before;
  }

  /// Step 2. Returns whether the purchases passed.
  bool try_purchases(const Outcome& outcome) {
    slack_ = aimed_excess;
    for (bool whole = schedule_.wants_whole();; whole = true) {
      const double gap = visit(outcome, whole);
      if (split(outcome, gap)) {
        slack_ = (std::max)(slack_, gap / 100);
        return false;
      }
      if (outcome.unknown > aimed_excess) return false;
      if (whole) return true;
    }
  }

  /// Step 2 under rebalancing. A hedged plan leaves every scenario within a hair of the threshold,
  /// so exactness would take a row for nearly each. Once the excess is worth only a tiny share of
  /// the objective, a margin is bought instead. The duals still bound the optimum.
  bool try_hedge(const Outcome& outcome) {
    const double gap = visit(outcome, true);
    const double excess = pass_.measure(partition_.sample(), task_.tail).cte / task_.head.money -
                          outcome.solution.values[task_.head.risk];
    if (excess <= accepted_excess / 4) return true;
    const double margin = task_.margin + 1.1 * excess;
    const double price = outcome.risk_multiplier * margin;
    const double affordable = (is_small_ ? 4e-8 : 5e-7) * std::abs(outcome.solution.objective);
    if (may_buy_margin_ && price > 0.0 && price <= affordable) {
      task_.margin = margin;
      slack_ = infinity;
      return false;
    }
    const bool was_exact = slack_ <= aimed_excess;
    const bool was_split = (was_exact || gap > 10 * outcome.unknown) && split(outcome, gap);
    slack_ = (std::max)(aimed_excess, (was_split ? gap : (std::min)(slack_, outcome.unknown)) / 5);
    return was_exact && !was_split;
  }

  GroupedProblem& groups_;
  const Partition& partition_;
  Pass& pass_;
  MasterSolver& solver_;
  Task task_;
  double tolerance_;
  bool hedges_;
  bool is_small_;
  bool may_buy_margin_ = true;
  /// How much the master's missing pieces may hide. There is no use in solving the groups far more
  /// exactly than they stand for the scenarios.
  double slack_;
  Schedule schedule_;
  std::vector<double> gaps_;
};

}  // namespace cfm::detail
