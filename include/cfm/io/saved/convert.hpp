#pragma once

#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <cfm/bonds/cash_flow_table.hpp>
#include <cfm/core/error.hpp>
#include <cfm/io/output/buy_list.hpp>
#include <cfm/io/saved/schema.hpp>
#include <cfm/matching/plan.hpp>

// Between a Plan and its saved form, which is checked on the way back.
namespace cfm::detail::saved {

[[nodiscard]] inline SavedTable to_saved(const CashFlowTable& table) {
  const TimeGrid& grid = table.grid();
  SavedTable result{.grid = {.step = grid.step(), .steps = grid.steps(), .today = grid.today()}};
  for (const Bond& bond : table.bonds()) {
    SavedBond& saved = result.bonds.emplace_back(SavedBond{.data = bond.data()});
    for (const CashFlow& flow : bond.flows()) {
      saved.times.push_back(flow.time);
      saved.amounts.push_back(flow.amount);
    }
    for (const auto& [name, value] : bond.attributes()) saved.attributes.push_back({name, value});
  }
  return result;
}

[[nodiscard]] inline SavedPlan to_saved(const Plan& plan) {
  SavedPlan result{.status = plan.status(),
                   .cost = plan.cost(),
                   .bound = plan.bound(),
                   .cte = plan.cte(),
                   .value_at_risk = plan.value_at_risk(),
                   .problem = {.today = to_saved(plan.market().today()),
                               .liabilities = plan.liabilities(),
                               .earlier_income = plan.data().problem.earlier_income,
                               .prices = plan.prices(),
                               .options = plan.options(),
                               .notes = plan.notes()},
                   .purchases = plan.purchases(),
                   .duals = plan.duals(),
                   .statistics = plan.statistics()};
  if (!plan.market().one_list()) result.problem.later = to_saved(plan.market().later());
  return result;
}

/// Runs `work`, and puts `place` before the message of a refusal.
template <class Work>
auto at_place(std::string_view place, Work work) {
  try {
    return work();
  } catch (const std::invalid_argument& error) {
    refuse(place, ": ", error.what());
  }
}

inline void require_length(std::string_view path, std::size_t length, std::size_t wanted,
                           std::string_view each) {
  if (length == wanted) return;
  refuse(path, " has ", length, " entries; it must have ", wanted, ", one for each ", each);
}

[[nodiscard]] inline Bond from_saved(SavedBond bond) {
  require_length("amounts", bond.amounts.size(), bond.times.size(), "time");
  for (std::size_t i = 0; i < bond.times.size(); ++i) {
    bond.data.flows.push_back({bond.times[i], bond.amounts[i]});
  }
  for (const Attribute& label : bond.attributes) bond.data.attributes[label.name] = label.value;
  return Bond(std::move(bond.data));
}

[[nodiscard]] inline CashFlowTable from_saved(SavedTable table, std::string_view path) {
  std::vector<Bond> bonds;
  bonds.reserve(table.bonds.size());
  for (SavedBond& bond : table.bonds) {
    bonds.push_back(at_place(concat(path, ".bonds[", bonds.size(), ']'),
                             [&] { return from_saved(std::move(bond)); }));
  }
  return at_place(path, [&] { return CashFlowTable(TimeGrid(table.grid), std::move(bonds)); });
}

[[nodiscard]] inline Problem from_saved(SavedProblem saved) {
  const CashFlowTable today = from_saved(std::move(saved.today), "problem.today");
  Problem problem{
      .market = saved.later ? Market(today, from_saved(std::move(*saved.later), "problem.later"))
                            : Market(today),
      .liabilities = std::move(saved.liabilities),
      .earlier_income = std::move(saved.earlier_income),
      .prices = std::move(saved.prices),
      .options = std::move(saved.options),
      .notes = std::move(saved.notes)};
  const std::size_t dates = problem.steps() + 1;
  require_length("problem.liabilities", problem.liabilities.size(), dates, "grid date");
  require_length("problem.earlier_income", problem.earlier_income.size(), dates, "grid date");
  require_length("problem.prices", problem.prices.size(), today.size(), "of today's bonds");
  at_place("problem.options", [&] { check_options(problem.options); });
  return problem;
}

/// Refuses a table that is not laid out like Plan::purchases().
inline void require_layout(std::string_view path, const std::vector<std::vector<double>>& rows,
                           const Market& market) {
  require_length(path, rows.size(), market.grid().steps() + 1, "grid date");
  for (std::size_t t = 0; t < rows.size(); ++t) {
    require_length(concat(path, '[', t, ']'), rows[t].size(),
                   (t == 0 ? market.today() : market.later()).size(), "bond on offer");
  }
}

inline void check_tables(const PlanData& plan) {
  const Market& market = plan.problem.market;
  require_layout("purchases", plan.purchases, market);
  require_layout("duals.weighted_prices", plan.duals.weighted_prices, market);
  require_layout("duals.reduced_costs", plan.duals.reduced_costs, market);
  require_length("duals.discount_factors", plan.duals.discount_factors.size(),
                 plan.purchases.size(), "grid date");
  for (std::size_t t = 0; t < plan.purchases.size(); ++t) {
    for (std::size_t j = 0; j < plan.purchases[t].size(); ++j) {
      if (plan.purchases[t][j] >= 0.0) continue;
      refuse("purchases[", t, "][", j, "] is ", plan.purchases[t][j], "; it must not be negative");
    }
  }
}

/// Refuses a cost that is not what today's purchases and liability add up to.
inline void check_cost(const PlanData& plan, const std::vector<HoldingColumn>& terms) {
  const double due = plan.problem.due_today();
  double spent = 0.0;
  for (std::size_t j = 0; j < terms.size(); ++j) spent += plan.purchases[0][j] * terms[j].unit_cost;
  const double scale = 1.0 + spent + std::abs(due);
  if (std::isfinite(scale) && std::abs(spent + due - plan.cost) <= 1e-6 * scale) return;
  refuse("cost is ", plan.cost, "; it must be what is due and bought today, ", spent + due);
}

/// A cost that names no bond applies to each, so very many such costs would take minutes to add up.
inline void check_trading_costs(const Rules& rules) {
  constexpr std::size_t most = 1000;
  std::size_t general = 0;
  for (const TradingCost& cost : rules.trading_costs) general += cost.bond.empty() ? 1U : 0U;
  if (general <= most) return;
  refuse("problem.options.rules.trading_costs has ", general,
         " costs that name no bond; it must have at most ", most);
}

[[nodiscard]] inline Plan from_saved(SavedPlan saved) {
  PlanData plan{.problem = from_saved(std::move(saved.problem)),
                .status = saved.status,
                .cost = saved.cost,
                .bound = saved.bound,
                .cte = saved.cte,
                .value_at_risk = saved.value_at_risk,
                .purchases = std::move(saved.purchases),
                .duals = std::move(saved.duals),
                .statistics = saved.statistics};
  check_tables(plan);
  const Problem& problem = plan.problem;
  check_trading_costs(problem.options.rules);
  const std::vector<HoldingColumn> terms = at_place("problem", [&] {
    return purchase_terms(problem.market.today().bonds(), problem.prices, problem.options.rules);
  });
  check_cost(plan, terms);
  for (const HoldingColumn& bond : terms) plan.held.push_back(bond.held);
  return Plan(std::move(plan));
}

}  // namespace cfm::detail::saved
