#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include <cfm/matching/match.hpp>
#include <cfm/matching/models.hpp>
#include <cfm/matching/shortfalls.hpp>
#include <cfm/risk/tail.hpp>
#include <cfm/solvers/dense_simplex.hpp>
#include <cfm/solvers/solve.hpp>

#include "support/catch.hpp"
#include "support/random_matching.hpp"

namespace engine_test {

using cfm::Status;

RandomMatchingShape shape_of(std::uint64_t bits) {
  return {(bits & 1U) != 0, (bits & 2U) != 0, (bits & 4U) != 0, (bits & 8U) != 0};
}

cfm::Plan plan_for(const RandomMatching& p, cfm::AnySolver solver = cfm::DefaultSolver()) {
  return cfm::match(p.market, p.liabilities, p.scenarios, p.options, std::move(solver));
}

/// Each cost is right to about 1e-8 of the money involved.
void check_cost(const cfm::Plan& plan, const cfm::Solution& whole, double money) {
  REQUIRE(plan.status() == whole.status);
  if (whole.status != Status::optimal) return;
  CHECK_THAT(plan.cost(), WithinAbs(whole.objective, 1e-7 * (money + std::abs(whole.objective))));
}

TEST_CASE("the engine agrees with the literal LP under every strategy") {
  for (std::uint64_t seed = 0; seed < 320; ++seed) {
    CAPTURE(seed);
    RandomMatching p = random_matching(seed, shape_of(seed));
    p.options.worst_case = seed % 11 == 0;
    const cfm::Plan plan = plan_for(p);
    check_cost(plan, cfm::solve(cfm::literal_lp(p.market, p.liabilities, p.scenarios, p.options)),
               p.money);
    REQUIRE(plan.status() == Status::optimal);  // A bill is always on offer.

    const cfm::WorstShortfalls worst = cfm::worst_shortfalls(plan, p.scenarios);
    const double risk = p.options.worst_case
                            ? cfm::quantile(worst.values, 1.0, worst.weights)
                            : cfm::cte(worst.values, p.options.confidence, worst.weights);
    CHECK_THAT(plan.cte(), WithinAbs(risk, 1e-12 * p.money));
    CHECK(risk <= p.options.cte_limit + 1e-8 * p.money);
  }
}

TEST_CASE("the compact LP and its dual have the literal LP's optimum") {
  for (std::uint64_t seed = 1000; seed < 1048; ++seed) {
    CAPTURE(seed);
    RandomMatchingShape shape = shape_of(seed);
    shape.money = 1000.0;
    RandomMatching p = random_matching(seed, shape);
    p.options.rules = {.holding_limits = {{.bond = "Zero 0.5y", .least = 0.5}},
                       .trading_costs = {{.fraction = 0.002}},
                       .held = {{"Zero 0.5y", 0.25}}};
    const cfm::Plan plan = plan_for(p);
    for (const auto model : {cfm::literal_lp, cfm::compact_lp, cfm::dual_lp}) {
      check_cost(plan, cfm::solve(model(p.market, p.liabilities, p.scenarios, p.options)), p.money);
    }
  }
}

TEST_CASE("a sample that is seeded from a tenth of itself has the same optimum") {
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    CAPTURE(seed);
    RandomMatchingShape shape = shape_of(seed);
    shape.scenarios = 40;
    const RandomMatching few = random_matching(2000 + seed, shape);
    // Each scenario 97 times over is the same distribution.
    cfm::StoredScenarios::Builder builder(few.scenarios.steps());
    for (std::size_t k = 0; k < 97 * shape.scenarios; ++k) {
      for (std::size_t t = 1; t <= few.scenarios.steps(); ++t) {
        builder.set(k, t, few.scenarios.row(k % shape.scenarios, t));
      }
      builder.set_weight(k, few.scenarios.weight(k % shape.scenarios));
    }
    check_cost(cfm::match(few.market, few.liabilities, std::move(builder).finish(), few.options),
               cfm::solve(cfm::literal_lp(few.market, few.liabilities, few.scenarios, few.options)),
               few.money);
  }
}

struct ColdSolver {
  cfm::Solution solve(const cfm::LinearProgram& program) {
    return cfm::DenseSimplex().solve(program);
  }
};

TEST_CASE("a solver that cannot warm-start gives the same cost") {
  for (std::uint64_t seed = 3000; seed < 3032; ++seed) {
    CAPTURE(seed);
    const RandomMatching p = random_matching(seed, shape_of(seed));
    const double cost = plan_for(p).cost();
    CHECK_THAT(plan_for(p, ColdSolver()).cost(),
               WithinAbs(cost, 1e-7 * (p.money + std::abs(cost))));
  }
}

TEST_CASE("a solver's false optimum is not passed on") {
  struct Careless {
    cfm::Solution solve(const cfm::LinearProgram& program) {
      cfm::Solution solution = ColdSolver().solve(program);
      for (double& value : solution.values) value *= 0.99;
      return solution;
    }
  };
  const cfm::Plan plan = plan_for(random_matching(1), Careless());
  CHECK(plan.status() == Status::imprecise);
  CHECK_THROWS_WITH(plan.cost(), Says("the status is imprecise"));
}

TEST_CASE("whole lots reach the literal integer program's optimum") {
  for (std::uint64_t seed = 4000; seed < 4016; ++seed) {
    CAPTURE(seed);
    RandomMatchingShape shape = shape_of(seed);
    shape.money = 1000.0;
    shape.scenarios = 8;
    RandomMatching p = random_matching(seed, shape);
    p.options.rules.lots = {{.units = 2.0}};
    p.options.relative_gap = 0.0;
    const cfm::Plan plan = plan_for(p);
    check_cost(plan, cfm::solve(cfm::literal_lp(p.market, p.liabilities, p.scenarios, p.options)),
               p.money);
    for (const double units : plan.holdings()) CHECK(std::fmod(units, 2.0) == 0.0);
    CHECK(plan.bound() <= plan.cost());
  }
}

TEST_CASE("Kortanek's identities hold") {
  for (std::uint64_t seed = 5000; seed < 5060; ++seed) {
    CAPTURE(seed);
    const RandomMatching p = random_matching(seed, {.weights = seed % 2 == 1});
    const cfm::Plan plan = plan_for(p);
    const cfm::MatchDuals& duals = plan.duals();
    const std::vector<double>& factors = plan.discount_factors();
    const cfm::CashFlowTable& bonds = p.market.later();
    const std::size_t steps = p.scenarios.steps();

    // The factors value the liabilities at the cost.
    CHECK_THAT(std::inner_product(factors.begin(), factors.end(), plan.liabilities().begin(),
                                  -duals.risk_multiplier * p.options.cte_limit),
               WithinAbs(plan.cost(), 1e-7 * p.money));

    // (D.14) to (D.16): the weights add up to the factors and to the multiplier, and no scenario
    // has more than its share of the tail.
    double total_weight = 0.0;
    for (std::size_t k = 0; k < p.scenarios.size(); ++k) total_weight += p.scenarios.weight(k);
    std::vector<double> by_date(steps + 1);
    cfm::Table outlay(steps + 1, bonds.size());
    for (std::size_t k = 0; k < p.scenarios.size(); ++k) {
      const std::vector<double> weights = cfm::dual_weights(plan, p.scenarios, k);
      const double share = p.scenarios.weight(k) / total_weight / (1.0 - p.options.confidence);
      CHECK(std::accumulate(weights.begin(), weights.end(), 0.0) <=
            duals.risk_multiplier * share + 1e-8);
      for (std::size_t t = 1; t <= steps; ++t) {
        by_date[t] += weights[t];
        for (std::size_t j = 0; j < bonds.size(); ++j) {
          outlay(t, j) += weights[t] * p.scenarios.price(k, t, j);
        }
      }
    }
    CHECK_THAT(std::accumulate(by_date.begin(), by_date.end(), 0.0),
               WithinAbs(duals.risk_multiplier, 1e-8));

    // No bond is worth more than its weighted price, and one that is bought is worth just that.
    for (std::size_t t = 0; t <= steps; ++t) {
      CHECK_THAT(factors[t], WithinAbs(t == 0 ? 1.0 : by_date[t], 1e-10));
      for (std::size_t j = 0; j < bonds.size(); ++j) {
        double margin = t == 0 ? plan.prices()[j] : outlay(t, j);
        CHECK_THAT(factors[t] * duals.weighted_prices[t][j], WithinAbs(margin, 1e-8));
        for (const cfm::GridFlow& flow : bonds.flows(j)) {
          if (t + flow.step <= steps) margin -= flow.amount * factors[t + flow.step];
        }
        CHECK_THAT(duals.reduced_costs[t][j], WithinAbs(margin, 1e-8));
        CHECK(margin >= -1e-6);
        CHECK(margin * plan.purchases()[t][j] <= 1e-7 * p.money);
      }
    }
  }
}

}  // namespace engine_test
