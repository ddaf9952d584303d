#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <cfm/bonds/bond.hpp>
#include <cfm/io/saved/format.hpp>
#include <cfm/matching/plan_data.hpp>
#include <cfm/time/grid.hpp>

// Version 1 of the saved plan. Each members() lists an object's members once, for the reader and
// the writer alike. The names and their order are part of the format and must never change.
namespace cfm::detail::saved {

struct Attribute {
  std::string name{};
  std::string value{};
};

/// A bond. Its flows and attributes are kept beside `data`, not in it.
struct SavedBond {
  BondData data{};
  std::vector<double> times{};
  std::vector<double> amounts{};
  std::vector<Attribute> attributes{};
};

struct SavedTable {
  TimeGridOptions grid{};
  std::vector<SavedBond> bonds{};
};

struct SavedProblem {
  SavedTable today{};
  /// Absent when the market has one list.
  std::optional<SavedTable> later{};
  std::vector<double> liabilities{};
  std::vector<double> earlier_income{};
  std::vector<double> prices{};
  MatchOptions options{};
  std::vector<std::string> notes{};
};

struct SavedPlan {
  Status status = Status::imprecise;
  double cost = 0.0;
  double bound = 0.0;
  double cte = 0.0;
  double value_at_risk = 0.0;
  SavedProblem problem{};
  std::vector<std::vector<double>> purchases{};
  MatchDuals duals{};
  MatchStatistics statistics{};
};

[[nodiscard]] constexpr auto spellings(Measure /*unused*/) {
  return std::to_array<std::pair<Measure, std::string_view>>(
      {{Measure::units, "units"},
       {Measure::money, "money"},
       {Measure::share_of_cost, "share_of_cost"}});
}

/// The statuses that a plan with a solution can have.
[[nodiscard]] constexpr auto spellings(Status /*unused*/) {
  return std::to_array<std::pair<Status, std::string_view>>(
      {{Status::optimal, "optimal"},
       {Status::imprecise, "imprecise"},
       {Status::iteration_limit, "iteration_limit"},
       {Status::time_limit, "time_limit"},
       {Status::node_limit, "node_limit"},
       {Status::cancelled, "cancelled"}});
}

void members(auto& member, Attribute& attribute) {
  member("name", attribute.name);
  member("value", attribute.value);
}

void members(auto& member, SavedBond& bond) {
  member("name", bond.data.name);
  member("times", bond.times);
  member("amounts", bond.amounts);
  member("price", bond.data.price);
  member("face", bond.data.face);
  member("accrued", bond.data.accrued);
  member("coupon_rate", bond.data.coupon_rate);
  member("settlement", bond.data.settlement);
  member("attributes", bond.attributes);
}

void members(auto& member, SavedTable& table) {
  member("step", table.grid.step);
  member("steps", table.grid.steps);
  member("date", table.grid.today);
  member("bonds", table.bonds);
}

void range_members(auto& member, auto& rule) {
  member("least", Bound{rule.least});
  member("greatest", Bound{rule.greatest});
}

void members(auto& member, HoldingLimit& limit) {
  member("bond", limit.bond);
  range_members(member, limit);
  member("measure", limit.measure);
}

void members(auto& member, GroupLimit& limit) {
  member("attribute", limit.attribute);
  member("value", limit.value);
  range_members(member, limit);
  member("measure", limit.measure);
}

void members(auto& member, TradingCost& cost) {
  member("bond", cost.bond);
  member("fraction", cost.fraction);
}

void members(auto& member, Position& position) {
  member("bond", position.bond);
  member("units", position.units);
}

void members(auto& member, Lot& lot) {
  member("bond", lot.bond);
  member("units", lot.units);
}

void members(auto& member, RuleTerm& term) {
  member("bond", term.bond);
  member("coefficient", term.coefficient);
}

void members(auto& member, LinearRule& rule) {
  member("name", rule.name);
  member("terms", rule.terms);
  range_members(member, rule);
}

void members(auto& member, Rules& rules) {
  member("holding_limits", rules.holding_limits);
  member("group_limits", rules.group_limits);
  member("trading_costs", rules.trading_costs);
  member("held", rules.held);
  member("lots", rules.lots);
  member("linear_rules", rules.linear_rules);
}

void members(auto& member, MatchOptions& options) {
  member("confidence", options.confidence);
  member("cte_limit", options.cte_limit);
  member("worst_case", options.worst_case);
  member("rebalance", options.rebalance);
  member("carry_cash", options.carry_cash);
  member("rules", options.rules);
  member("relative_gap", options.relative_gap);
  member("max_seconds", Bound{options.limits.max_seconds});
  member("max_iterations", options.limits.max_iterations);
}

void members(auto& member, SavedProblem& problem) {
  member("today", problem.today);
  member("later", problem.later);
  member("liabilities", problem.liabilities);
  member("earlier_income", problem.earlier_income);
  member("prices", problem.prices);
  member("options", problem.options);
  member("notes", problem.notes);
}

void members(auto& member, MatchDuals& duals) {
  member("discount_factors", duals.discount_factors);
  member("risk_multiplier", duals.risk_multiplier);
  member("weighted_prices", duals.weighted_prices);
  member("reduced_costs", duals.reduced_costs);
}

void members(auto& member, MatchStatistics& statistics) {
  member("scenarios", statistics.scenarios);
  member("groups", statistics.groups);
  member("passes", statistics.passes);
  member("solves", statistics.solves);
  member("rows", statistics.rows);
  member("iterations", statistics.iterations);
  member("solver_seconds", statistics.solver_seconds);
  member("seconds", statistics.seconds);
}

void members(auto& member, SavedPlan& plan) {
  member("status", plan.status);
  member("cost", plan.cost);
  member("bound", Bound{plan.bound});
  member("cte", plan.cte);
  member("value_at_risk", plan.value_at_risk);
  member("problem", plan.problem);
  member("purchases", plan.purchases);
  member("duals", plan.duals);
  member("statistics", plan.statistics);
}

}  // namespace cfm::detail::saved
