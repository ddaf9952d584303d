#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <cfm/lp/solution.hpp>
#include <cfm/matching/engine/group_excess.hpp>
#include <cfm/matching/engine/guards.hpp>
#include <cfm/matching/engine/master.hpp>
#include <cfm/matching/engine/master_solver.hpp>
#include <cfm/matching/engine/outcome.hpp>
#include <cfm/matching/engine/selection.hpp>
#include <cfm/matching/engine/sharing.hpp>
#include <cfm/matching/engine/tactics.hpp>
#include <cfm/matching/engine/thinning.hpp>
#include <cfm/matching/engine/trust_region.hpp>
#include <cfm/matching/scout/scout.hpp>

namespace cfm::detail {

/// The problem with each group of scenarios replaced by its mean, which by Jensen's inequality is a
/// relaxation. It is solved through masters that get a piece only once it is violated.
class GroupedProblem {
 public:
  /// One group for each label, or a single group. No group knows any date yet.
  GroupedProblem(const Subsample& sample, std::span<const std::uint32_t> labels,
                 const IncomePattern& pattern, MasterSolver& solver, double money)
      : partition_(sample, labels),
        pattern_(pattern),
        solver_(solver),
        tactics_(tactics_for(sample.model())),
        excess_(steps(), rounding_noise * money) {
    working_.groups.assign(partition_.size(), {{.tight = true}});
    offer_everything(working_, partition_.model());
  }

  [[nodiscard]] const Partition& partition() const noexcept { return partition_; }
  [[nodiscard]] const Tactics& tactics() const noexcept { return tactics_; }
  [[nodiscard]] WorkingSet& working() noexcept { return working_; }
  /// The groups at the purchases that were last solved for or split at.
  [[nodiscard]] const GroupExcess& excess() const noexcept { return excess_; }
  [[nodiscard]] bool keeps_everything() const noexcept { return keeps_everything_; }

  /// From now on the master offers every bond and drops no row.
  void keep_everything() {
    keeps_everything_ = true;
    offer_everything(working_, partition_.model());
  }

  /// Gives the heaviest group a row for every date, which keeps a master from straying far.
  void anchor() {
    Pieces& pieces = working_.groups[partition_.heaviest()];
    for (std::uint32_t t = 1; t <= steps(); ++t) want_piece(pieces, t);
  }

  /// Splits the groups, and gives the new ones pieces that suit these purchases.
  void split(const std::vector<char>& chosen, std::span<const std::uint32_t> labels,
             const Outcome& at, std::size_t most = Partition::none) {
    partition_.split(chosen, labels, most);
    evaluate(at);
    inherit_pieces(working_, partition_, excess_);
  }

  /// Replaces all pieces, and the basis, by those that suit an outcome on other groups. If the
  /// tactics are to scout, this only notes the outcome for scout().
  void guess_basis(const Outcome& rough, const Task& task) {
    if (tactics_.scouts && task.tail > 0.0) {
      guide_ = rough;
    } else {
      evaluate(rough);
      share_tail(rough, task);
    }
  }

  [[nodiscard]] bool wants_scout() const noexcept { return guide_.has_value(); }

  /// A nearly optimal plan, if the scout arrives. It then guides the next scout or master.
  [[nodiscard]] Outcome scout(const Task& task) {
    WorkingSet start{.groups = std::vector<Pieces>(partition_.size()), .offers = working_.offers};
    std::swap(start, working_);
    offer_everything(working_, partition_.model());
    evaluate(*guide_);
    anchor();
    want_guards(working_, partition_, excess_, excess_.greatest());
    Outcome plan =
        Scout(partition_, task, pattern_, working_).run(guide_->risk_multiplier, solver_);
    if (plan.guides()) {
      guide_ = plan;
      evaluate(plan);
    } else {
      working_ = std::move(start);
    }
    return plan;
  }

  /// Prices all bonds, offers the best, and returns how many that were left out would help.
  std::size_t choose_offers(const Outcome& outcome, bool drop) {
    return price_offers(working_, partition_, outcome.pricing, tactics_.offers_per_date, drop);
  }

  /// Readies the pieces for the next master, after so many groups were added.
  void choose_pieces(const Outcome& outcome, const Task& task, bool drop, std::size_t added) {
    if (drop && added > steps() && tactics_.guesses_after_splits && outcome.guides()) {
      const std::vector<Pieces> before = working_.groups;
      share_tail(outcome, task);
      recall_ties(working_, before);
    } else {
      if (tactics_.guards) want_guards(working_, partition_, excess_, excess_.greatest());
      prune_pieces(working_, excess_, drop, tactics_);
      if (tactics_.scouts && added > 0) centre_ = outcome.portfolio;
      if (outcome.guides()) limit_rewards(working_, partition_, outcome.parts(), task.tail);
    }
  }

  /// The optimum among the bonds on offer, but for missing pieces that add up to `slack`.
  [[nodiscard]] Outcome solve(const Task& task, double slack) {
    if (const std::optional<Outcome> guide = std::exchange(guide_, std::nullopt)) {
      evaluate(*guide);
      share_tail(*guide, task);
    }
    for (;;) {
      Outcome outcome = solve_master(task, slack);
      const Status status = outcome.solution.status;
      if (status == Status::infeasible && offer_everything(working_, partition_.model())) continue;
      if (status == Status::unbounded && know_first_date(working_)) continue;
      if (status != Status::imprecise || !start_afresh()) return outcome;
    }
  }

  /// After an answer that did not hold up: forgets the basis, if another try is worth while.
  [[nodiscard]] bool start_afresh() {
    if (!solver_.try_another_way()) return false;
    working_.frame = {};
    keep_everything();
    return true;
  }

  /// The master as it stands, with the head's whole lots, for branch and bound.
  [[nodiscard]] LinearProgram master_in_lots(const Task& task) {
    const Head relaxed = task.head.relaxed();
    const Master master(partition_, {relaxed, task.tail}, pattern_, working_, solver_.solver());
    LinearProgram program = solver_.solver().program();
    for (const HoldingColumn& bond : relaxed.holdings.bonds) {
      program.set_integer(bond.column, bond.in_lots);
    }
    return program;
  }

 private:
  [[nodiscard]] std::size_t steps() const noexcept { return partition_.model().steps(); }

  void evaluate(const Outcome& at) {
    excess_.evaluate(partition_, partition_.model().exposure(at.portfolio), at.threshold);
  }

  /// The groups must have been evaluated at the outcome.
  void share_tail(const Outcome& rough, const Task& task) {
    const std::vector<double> parts = rough.parts();
    TailSharing sharing(partition_, excess_, parts, task.tail);
    working_.groups = sharing.pieces((std::max)(tactics_.neighbours, std::size_t{1}));
    if (tactics_.guards) want_guards(working_, partition_, excess_, sharing.levels());
    limit_rewards(working_, partition_, parts, task.tail);
    if (tactics_.anchors) anchor();
    thin_basis(working_, task.head, partition_.model().problem(), rough.portfolio);
    if (tactics_.scouts && task.tail > 0.0) centre_ = rough.portfolio;
  }

  /// Where the limit does not bind, the threshold may end below a group whose share of the tail is
  /// capped. Its members would then hide CTE, though no label tells them apart. Raising the
  /// threshold to that group only lowers the master's CTE.
  void raise_threshold(Outcome& outcome, double tail) {
    double rise = 0.0;
    for (std::size_t g = 0; g < partition_.size(); ++g) {
      if (partition_.weight(g) >= tail) rise = (std::max)(rise, excess_.greatest(g));
    }
    if (rise <= excess_.noise()) return;
    outcome.threshold += rise;
    evaluate(outcome);
  }

  Outcome solve_master(const Task& task, double slack) {
    Master master(partition_, task, pattern_, working_, solver_.solver());
    Outcome outcome;
    if (const auto centre = std::exchange(centre_, std::nullopt);
        centre && solver_.solver().warm_starts()) {
      outcome.solution.status = solve_below(solver_, master.frame().ceilings(*centre));
      if (stopped_early(outcome.solution.status)) return outcome;
    }
    for (bool first = true;; first = false) {
      outcome.solution = solver_.resolve();
      if (!outcome.optimal()) return outcome;
      outcome.portfolio = master.frame().portfolio(outcome.solution.values);
      outcome.threshold = outcome.solution.values[master.frame().threshold()] * task.head.money;
      evaluate(outcome);
      MissingPieces missing(master, working_, excess_);
      outcome.unknown = missing.total() / task.head.money;
      // Rows that cause no pivot are violated by less than the solver can see.
      const bool unseen = !first && outcome.solution.iterations == 0;
      if (unseen && outcome.unknown <= accepted_excess / 4) outcome.unknown = 0.0;
      if (outcome.unknown <= slack || (unseen && slack > aimed_excess)) break;
      missing.add_to(master, tactics_.pieces_per_date, !partition_.model().cumulative());
    }
    master.save_basis();
    outcome.risk_multiplier = master.risk_multiplier(outcome.solution);
    if (outcome.risk_multiplier <= 0.0) raise_threshold(outcome, task.tail);
    outcome.solution.bound = outcome.solution.objective - outcome.risk_multiplier * task.margin;
    for (std::size_t g = 0; g < partition_.size(); ++g) {
      outcome.weights.push_back(master.duals(outcome.solution, g));
    }
    outcome.pricing = Pricing(partition_, outcome.weights);
    return outcome;
  }

  Partition partition_;
  const IncomePattern& pattern_;
  MasterSolver& solver_;
  Tactics tactics_;
  WorkingSet working_;
  GroupExcess excess_;
  bool keeps_everything_ = false;
  /// The plan from which the next scout or master is to start.
  std::optional<Outcome> guide_;
  /// Purchases near which the next master is first solved.
  std::optional<Portfolio> centre_;
};

}  // namespace cfm::detail
