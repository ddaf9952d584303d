// The paper's liabilities under each strategy, and the questions other than "how cheap?".
#include <iostream>
#include <vector>

#include <cfm/cfm.hpp>

#include "paper_problem.hpp"

int main() {
  const cfm::CashFlowTable bonds = paper::bonds();
  const cfm::Liabilities due = paper::liabilities();
  const auto scenarios = paper::scenarios(500);

  const cfm::Plan held = cfm::match(bonds, due, scenarios, {.confidence = 0.9});
  const cfm::Plan carried =
      cfm::match(bonds, due, scenarios, {.confidence = 0.9, .carry_cash = true});
  const cfm::Plan traded =
      cfm::match(bonds, due, scenarios, {.confidence = 0.9, .rebalance = true});
  std::cout << "Held to maturity " << held.cost() << "\nCash carried     " << carried.cost()
            << "\nRebalanced       " << traded.cost() << '\n';

  const cfm::Plan lenient =
      cfm::match(bonds, due, scenarios, {.confidence = 0.9, .cte_limit = 1.0});
  const cfm::Plan certain = cfm::match(bonds, due, scenarios, {.worst_case = true});
  std::cout << "CTE of at most 1 " << lenient.cost() << "\nNever short      " << certain.cost()
            << '\n';

  const cfm::Plan safest = cfm::least_cte(bonds, due, scenarios, 1270.0, {.confidence = 0.9});
  const cfm::Exceedance odds = cfm::least_exceedance(bonds, due, scenarios, 1270.0);
  std::cout << "For 1270 the least CTE is " << safest.cte()
            << ", and the least buffered probability of a shortfall " << odds.probability << '\n';

  for (const cfm::Plan& point :
       cfm::frontier(bonds, due, scenarios, {.confidences = {0.5, 0.8, 0.95}})) {
    std::cout << "At " << point.options().confidence << " the cost is " << point.cost() << '\n';
  }

  const cfm::WorstShortfalls losses = cfm::worst_shortfalls(held, scenarios);
  std::cout << "The first plan's CTE at 0.99 is " << cfm::cte(losses.values, 0.99, losses.weights)
            << ", and its median loss " << cfm::quantile(losses.values, 0.5, losses.weights)
            << '\n';

  const cfm::MatchDuals& duals = held.duals();
  std::cout << "1 more due in 40 years costs " << duals.discount_factors[80]
            << ", and a limit higher by 1 saves at most " << duals.risk_multiplier << '\n';

  const cfm::LinearProgram dual = cfm::dual_lp(bonds, due, paper::scenarios(5));
  std::cout << "On five scenarios the dual LP has " << dual.columns().size()
            << " columns, and the optimum " << cfm::solve(dual).objective << '\n';
}
