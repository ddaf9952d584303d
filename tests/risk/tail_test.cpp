#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <random>
#include <vector>

#include <cfm/risk/tail.hpp>

#include "support/catch.hpp"

namespace tail_test {

std::vector<double> one_to(std::size_t n) {
  std::vector<double> values(n);
  std::iota(values.begin(), values.end(), 1.0);
  return values;
}

double mean_excess(const std::vector<double>& losses, const std::vector<double>& weights,
                   double threshold) {
  double sum = 0.0;
  for (std::size_t k = 0; k < losses.size(); ++k) {
    sum += weights[k] * (std::max)(losses[k] - threshold, 0.0);
  }
  return sum / std::accumulate(weights.begin(), weights.end(), 0.0);
}

TEST_CASE("a fractional tail counts part of a loss") {
  const cfm::Tail tail = cfm::tail(std::vector{3.0, 0.0, 4.0, 1.0, 2.0}, 0.75);
  CHECK(tail.value_at_risk == 3.0);
  CHECK_THAT(tail.cte, WithinRel(3.8, 1e-15));  // (0.2 * 4 + 0.05 * 3) / 0.25
}

TEST_CASE("rounding does not cut the tail short") {
  CHECK(cfm::value_at_risk(one_to(1000), 0.9) == 900.0);
  CHECK_THAT(cfm::cte(one_to(1000), 0.9), WithinRel(950.5, 1e-14));  // The mean of 100 losses.
  for (int percent = 1; percent < 100; ++percent) {
    CHECK(cfm::quantile(one_to(1000), percent / 100.0) == 10.0 * percent);
    CHECK(cfm::quantile(one_to(1000), percent / 100.0, std::vector(1000, 0.1)) == 10.0 * percent);
  }
}

TEST_CASE("a tail smaller than one scenario is the worst loss") {
  CHECK(cfm::cte(one_to(50), 0.99) == 50.0);
  CHECK(cfm::cte(std::vector{-7.0}, 0.5) == -7.0);
}

TEST_CASE("levels 0 and 1 give the extremes among values that have weight") {
  const std::vector weights{0.0, 1.0, 1.0, 1e-30, 0.0};
  CHECK(cfm::quantile(one_to(5), 0.0, weights) == 2.0);
  CHECK(cfm::quantile(one_to(5), 1.0, weights) == 4.0);
}

TEST_CASE("CTE and buffered exceedance are the minima that define them") {
  std::mt19937_64 engine(1);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<double> losses(1 + engine() % 30);
    std::vector<double> weights(losses.size());
    for (double& loss : losses) loss = static_cast<double>(engine() % 12) - 6.0;  // With ties.
    for (double& weight : weights) weight = static_cast<double>(engine() % 4);
    weights[0] += 0.5;
    const double confidence = static_cast<double>(1 + engine() % 99) / 100.0;
    const double threshold = static_cast<double>(engine() % 28) / 2.0 - 7.0;
    double cte = 1e9;
    double buffered = 1.0;
    for (double g = -8.0; g <= 8.0; g += 0.25) {
      const double excess = mean_excess(losses, weights, g);
      cte = (std::min)(cte, g + excess / (1.0 - confidence));
      if (g < threshold) buffered = (std::min)(buffered, excess / (threshold - g));
    }
    CHECK_THAT(cfm::cte(losses, confidence, weights), WithinAbs(cte, 1e-12));
    CHECK_THAT(cfm::buffered_exceedance(losses, threshold, weights), WithinAbs(buffered, 1e-12));
  }
}

TEST_CASE("a large sample's quantile is exact, even when the pilot misleads") {
  constexpr std::size_t n = 40'000;
  std::vector<double> values = one_to(n);
  std::shuffle(values.begin(), values.end(), std::mt19937_64(2));
  CHECK(cfm::quantile(values, 0.0) == 1.0);
  CHECK(cfm::quantile(values, 0.5) == 20'000.0);
  CHECK(cfm::quantile(values, 0.999) == 39'960.0);
  CHECK(cfm::quantile(values, 1.0) == 40'000.0);
  CHECK(cfm::quantile(std::vector(n, 2.5), 0.9) == 2.5);

  std::vector<double> weights(n, 1.0);
  weights[1] = 1e9;  // The pilot strides past it.
  CHECK(cfm::quantile(one_to(n), 0.9, weights) == 2.0);
}

TEST_CASE("a bad sample is refused, naming the place") {
  const std::vector good{1.0, 2.0};
  CHECK_THROWS_WITH(cfm::cte(std::vector{1.0, std::nan("")}, 0.9), Says("value 1 is nan"));
  CHECK_THROWS_WITH(cfm::cte(std::vector<double>(), 0.9), Says("empty"));
  CHECK_THROWS_WITH(cfm::cte(good, 1.0), Says("confidence is 1"));
  CHECK_THROWS_WITH(cfm::quantile(good, 1.5), Says("level is 1.5"));
  CHECK_THROWS_WITH(cfm::cte(good, 0.9, std::vector{1.0}), Says("1 weights for 2 values"));
  CHECK_THROWS_WITH(cfm::cte(good, 0.9, std::vector{1.0, -1.0}), Says("weight 1 is -1"));
  CHECK_THROWS_WITH(cfm::cte(good, 0.9, std::vector{0.0, 0.0}), Says("sum of the weights is 0"));
}

}  // namespace tail_test
