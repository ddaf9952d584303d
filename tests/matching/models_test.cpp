#include <cmath>

#include <cfm/curves/flat.hpp>
#include <cfm/matching/models.hpp>
#include <cfm/matching/update.hpp>
#include <cfm/solvers/solve.hpp>

#include "support/catch.hpp"
#include "support/paper.hpp"

namespace models_test {

cfm::Simulation certain(double rate, const cfm::CashFlowTable& bonds) {
  const cfm::HullWhite model(cfm::FlatCurve(rate), {.mean_reversion = 0.1, .volatility = 0.0});
  return cfm::simulate(model, bonds, {.paths = 1});
}

TEST_CASE("the program of an updated plan counts the income of earlier purchases") {
  const cfm::CashFlowTable bonds(cfm::TimeGrid({.step = 1.0, .steps = 3}), {cfm::zero_coupon(1.0)});
  const cfm::Plan plan = cfm::match(bonds, {{.time = 3.0, .amount = 1000.0}}, certain(0.05, bonds));
  const cfm::Simulation fallen = certain(0.03, cfm::remaining_bonds(plan, 1));
  const cfm::Plan updated = cfm::update(plan, {.date = 1}, fallen);
  for (const auto form : {cfm::LpForm::compact, cfm::LpForm::literal, cfm::LpForm::dual}) {
    // The first bills pay the value of 1000 for two years at 5%, and its value at 3% is needed.
    CHECK_THAT(cfm::solve(cfm::lp_of(updated, fallen, form)).objective,
               WithinRel(1000.0 * (std::exp(-0.06) - std::exp(-0.10)), 1e-9));
  }
}

}  // namespace models_test
