// Lives through one path of rates to the last liability, solving again on every date.
#include <cstddef>
#include <iomanip>
#include <iostream>

#include <cfm/cfm.hpp>

#include "short_problem.hpp"

int main() {
  const cfm::CashFlowTable bonds = short_problem::bonds();
  const cfm::Simulation first = cfm::simulate(short_problem::model(), bonds, {.paths = 300});
  const cfm::RatePath world = first.fresh({.paths = 1}).path(0);  // What will really happen.

  std::cout << std::fixed << std::setprecision(2) << "Year  Rate %  Fresh money\n";
  const auto show = [&world](std::size_t t, double money) {
    std::cout << std::setw(4) << std::setprecision(1) << world.time(t) << std::setprecision(2)
              << std::setw(8) << 100 * world.short_rate(t) << std::setw(13) << money << '\n';
  };

  cfm::Plan plan = cfm::match(bonds, short_problem::liabilities(), first);
  show(0, plan.cost());
  for (std::size_t t = 1; t < world.steps(); ++t) {
    const cfm::FunctionCurve curve(
        [&world, t](double years) { return world.zero_price(t, years); });
    const cfm::HullWhite model(curve, short_problem::factor);
    const cfm::Simulation scenarios =
        cfm::simulate(model, cfm::remaining_bonds(plan, 1), {.paths = 300, .seed = 1 + t});
    plan =
        cfm::update(plan, {.date = 1}, scenarios);  // Each plan's date 1 is the next one's today.
    if (plan.status() != cfm::Status::optimal) return 1;
    show(t, plan.cost());
  }
  show(world.steps(), plan.liabilities().back() - plan.income().back());
}
