#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <cfm/matching/match.hpp>
#include <cfm/scenarios/rate_path.hpp>

// The solution update, equation (2.10) of Iyengar and Ma (2009).
namespace cfm {

/// What has happened since a plan was made.
struct History {
  /// The grid date reached: 0 is the plan's own today. It must be before the last date.
  std::size_t date = 0;
  /// The units really bought on each date before `date`, laid out like Plan::purchases(). Dates
  /// past the end of this list went as planned.
  std::vector<std::vector<double>> bought{};
};

/// What update() may change besides the scenarios.
struct UpdateOptions {
  /// The bonds on offer on the date reached. By default they are the later list, priced on the new
  /// scenarios' curve; at date 0, the plan's own bonds, at their own prices if they had any.
  std::optional<std::vector<Bond>> bonds{};
  /// New liabilities, in years from the date reached. By default, the rest of the plan's fixed
  /// ones. If the plan's were random, give them with what has turned out to be due on that date.
  std::optional<Liabilities> liabilities{};
  /// By default the plan's own, but after date 0 or on new bonds without its rules, which were for
  /// that day's offer. The bonds that it held stay held; at date 0 these may restate their units.
  std::optional<MatchOptions> options{};
};

/// The later bonds on what is left of the plan's grid, which starts at grid date `date`.
/// New scenarios for update() are simulated for this table.
[[nodiscard]] inline CashFlowTable remaining_bonds(const Plan& plan, std::size_t date) {
  const TimeGrid& grid = plan.market().grid();
  if (date >= grid.steps()) {
    detail::refuse("cfm::update: the date reached is step ", date,
                   "; it must be before the plan's last, step ", grid.steps());
  }
  if (date == 0) return plan.market().later();
  std::vector<Bond> bonds;
  for (const Bond& bond : plan.market().later().bonds()) {
    BondData reissued = bond.data();
    reissued.price.reset();
    reissued.settlement.reset();
    bonds.emplace_back(std::move(reissued));
  }
  return {TimeGrid({.step = grid.step(), .steps = grid.steps() - date, .today = grid.date(date)}),
          std::move(bonds)};
}

namespace detail {

/// The bonds that were owned or bought before the date reached.
[[nodiscard]] inline Portfolio portfolio_so_far(const Plan& plan, const History& history) {
  constexpr const char* place = "cfm::update";
  if (history.bought.size() > history.date) {
    refuse(place, ": purchases are given for ", history.bought.size(),
           " dates; they must all come before the date reached, step ", history.date);
  }
  PlanData past{.problem = plan.data().problem, .purchases = plan.purchases()};
  past.purchases.resize(history.date);
  for (std::size_t t = 0; t < history.bought.size(); ++t) {
    if (history.bought[t].size() != past.purchases[t].size()) {
      refuse(place, ": step ", t, " has units of ", history.bought[t].size(),
             " bonds; it must have one figure for each of the ", past.purchases[t].size());
    }
    for (const double units : history.bought[t]) {
      require_not_negative(place, concat("a purchase at step ", t), units);
    }
    past.purchases[t] = history.bought[t];
  }
  past.held = plan.data().held;
  return portfolio_of(past);
}

/// What the bonds bought a step before `date` fetch on that date, on the new curve.
[[nodiscard]] inline double resale_value(const Problem& old, const Portfolio& portfolio,
                                         std::size_t date, const ScenarioView& scenarios) {
  if (!(date == 1 ? old.sells_today() : old.options.rebalance)) return 0.0;
  const std::function<double(double)> discount = curve_of(scenarios);
  if (!discount) {
    refuse(
        "cfm::update: the plan rebalances, and the new scenarios have no curve to sell its "
        "bonds on; they must come from a model");
  }
  double value = 0.0;
  for (std::size_t j = 0; j < old.market.later().size(); ++j) {
    const double units = date == 1 ? portfolio.today[j] : portfolio.later(date - 2, j);
    for (const CashFlow& flow : flows_after_a_step(old.market.later(), j)) {
      value += units * flow.amount * discount(flow.time);
    }
  }
  return value;
}

/// At date 0, gives the new problem the bonds that the old one held, unless its own rules restate
/// them. On the old offer they are positions again; beside a new one, income up to the horizon.
inline void keep_held_bonds(const Problem& old, bool same_offer, Problem& problem) {
  const std::vector<Position> restated = problem.options.rules.held;
  const CashFlowTable& bonds = old.market.today();
  for (const Position& position : old.options.rules.held) {
    const auto is_same = [&](const Position& other) { return other.bond == position.bond; };
    if (std::any_of(restated.begin(), restated.end(), is_same)) continue;
    if (same_offer) {
      problem.options.rules.held.push_back(position);
      continue;
    }
    for (std::size_t j = 0; j < bonds.size(); ++j) {
      if (bonds.bonds()[j].name() != position.bond) continue;
      for (const GridFlow& flow : bonds.flows(j)) {
        if (flow.step > old.steps()) break;
        problem.earlier_income[flow.step] += position.units * flow.amount;
      }
    }
  }
}

[[nodiscard]] inline Problem remaining_problem(const Plan& plan, const History& history,
                                               const ScenarioView& scenarios,
                                               const UpdateOptions& changes) {
  const Problem& old = plan.data().problem;
  const std::size_t date = history.date;
  const CashFlowTable later = remaining_bonds(plan, date);
  const Market market = changes.bonds ? Market({later.grid(), *changes.bonds}, later)
                        : date == 0   ? old.market
                                      : Market(later);
  std::vector<CashFlow> due;
  for (std::size_t t = date; t <= old.steps(); ++t) {
    due.push_back({later.grid().time(t - date), old.liabilities[t]});
  }
  MatchOptions options = changes.options.value_or(old.options);
  if (!changes.options && (date > 0 || changes.bonds)) options.rules = {};
  Problem problem =
      make_problem(market, changes.liabilities.value_or(Liabilities(due)), scenarios, options);

  problem.earlier_income.assign(old.earlier_income.begin() + static_cast<std::ptrdiff_t>(date),
                                old.earlier_income.end());
  if (date == 0 && history.bought.empty()) {
    keep_held_bonds(old, !changes.bonds, problem);
    return problem;
  }
  if (old.options.carry_cash) {
    problem.notes.emplace_back(
        "The cash account starts again at zero: take any balance in hand off the cost.");
  }
  const Portfolio past = portfolio_so_far(plan, history);
  const std::vector<double> income = income_of(old, past);
  for (std::size_t t = date; t <= old.steps(); ++t) problem.earlier_income[t - date] += income[t];
  problem.earlier_income[0] += resale_value(old, past, date, scenarios);
  return problem;
}

}  // namespace detail

/// Solves the rest of a plan's horizon on new scenarios, which price remaining_bonds(plan, date).
/// The new plan's today is the date reached. Its cost is the fresh money needed then: what is due
/// and bought, less what earlier purchases pay. A negative cost is money to spare.
[[nodiscard]] inline Plan update(const Plan& plan, const History& history,
                                 const ScenarioView& scenarios, const UpdateOptions& changes = {},
                                 AnySolver solver = DefaultSolver()) {
  detail::Problem problem = detail::remaining_problem(plan, history, scenarios, changes);
  const detail::Promise promise = detail::promise_of(problem.options);
  return detail::Planner(std::move(problem), scenarios, std::move(solver)).cheapest(promise);
}

}  // namespace cfm
