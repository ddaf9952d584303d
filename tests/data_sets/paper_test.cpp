#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include <cfm/core/parse.hpp>
#include <cfm/io/csv.hpp>
#include <cfm/matching/match.hpp>
#include <cfm/scenarios/simulate.hpp>

#include "support/catch.hpp"
#include "support/paper.hpp"
#include "support/test_data.hpp"

// The paper's problem from files, against the costs that HiGHS finds for the literal LP.
namespace paper_files_test {

/// A row of expected.csv. The strategy is "hold", "carry" or "rebalance in A; B; C".
struct Case {
  std::string scenarios;
  std::string strategy;
  double confidence = 0.0;
  double cost = 0.0;
};

std::vector<Case> cases_in(const std::filesystem::path& path) {
  std::ifstream file(path);
  std::vector<Case> cases;
  std::string line;
  std::getline(file, line);
  while (std::getline(file, line)) {
    std::istringstream row(line);
    const auto cell = [&] {
      std::string text;
      std::getline(row, text, ',');
      return text;
    };
    cases.push_back({cell(), cell(), cfm::detail::parse_double(cell()).value(),
                     cfm::detail::parse_double(cell()).value()});
  }
  return cases;
}

cfm::Plan solve(const std::filesystem::path& folder, const Case& problem) {
  std::vector<cfm::Bond> list = cfm::read_bonds(folder / "bonds.csv").bonds;
  if (problem.strategy.starts_with("rebalance in ")) {
    std::erase_if(list, [&](const cfm::Bond& bond) {
      return problem.strategy.find(bond.name()) == std::string::npos;
    });
  }
  const cfm::Liabilities due = cfm::read_liabilities(folder / "liabilities.csv").liabilities;
  const cfm::CashFlowTable bonds(cfm::grid_for(due), list);
  const cfm::MatchOptions options{.confidence = problem.confidence,
                                  .rebalance = problem.strategy.starts_with("rebalance"),
                                  .carry_cash = problem.strategy == "carry"};
  const std::filesystem::path file = folder / problem.scenarios;
  if (problem.scenarios != "short_rates.csv") {
    return cfm::match(bonds, due, cfm::read_scenarios(file, bonds).scenarios, options);
  }
  const cfm::Table rates = cfm::read_short_rates(file, bonds.grid()).paths;
  return cfm::match(bonds, due, cfm::from_short_rates(paper::model(), bonds, rates), options);
}

TEST_CASE("the paper's files give each expected cost", "[slow]") {
  const auto folder = test_data("paper");
  if (!folder) return;
  const std::vector<Case> cases = cases_in(*folder / "expected.csv");
  REQUIRE(cases.size() >= 11);
  for (const Case& problem : cases) {
    CAPTURE(problem.scenarios, problem.strategy, problem.confidence);
    const cfm::Plan plan = solve(*folder, problem);
    CHECK(plan.status() == cfm::Status::optimal);
    // Rebalancing is nearly singular, so its reference cost has a digit less.
    CHECK_THAT(plan.cost(), WithinRel(problem.cost, plan.options().rebalance ? 1e-6 : 1e-7));
  }
}

TEST_CASE("rebalancing in all 11 bonds costs little more than the present value", "[slow]") {
  const auto folder = test_data("paper");
  if (!folder) return;
  const cfm::Plan plan = solve(*folder, {"short_rates.csv", "rebalance", 0.9});
  REQUIRE(plan.status() == cfm::Status::optimal);
  CHECK_THAT(plan.cost(), WithinAbs(1220.01885, 1e-4));
  CHECK(plan.cte() < 1e-6);
}

}  // namespace paper_files_test
