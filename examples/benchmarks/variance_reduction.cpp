// What antithetic paths and Sobol points save on the paper's problem, over independent seeds.
// Usage: benchmark_variance_reduction [SEEDS]
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <string>
#include <vector>

#include <cfm/matching/match.hpp>
#include <cfm/matching/validate.hpp>
#include <cfm/random/sobol.hpp>

#include "../paper_problem.hpp"

namespace {

constexpr std::size_t paths = 4096;

struct Method {
  const char* name;
  bool antithetic = false;
  cfm::AnyNormals normals{};
};

struct Spread {
  double cte = 0.0;       // The standard deviation of a fixed plan's CTE over the seeds.
  double reported = 0.0;  // The root mean square of the standard errors that were reported.
  double cost = 0.0;      // The standard deviation of the optimal cost.
  double mean_cost = 0.0;
};

double deviation(const std::vector<double>& values) {
  return cfm::estimate_mean(values).standard_error * std::sqrt(static_cast<double>(values.size()));
}

cfm::Plan solve(const cfm::Simulation& scenarios) {
  return cfm::match(scenarios.table(), paper::liabilities(), scenarios, {.confidence = 0.9});
}

// A validation is cheap, so there are ten for each solve.
Spread measure(const Method& method, const cfm::Plan& fixed, std::uint64_t seeds) {
  std::vector<double> ctes;
  std::vector<double> variances;
  std::vector<double> costs;
  for (std::uint64_t run = 0; run < 10 * seeds; ++run) {
    const cfm::Simulation scenarios = cfm::simulate(paper::model(), fixed.market().later(),
                                                    {.paths = paths,
                                                     .seed = 2 + run,
                                                     .antithetic = method.antithetic,
                                                     .normals = method.normals});
    const cfm::Estimate cte = cfm::validate(fixed, scenarios, {.by_date = false}).cte;
    ctes.push_back(cte.value);
    variances.push_back(cte.standard_error * cte.standard_error);
    if (run < seeds) costs.push_back(solve(scenarios).cost());
  }
  return {deviation(ctes), std::sqrt(cfm::estimate_mean(variances).value), deviation(costs),
          cfm::estimate_mean(costs).value};
}

}  // namespace

int main(int argc, char** argv) {
  const std::uint64_t seeds = argc > 1 ? std::stoull(argv[1]) : 40;
  const cfm::Plan fixed = solve(paper::scenarios(100'000));
  const std::vector<Method> methods{{"Plain"},
                                    {"Antithetic", true},
                                    {"Sobol", false, cfm::SobolNormals()},
                                    {"Sobol, antithetic", true, cfm::SobolNormals()}};
  std::printf("| Paths (%zu) | CTE: spread | Reported error | Saving |", paths);
  std::printf(" Cost: mean | Spread | Saving |\n|---|---|---|---|---|---|---|\n");
  Spread plain;
  for (const Method& method : methods) {
    const Spread spread = measure(method, fixed, seeds);
    if (&method == methods.data()) plain = spread;
    std::printf("| %s | %.4f | %.4f | %.2f | %.2f | %.2f | %.2f |\n", method.name, spread.cte,
                spread.reported, std::pow(plain.cte / spread.cte, 2), spread.mean_cost, spread.cost,
                std::pow(plain.cost / spread.cost, 2));
    std::fflush(stdout);
  }
}
