#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <cfm/matching/budget.hpp>
#include <cfm/matching/frontier.hpp>
#include <cfm/scenarios/simulate.hpp>

#include "short_problem.hpp"
#include "support/catch.hpp"
#include "support/random_matching.hpp"

namespace budget_test {

cfm::Simulation scenarios_of(std::size_t paths) {
  return cfm::simulate(short_problem::model(), short_problem::bonds(), {.paths = paths, .seed = 1});
}

TEST_CASE("at the optimal cost, the budget problems return the original limit and confidence") {
  const auto scenarios = scenarios_of(400);
  const cfm::MatchOptions options{.confidence = 0.8, .cte_limit = 0.5};
  const double cost =
      cfm::match(short_problem::bonds(), short_problem::liabilities(), scenarios, options).cost();

  const cfm::Plan safest = cfm::least_cte(short_problem::bonds(), short_problem::liabilities(),
                                          scenarios, cost, {.confidence = 0.8});
  CHECK_THAT(safest.cte(), WithinAbs(0.5, 1e-7));
  CHECK_THAT(safest.options().cte_limit, WithinAbs(0.5, 1e-7));
  CHECK_THAT(safest.cost(), WithinRel(cost, 1e-9));

  const cfm::Exceedance least = cfm::least_exceedance(
      short_problem::bonds(), short_problem::liabilities(), scenarios, cost, {.cte_limit = 0.5});
  CHECK_THAT(least.probability, WithinAbs(0.2, 1e-6));
  CHECK_THAT(least.plan.options().confidence, WithinAbs(0.8, 1e-6));
}

TEST_CASE("least CTE inverts least cost under every strategy") {
  for (std::uint64_t seed = 0; seed < 48; ++seed) {
    CAPTURE(seed);
    const RandomMatching p = random_matching(seed, {seed % 2 == 1, seed % 3 == 1, seed % 5 == 1});
    const cfm::Plan plan = cfm::match(p.market, p.liabilities, p.scenarios, p.options);
    const cfm::Plan safest =
        cfm::least_cte(p.market, p.liabilities, p.scenarios, plan.cost(), p.options);
    CHECK(safest.cost() <= plan.cost() + 1e-7 * p.money);
    CHECK(safest.cte() <= p.options.cte_limit + 1e-7 * p.money);
    if (plan.duals().risk_multiplier > 0.01) {
      CHECK_THAT(safest.cte(), WithinAbs(p.options.cte_limit, 1e-6 * p.money));
    }
  }
}

TEST_CASE("the cost of a plan in whole lots buys one in whole lots that is as safe") {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    RandomMatching p = random_matching(seed, {seed % 2 == 1, seed % 3 == 1, seed % 5 == 1});
    p.options.rules.lots = {{.units = p.money / 200.0}};
    p.options.relative_gap = 0.0;
    const double budget = cfm::match(p.market, p.liabilities, p.scenarios, p.options).cost();
    const cfm::Plan safest =
        cfm::least_cte(p.market, p.liabilities, p.scenarios, budget, p.options);
    REQUIRE(safest.status() == cfm::Status::optimal);
    CHECK(safest.cost() <= budget + 1e-7 * p.money);
    CHECK(safest.cte() <= p.options.cte_limit + 1e-7 * p.money);
  }
}

TEST_CASE("a budget in whole lots keeps its plan when the search for a cheaper one is stopped") {
  const auto scenarios = scenarios_of(5);
  int searches = 0;
  const auto first_search_only = [&](const cfm::Progress& progress) {
    return progress.stage != "branch and bound" || progress.done > 0 || ++searches == 1;
  };
  const cfm::Plan plan = cfm::least_cte(
      short_problem::bonds(), short_problem::liabilities(), scenarios, 8500.0,
      {.rules = {.lots = {{.units = 0.001}}}, .limits = {.progress = first_search_only}});
  CHECK(plan.status() == cfm::Status::cancelled);
  REQUIRE(plan.has_solution());
  CHECK(plan.bound() <= plan.cost());
  CHECK(plan.cost() <= 8500.0 + 1e-6);
  const cfm::WorstShortfalls losses = cfm::worst_shortfalls(plan, scenarios);
  CHECK_THAT(cfm::cte(losses.values, 0.95), WithinAbs(plan.cte(), 1e-8));
}

TEST_CASE("a rich budget has no exceedance, a poor one is sure of it, and a debt has no plan") {
  const auto scenarios = scenarios_of(50);
  const auto within = [&](double budget) {
    return cfm::least_exceedance(short_problem::bonds(), short_problem::liabilities(), scenarios,
                                 budget);
  };
  // The liabilities add up to 10,000, and are worth about 8,000.
  CHECK(within(10'000.0).probability == 0.0);
  CHECK(within(7'000.0).probability == 1.0);
  const cfm::Plan none = within(-1.0).plan;
  CHECK(none.status() == cfm::Status::infeasible);
  CHECK_THAT(none.summary(), Says("a budget of -1.00"));
}

TEST_CASE("a frontier has the costs of separate solves, in fewer pivots") {
  const auto scenarios = scenarios_of(400);
  const std::vector<cfm::Plan> plans =
      cfm::frontier(short_problem::bonds(), short_problem::liabilities(), scenarios,
                    {.confidences = {0.85, 0.9, 0.95}, .cte_limits = {0.0, 0.25}});
  REQUIRE(plans.size() == 6);
  CHECK(plans[3].options().confidence == 0.9);
  CHECK(plans[3].options().cte_limit == 0.25);
  std::int64_t saved = 0;
  for (const cfm::Plan& plan : plans) {
    const cfm::Plan alone =
        cfm::match(short_problem::bonds(), short_problem::liabilities(), scenarios, plan.options());
    CHECK_THAT(plan.cost(), WithinRel(alone.cost(), 1e-9));
    saved += alone.statistics().iterations - plan.statistics().iterations;
  }
  CHECK(saved > 0);
  CHECK_THROWS_WITH(cfm::frontier(short_problem::bonds(), short_problem::liabilities(), scenarios,
                                  {.confidences = {90.0}}),
                    Says("a confidence is 90"));
}

}  // namespace budget_test
