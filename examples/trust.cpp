// How far to trust a plan: try it on fresh paths, and bound the true optimal cost.
#include <iostream>

#include <cfm/matching/cost_bounds.hpp>
#include <cfm/matching/match.hpp>
#include <cfm/matching/validate.hpp>

#include "paper_problem.hpp"

int main() {
  const cfm::CashFlowTable bonds = paper::bonds();
  const cfm::Liabilities liabilities = paper::liabilities();

  const cfm::Simulation paths = cfm::simulate(paper::model(), bonds, {.paths = 1000, .seed = 1});
  const cfm::Plan plan = cfm::match(bonds, liabilities, paths, {.confidence = 0.9});
  if (!plan.has_solution()) return 1;

  const cfm::Validation check = cfm::validate(plan, paths.fresh({.paths = 40'000}));
  std::cout << "Cost on 1,000 paths: " << plan.cost() << '\n' << check.summary() << '\n';

  // Any model with the same grid and bonds will do.
  const cfm::HullWhite wilder(paper::curve(), {.mean_reversion = 0.24, .volatility = 0.025});
  const cfm::Validation stress = cfm::validate(
      plan, cfm::simulate(wilder, bonds, {.paths = 40'000, .seed = 2, .max_bytes = 0}));
  std::cout << "With a volatility of 2.5%, the CTE is " << stress.cte.value
            << ", and after 9.5 years " << stress.by_date[19].cte.value << "\n\n";

  const cfm::CostBounds bounds = cfm::cost_bounds(bonds, liabilities, paths, {.confidence = 0.9},
                                                  {.replications = 8, .validation_paths = 40'000});
  std::cout << bounds.summary();
  return bounds.lower && bounds.upper ? 0 : 1;
}
