#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <cfm/random/normals.hpp>
#include <cfm/risk/estimate.hpp>

#include "support/catch.hpp"

namespace estimate_test {

TEST_CASE("margins follow the published table of Student's t") {
  const auto t = [](double level, std::size_t degrees) {
    return cfm::Estimate{0.0, 1.0, degrees}.upper(level);
  };
  CHECK_THAT(t(0.975, 1), WithinAbs(12.706, 5e-4));
  CHECK_THAT(t(0.975, 2), WithinAbs(4.303, 5e-4));
  CHECK_THAT(t(0.975, 9), WithinAbs(2.262, 5e-4));
  CHECK_THAT(t(0.995, 30), WithinAbs(2.750, 5e-4));
  CHECK_THAT(t(0.05, 15), WithinAbs(-1.753, 5e-4));
  CHECK_THAT(t(0.975, 1'000'000), WithinAbs(1.960, 5e-4));
  CHECK_THAT(t(0.975, 1001), WithinAbs(t(0.975, 1000), 3e-6));  // Where the method changes.
}

TEST_CASE("a standard error is taken between independent groups") {
  const std::vector values{1.0, 3.0, 2.0, 6.0, 5.0, 7.0};
  const cfm::Estimate plain = cfm::estimate_mean(values);
  CHECK_THAT(plain.value, WithinRel(4.0, 1e-15));
  CHECK_THAT(plain.standard_error, WithinRel(std::sqrt(28.0 / 5 / 6), 1e-14));

  const cfm::Estimate pairs = cfm::estimate_mean(values, {}, {.run = 2});  // Means 2, 4, 6.
  CHECK_THAT(pairs.standard_error, WithinRel(2.0 / std::sqrt(3.0), 1e-14));
  CHECK(pairs.degrees_of_freedom == 2);
  CHECK(cfm::estimate_mean(values, {}, {.run = 2, .first = 7}).degrees_of_freedom == 3);

  const cfm::Estimate dealt = cfm::estimate_mean(values, {}, {.replicates = 2});  // 8/3, 16/3.
  CHECK_THAT(dealt.standard_error, WithinRel(4.0 / 3, 1e-14));
  CHECK_THROWS_WITH(cfm::estimate_mean(values, {}, {.run = 6}), Says("at least 2"));
}

TEST_CASE("the 95% interval covers a normal CTE about as often as it should") {
  const bool tilted = GENERATE(false, true);
  const double truth = 1.7549833193248680;  // The density at the 90% quantile, over 0.1.
  int covered = 0;
  std::vector<double> losses(2000);
  std::vector<double> weights(losses.size(), 1.0);
  for (std::uint64_t run = 0; run < 200; ++run) {
    cfm::CounterNormals().fill({.seed = 1, .path = run}, losses);
    for (std::size_t k = 0; tilted && k < losses.size(); ++k) {
      losses[k] += 0.5;
      weights[k] = std::exp(-0.5 * losses[k]);  // The likelihood ratio, up to a constant.
    }
    const cfm::Estimate cte = cfm::estimate_cte(losses, 0.9, weights);
    covered += cte.lower(0.975) <= truth && truth <= cte.upper(0.975) ? 1 : 0;
  }
  CHECK(std::abs(covered - 190) <= 9);  // Three standard deviations of the count.
}

}  // namespace estimate_test
