#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <cfm/matching/match.hpp>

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
  /// New liabilities, in years from the date reached. By default, the rest of the plan's.
  std::optional<Liabilities> liabilities{};
  /// By default the plan's own, but after date 0 without its rules, which were for that day.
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
  const TimeGrid& grid = old.market.grid();
  double value = 0.0;
  for (std::size_t j = 0; j < old.market.later().size(); ++j) {
    const double units = date == 1 ? portfolio.today[j] : portfolio.later(date - 2, j);
    for (const CashFlow& flow : old.market.later().bonds()[j].flows()) {
      if (grid.at_or_after(flow.time) <= 1) continue;
      value += units * flow.amount * discount(flow.time - grid.step());
    }
  }
  return value;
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
  if (date == 0 && history.bought.empty()) return problem;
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
