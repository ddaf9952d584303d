#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include <cfm/lp/solution.hpp>
#include <cfm/matching/engine/group_excess.hpp>
#include <cfm/matching/engine/master.hpp>
#include <cfm/matching/engine/master_solver.hpp>
#include <cfm/matching/engine/pass.hpp>
#include <cfm/matching/engine/pricing.hpp>
#include <cfm/matching/engine/schedule.hpp>
#include <cfm/matching/engine/selection.hpp>
#include <cfm/matching/engine/sharing.hpp>

namespace cfm::detail {

/// Where a solve ended. Unless the status is `optimal`, only the solution's status means anything.
struct Outcome {
  /// The last master's; its first columns and rows are the head's.
  Solution solution{};
  Portfolio portfolio{};
  /// The g of equation (2.3), in the user's money.
  double threshold = 0.0;
  double risk_multiplier = 0.0;
  /// For each group, its dates and their duals.
  std::vector<std::vector<Entry>> weights{};
  Pricing pricing{};
  /// Whether the portfolio was tried on every scenario, and passed.
  bool tried_on_all = false;

  [[nodiscard]] bool optimal() const noexcept { return solution.status == Status::optimal; }

  /// The part of the tail that each date takes, by the duals. The first, for today, is 0.
  [[nodiscard]] std::vector<double> parts() const {
    std::vector<double> result(portfolio.later.rows() + 1);
    for (const std::vector<Entry>& group : weights) {
      for (const Entry& dual : group) result[dual.index] += dual.value / risk_multiplier;
    }
    return result;
  }
};

/// What to solve: a head, and the size of the tail in its CTE.
struct Task {
  const Head& head;
  double tail = 0.0;
  /// Stop when the groups hide at most this much of the CTE, in multiples of the head's money.
  double tolerance = 0.0;
};

/// Solves a task on one sample by refining a relaxation until it is exact:
///
/// 1. Solve the master, adding the groups' pieces that it violates, until there are none.
/// 2. Price the bonds that the master leaves out.
/// 3. Try the purchases on the scenarios, and split the groups whose means hid part of the CTE.
///
/// Groups and pieces only relax the problem, and pricing shows that the bonds left out do not
/// help, so purchases that pass step 3 are optimal. Rows and columns are dropped only after a
/// split, so the loop ends. Birge (1985) and Song and Luedtke (2015) aggregate in the same way.
class Refinement {
 public:
  /// Starts from one group for each label, knowing all dates of the heaviest.
  Refinement(const Subsample& sample, std::span<const std::uint32_t> labels,
             const IncomePattern& pattern, MasterSolver& solver, double money)
      : partition_(sample, labels),
        pattern_(pattern),
        solver_(solver),
        excess_(steps(), noise * money) {
    working_.groups.assign(partition_.size(), {{.tight = true}});
    offer_everything();
    know_all_dates(partition_.heaviest());
  }

  [[nodiscard]] const Partition& partition() const noexcept { return partition_; }
  [[nodiscard]] WorkingSet& working() noexcept { return working_; }
  /// Each member's worst shortfall under the last optimal outcome.
  [[nodiscard]] const std::vector<double>& worst() const noexcept { return pass_.worst(); }

  /// From now on the master offers every bond and drops no row.
  void keep_everything() {
    keeps_everything_ = true;
    offer_everything();
  }

  void know_all_dates(std::size_t g) {
    for (std::uint32_t t = 1; t <= steps(); ++t) want_piece(working_.groups[g], t);
  }

  /// Evaluates the groups at these purchases.
  const GroupExcess& evaluate(const Portfolio& portfolio, double threshold) {
    excess_.evaluate(partition_, partition_.model().exposure(portfolio), threshold);
    return excess_;
  }

  /// Splits the groups, and gives the new ones pieces that suit these purchases.
  void split(const std::vector<char>& chosen, std::span<const std::uint32_t> labels,
             const Outcome& at) {
    partition_.split(chosen, labels);
    inherit_pieces(working_, partition_, evaluate(at.portfolio, at.threshold));
  }

  /// Replaces all groups' pieces by those that suit an outcome on other groups.
  void share_tail(const Outcome& rough, const Task& task) {
    const std::vector<double> parts = rough.parts();
    working_.groups =
        TailSharing(partition_, evaluate(rough.portfolio, rough.threshold), parts, task.tail)
            .pieces();
    if (TUNE(BULK, 1) > 0) know_all_dates(partition_.heaviest());
    if (TUNE(KR, 1) > 0)
      thin_basis(working_, task.head, partition_.model().problem(), rough.portfolio);
#ifdef CFM_TUNE
    int kinks = 0, basics = 0, dates = 0;
    for (auto& g : working_.groups) {
      for (auto& p : g) kinks += p.tight;
      --kinks;
    }
    for (auto o : working_.offers) basics += o == Offer::basic;
    for (auto x : rough.portfolio.today) basics += x > 0;
    for (auto x : parts) dates += x > 0;
    TRACE("kinks %d basics %d dates %d\n", kinks, basics, dates);
#endif
  }

  /// Step 1 alone: the optimum on the groups' means, among the bonds on offer.
  [[nodiscard]] Outcome solve_groups(const Task& task) {
    for (;;) {
      Master master(partition_, task.head, task.tail, pattern_, working_, solver_.solver());
      Outcome outcome = solve_master(master, task);
      if (outcome.solution.status == Status::infeasible && offer_everything()) continue;
      if (outcome.solution.status == Status::unbounded && know_more_dates()) continue;
      if (outcome.solution.status == Status::imprecise && solver_.try_another_way()) {
        working_.frame = {};
        keep_everything();
        continue;
      }
      return outcome;
    }
  }

  /// The master as it stands, for a solve by other means.
  [[nodiscard]] LinearProgram master_program(const Task& task) {
    const Master master(partition_, task.head, task.tail, pattern_, working_, solver_.solver());
    return solver_.solver().program();
  }

  [[nodiscard]] Outcome solve(const Task& task) {
    Schedule schedule(partition_);
    int stalls = 0;
    for (;;) {
      Outcome outcome = solve_groups(task);
      if (!outcome.optimal()) return outcome;
      const std::size_t groups = partition_.size();
      if (const auto stop = solver_.interrupted()) return {.solution = {.status = *stop}};
      refine(task, outcome, schedule);
      const bool was_split = partition_.size() > groups;
      const bool drop = (was_split || ++stalls < 8) && !keeps_everything_;
      const std::size_t improving =
          choose_offers(working_, partition_, outcome.pricing, pricing_noise, drop);
      TRACE("  groups %zu improving %zu\n", partition_.size(), improving);
      if (!was_split && improving == 0) {
        outcome.tried_on_all = solver_.holds_up(outcome.solution);
        if (outcome.tried_on_all) return outcome;
        if (!solver_.try_another_way()) return {};
        keep_everything();
      }
      if (drop && partition_.size() - groups > TUNE(MANY, 1) * steps())
        share_tail(outcome, task);
      else
        prune_pieces(working_, excess_, steps(), drop);
    }
  }

 private:
  /// Money, in multiples of the head's, that counts as rounding.
  static constexpr double noise = 1e-12;
  static constexpr double pricing_noise = 1e-11;

  [[nodiscard]] std::size_t steps() const noexcept { return partition_.model().steps(); }

  /// Returns whether any bond had been left out. One that pays nothing in time stays out.
  bool offer_everything() {
    const ShortfallModel& model = partition_.model();
    const std::size_t bonds = model.fields().bonds;
    working_.offers.resize(steps() * bonds);
    bool changed = false;
    for (std::size_t at = 0; at < (steps() - 1) * bonds; ++at) {
      const bool pays =
          model.fields().resale || !model.problem().flows(1 + at / bonds, at % bonds).empty();
      if (!pays || working_.offers[at] != Offer::left_out) continue;
      working_.offers[at] = Offer::not_bought;
      changed = true;
    }
    return changed;
  }

  /// The first date's shortfall has a floor, since nothing bought later can lower it. A master that
  /// knows that piece and the zero piece of every group is therefore bounded, unless the problem is
  /// not. Returns whether any piece was new.
  bool know_more_dates() {
    bool changed = false;
    for (Pieces& pieces : working_.groups) {
      const std::size_t before = pieces.size();
      want_piece(pieces, 0);
      want_piece(pieces, 1);
      changed = changed || pieces.size() > before;
    }
    return changed;
  }

  Outcome solve_master(Master& master, const Task& task) {
    Outcome outcome;
    do {
      outcome.solution = solver_.resolve();
      if (!outcome.optimal()) return outcome;
      outcome.portfolio = master.frame().portfolio(outcome.solution.values);
      outcome.threshold = outcome.solution.values[master.frame().threshold()] * task.head.money;
      evaluate(outcome.portfolio, outcome.threshold);
    } while (add_violated_pieces(master, working_, excess_, steps(), noise * task.head.money) > 0);
    master.save_basis();
    outcome.risk_multiplier = master.risk_multiplier(outcome.solution);
    for (std::size_t g = 0; g < partition_.size(); ++g) {
      outcome.weights.push_back(master.duals(outcome.solution, g));
    }
    outcome.pricing = Pricing(partition_, outcome.weights);
    return outcome;
  }

  /// Step 3. Of a large sample it first visits only the groups that lately hid something; it leaves
  /// the partition as it is only after visiting all.
  void refine(const Task& task, const Outcome& outcome, Schedule& schedule) {
    const PreparedPortfolio portfolio(partition_.model(), outcome.portfolio);
    const std::size_t groups = partition_.size();
    for (bool whole = schedule.wants_whole();; whole = true) {
      const std::vector<char> open = schedule.open(whole);
      solver_.count_pass();
      pass_.run(partition_, portfolio, outcome.threshold, noise * task.head.money, open);
      const std::vector<double> gaps = pass_.gaps(partition_, excess_, task.tail, open);
      const double gap = std::accumulate(gaps.begin(), gaps.end(), 0.0) / task.head.money;
#ifdef CFM_TUNE
      double w = 0;
      for (std::size_t g = 0; g < groups; ++g) w += open[g] * partition_.weight(g);
      g_pass += w * partition_.sample().size();
#endif
      TRACE("pass %.3f gap %.3g\n", w, gap);
      if (gap > task.tolerance) split(groups_to_split(gaps), pass_.labels(), outcome);
      schedule.record(gaps, gap, partition_);
      if (partition_.size() > groups || whole) return;
    }
  }

  Partition partition_;
  const IncomePattern& pattern_;
  MasterSolver& solver_;
  WorkingSet working_;
  GroupExcess excess_;
  Pass pass_;
  bool keeps_everything_ = false;
};

}  // namespace cfm::detail
