#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <set>
#include <vector>

#include <boost/random/lagged_fibonacci.hpp>
#include <boost/random/linear_congruential.hpp>
#include <boost/random/ranlux.hpp>
#include <boost/random/taus88.hpp>

#include <cfm/curves/flat.hpp>
#include <cfm/random/boost.hpp>
#include <cfm/random/sobol.hpp>
#include <cfm/risk/estimate.hpp>
#include <cfm/scenarios/cox_ingersoll_ross.hpp>
#include <cfm/scenarios/simulate.hpp>
#include <cfm/scenarios/vasicek.hpp>

#include "support/catch.hpp"

namespace boost_test {

cfm::CashFlowTable bill() {
  return {cfm::TimeGrid({.step = 1.0, .steps = 6}), {cfm::zero_coupon(1.0)}};
}

// The CTE at 0.9 of a sum of three of six draws, scaled to be standard normal.
cfm::Estimate normal_cte(const cfm::SimulationOptions& options) {
  const cfm::Simulation paths = cfm::simulate(cfm::Vasicek({.volatility = 1.0}), bill(), options);
  std::vector<double> losses;
  losses.reserve(paths.size());
  for (std::size_t k = 0; k < paths.size(); ++k) {
    losses.push_back(paths.path(k).short_rate(3) / std::sqrt(3.0));
  }
  return cfm::estimate_cte(losses, 0.9, {}, paths.design());
}
constexpr double true_cte = 1.7549833193248680;  // The density at the 90% quantile, over 0.1.

TEMPLATE_TEST_CASE("any Boost engine gives normal paths, kept or drawn again", "",
                   boost::random::mt19937, boost::random::mt19937_64, boost::random::minstd_rand,
                   boost::random::taus88, boost::random::ranlux24,
                   boost::random::lagged_fibonacci607) {
  cfm::SimulationOptions options{.paths = 1000, .normals = cfm::BoostNormals<TestType>()};
  const cfm::Estimate cte = normal_cte(options);
  CHECK_THAT(cte.value, WithinAbs(true_cte, 4.0 * cte.standard_error));
  options.max_bytes = 0;
  CHECK(normal_cte(options).value == cte.value);
}

TEST_CASE("each Sobol replicate puts one end point in every stratum") {
  const auto source = cfm::SobolNormals({.replicates = 4}).for_layout({.steps = 5, .factors = 2});
  std::vector<double> z(10);
  std::set<int> squares;
  std::set<int> strips;
  for (std::uint64_t point = 0; point < 64; ++point) {
    source.fill({.seed = 7, .path = 4 * point + 1}, z);
    const auto end = [&](std::size_t f) {
      return cfm::detail::normal_cdf((z[f] + z[2 + f] + z[4 + f] + z[6 + f] + z[8 + f]) /
                                     std::sqrt(5));
    };
    strips.insert(static_cast<int>(64 * end(1)));
    squares.insert(8 * static_cast<int>(8 * end(0)) + static_cast<int>(8 * end(1)));
  }
  CHECK(strips.size() == 64);
  CHECK(squares.size() == 64);
}

TEST_CASE("Sobol paths may be longer than Boost's table") {
  std::vector<double> z(5000);
  cfm::SobolNormals().fill({.seed = 1, .path = 40}, z);
  CHECK_THAT(std::inner_product(z.begin(), z.end(), z.begin(), 0.0) / 5000,
             WithinAbs(1.0, 4.0 * std::sqrt(2.0 / 5000)));
}

TEST_CASE("standard errors stay valid under Sobol points, and shrink", "[slow]") {
  const bool antithetic = GENERATE(false, true);
  int covered = 0;
  double mean_error = 0.0;
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    const cfm::Estimate cte = normal_cte(
        {.paths = 1024, .seed = seed, .antithetic = antithetic, .normals = cfm::SobolNormals()});
    covered += cte.lower(0.975) <= true_cte && true_cte <= cte.upper(0.975) ? 1 : 0;
    mean_error += cte.standard_error / 200;
  }
  CHECK(std::abs(covered - 190) <= 9);  // Three standard deviations of the count.
  CHECK(mean_error < 0.7 * normal_cte({.paths = 1024}).standard_error);
}

TEST_CASE("CIR takes a Boost engine, but refuses Sobol points") {
  const cfm::CoxIngersollRoss model({0.03, 0.03, 0.2, 0.1});
  const auto paths = cfm::simulate(model, bill(), {.paths = 300, .normals = cfm::BoostNormals<>()});
  std::vector<double> rates;
  rates.reserve(paths.size());
  for (std::size_t k = 0; k < paths.size(); ++k) rates.push_back(paths.path(k).short_rate(6));
  const cfm::Estimate mean = cfm::estimate_mean(rates);
  CHECK_THAT(mean.value, WithinAbs(0.03, 4.0 * mean.standard_error));
  CHECK_THROWS_WITH(cfm::simulate(model, bill(), {.normals = cfm::SobolNormals()}),
                    Says("without variance reduction"));
  CHECK_THROWS_WITH(cfm::SobolNormals({.replicates = 1}), Says("replicates is 1"));
}

}  // namespace boost_test
