#include "support/paper.hpp"

#include <array>
#include <cstddef>
#include <numeric>
#include <thread>
#include <vector>

#include <cfm/matching/match.hpp>
#include <cfm/matching/models.hpp>

#include "support/catch.hpp"

namespace paper_test {

cfm::Plan plan_for(std::size_t paths, const cfm::MatchOptions& options) {
  return cfm::match(paper::bonds(), paper::liabilities(), paper::scenarios(paths), options);
}

TEST_CASE("Table 1's prices, which are cut off after four decimals, follow from the curve") {
  const std::array printed{95.8561, 96.1385, 92.6873, 89.5784, 86.7610, 84.1959,
                           77.5948, 71.9232, 68.1357, 65.5990, 63.8989};
  const cfm::CashFlowTable table = paper::bonds();
  for (std::size_t j = 0; j < printed.size(); ++j) {
    CHECK_THAT(table.bonds()[j].price().value_or(0.0), WithinAbs(printed[j] + 0.5e-4, 0.5e-4));
  }
  CHECK_THAT(cfm::present_value(paper::curve(), paper::liabilities()),
             WithinAbs(1220.018414, 1e-6));
}

TEST_CASE("the literal LP has the paper's size", "[slow]") {
  const cfm::LinearProgram program = cfm::literal_lp(paper::bonds(), paper::liabilities(),
                                                     paper::scenarios(1000), {.confidence = 0.9});
  CHECK(program.rows().size() == 120'002);
  CHECK(program.columns().size() == 2'333);
  // The paper leaves out the 11 prices on each scenario's last date.
  CHECK(program.nonzeros() == 24'775'013 + 11 * 1000);
}

TEST_CASE("a thousand scenarios give Table 3 within its sampling error") {
  const cfm::Plan plan = plan_for(1000, {.confidence = 0.9});
  REQUIRE(plan.status() == cfm::Status::optimal);
  // Two draws differ with a standard deviation of 2.3 * sqrt(2) in cost, and 0.17 * sqrt(2) in the
  // holding. Three of those are allowed.
  CHECK_THAT(plan.cost(), WithinAbs(1281.54404, 9.8));
  CHECK_THAT(plan.holdings()[10], WithinAbs(6.9363, 0.73));
  CHECK_THAT(plan.cte(), WithinAbs(0.0, 1e-7));

  const std::vector<double>& factors = plan.discount_factors();
  CHECK_THAT(std::inner_product(factors.begin(), factors.end(), plan.liabilities().begin(), 0.0),
             WithinRel(plan.cost(), 1e-9));
  CHECK_THAT(plan.summary(), Says("Bond 30y") && Says("including 100.00 due today"));
}

TEST_CASE("without volatility a plan costs the present value") {
  const cfm::HullWhite certain(paper::curve(), {.mean_reversion = 0.24, .volatility = 0.0});
  const auto scenarios = cfm::simulate(certain, paper::bonds(), {.paths = 5});
  for (const int strategy : {0, 1, 2, 3}) {
    const cfm::Plan plan = cfm::match(paper::bonds(), paper::liabilities(), scenarios,
                                      {.rebalance = strategy % 2 == 1, .carry_cash = strategy > 1});
    CHECK_THAT(plan.cost(), WithinRel(1220.018414, 1e-8));
  }
}

TEST_CASE("the plan is the same to the last digit on any number of threads", "[threads]") {
  const cfm::Plan one = plan_for(12'000, {.confidence = 0.9, .executor = cfm::Threads(1)});
  const cfm::Plan five = plan_for(12'000, {.confidence = 0.9, .executor = cfm::Threads(5)});
  CHECK(one.purchases() == five.purchases());
  CHECK(one.discount_factors() == five.discount_factors());
  CHECK(one.cte() == five.cte());
}

TEST_CASE("paths that are made anew on each pass give the same plan as paths that are kept") {
  const auto regenerated = cfm::simulate(paper::model(), paper::bonds(),
                                         {.paths = 500, .seed = 1, .max_bytes = 100'000});
  CHECK(cfm::match(paper::bonds(), paper::liabilities(), regenerated).purchases() ==
        plan_for(500, {}).purchases());
}

TEST_CASE("separate solves can share scenarios and run at once", "[threads]") {
  const auto scenarios = paper::scenarios(300);
  const auto cost = [&] {
    return cfm::match(paper::bonds(), paper::liabilities(), scenarios).cost();
  };
  double elsewhere = 0.0;
  std::thread other([&] { elsewhere = cost(); });
  const double here = cost();
  other.join();
  CHECK(here == elsewhere);
}

TEST_CASE("limits and cancellation end a solve with their status") {
  CHECK(plan_for(200, {.limits = {.max_iterations = 50}}).status() == cfm::Status::iteration_limit);
  CHECK(plan_for(200, {.limits = {.max_seconds = 0.0}}).status() == cfm::Status::time_limit);
  int calls = 0;
  const cfm::Plan plan =
      plan_for(200, {.limits = {.progress = [&](const cfm::Progress&) { return ++calls < 3; }}});
  CHECK(plan.status() == cfm::Status::cancelled);
  CHECK_FALSE(plan.has_solution());
}

}  // namespace paper_test
