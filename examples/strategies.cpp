// One problem under each strategy, and the questions other than "how cheap?".
#include <cstddef>
#include <iostream>
#include <vector>

#include <cfm/cfm.hpp>

#include "short_problem.hpp"

namespace {

/// Prints a plan's cost. cost() throws if there is no plan, which ends the program.
void show(const char* name, const cfm::Plan& plan) {
  std::cout << name << ": " << plan.cost() << '\n';
}

void strategies(const cfm::CashFlowTable& bonds, const cfm::Liabilities& due,
                const cfm::Simulation& scenarios) {
  show("Cash carried", cfm::match(bonds, due, scenarios, {.carry_cash = true}));
  show("Rebalanced", cfm::match(bonds, due, scenarios, {.rebalance = true}));
  show("CTE of at most 10", cfm::match(bonds, due, scenarios, {.cte_limit = 10}));
  show("Never short", cfm::match(bonds, due, scenarios, {.worst_case = true}));

  cfm::SimulationOptions indexed{.paths = 500};
  indexed.liabilities = [](const cfm::RatePath& path) {
    std::vector<double> amounts(path.steps());  // Dates 1 to steps.
    for (std::size_t t = 2; t <= path.steps(); t += 2) {
      amounts[t - 1] = 1000 * (1 + path.short_rate(t) - path.short_rate(0));
    }
    return amounts;
  };
  show("Indexed", cfm::match(bonds, due, cfm::simulate(short_problem::model(), bonds, indexed)));

  show("In lots of 5", cfm::match(bonds, due, scenarios, {.rules = {.lots = {{.units = 5}}}}));
}

void two_lists(const cfm::CashFlowTable& bonds, const cfm::Liabilities& due,
               const cfm::Simulation& scenarios) {
  const cfm::CashFlowTable today(
      bonds.grid(), {cfm::zero_coupon({.name = "Strip 1y", .maturity = 1, .price = 96.4}),
                     cfm::zero_coupon({.name = "Strip 7y", .maturity = 7, .price = 74.8})});
  show("Strips today", cfm::match(cfm::Market(today, bonds), due, scenarios));

  const cfm::CashFlowTable too_late(bonds.grid(), {today.bonds()[1]});
  const cfm::Plan none = cfm::match(cfm::Market(too_late, bonds), due, scenarios);
  if (none.diagnosis()) std::cout << none.diagnosis()->message << '\n';
}

void budgets(const cfm::CashFlowTable& bonds, const cfm::Liabilities& due,
             const cfm::Simulation& scenarios) {
  const cfm::Plan safest = cfm::least_cte(bonds, due, scenarios, 8500);
  const cfm::Exceedance odds = cfm::least_exceedance(bonds, due, scenarios, 8500);
  std::cout << "For 8,500 the least CTE is " << safest.cte()
            << ", and the least buffered probability of a shortfall " << odds.probability << '\n';

  for (const cfm::Plan& point :
       cfm::frontier(bonds, due, scenarios, {.confidences = {0.5, 0.8, 0.95}})) {
    std::cout << "At " << point.options().confidence << " the cost is " << point.cost() << '\n';
  }
}

}  // namespace

int main() {
  const cfm::CashFlowTable bonds = short_problem::bonds();
  const cfm::Liabilities due = short_problem::liabilities();
  const cfm::Simulation scenarios = cfm::simulate(short_problem::model(), bonds, {.paths = 500});
  const cfm::Plan plan = cfm::match(bonds, due, scenarios, {.confidence = 0.95});
  if (plan.status() != cfm::Status::optimal) return 1;
  show("Held to maturity", plan);

  strategies(bonds, due, scenarios);
  two_lists(bonds, due, scenarios);
  budgets(bonds, due, scenarios);

  const cfm::WorstShortfalls losses = cfm::worst_shortfalls(plan, scenarios);
  std::cout << "The first plan's CTE at 0.99 is " << cfm::cte(losses.values, 0.99, losses.weights)
            << '\n';

  const cfm::MatchDuals& duals = plan.duals();
  std::cout << "1 more due in 8 years costs " << duals.discount_factors[16]
            << ", and a limit higher by 1 saves at most " << duals.risk_multiplier << '\n';

  const cfm::Simulation few = cfm::simulate(short_problem::model(), bonds, {.paths = 20});
  const cfm::LinearProgram dual = cfm::dual_lp(bonds, due, few);
  std::cout << "On 20 scenarios the dual's optimum is " << cfm::solve(dual).objective
            << ", and the cost " << cfm::match(bonds, due, few).cost() << '\n';
}
