#include <cmath>
#include <random>
#include <utility>
#include <vector>

#include <cfm/curves/fit.hpp>

#include "support/catch.hpp"

namespace fit_test {

/// Table 1 of Iyengar and Ma (2009). Its prices are cut off after four decimals.
std::vector<cfm::Bond> table_one() {
  std::vector<cfm::Bond> bonds{cfm::zero_coupon({.maturity = 0.5, .price = 95.8561})};
  const std::vector<std::pair<double, double>> prices{
      {1, 96.1385},  {2, 92.6873},  {3, 89.5784},  {4, 86.7610},  {5, 84.1959},
      {10, 77.5948}, {15, 71.9232}, {20, 68.1357}, {25, 65.5990}, {30, 63.8989}};
  for (const auto& [years, price] : prices) {
    bonds.push_back(cfm::fixed_coupon(
        {.maturity = years, .rate = years < 10 ? 0.045 : 0.05, .clean_price = price}));
  }
  return bonds;
}

std::vector<cfm::Bond> bonds_on(const cfm::AnyCurve& curve) {
  std::vector<cfm::Bond> bonds;
  for (const double years : {0.25, 0.5, 1.0, 2.0, 3.0, 5.0, 7.0, 10.0, 15.0, 20.0, 30.0}) {
    bonds.push_back(cfm::fixed_coupon({.maturity = years, .rate = 0.03, .frequency = 1}));
  }
  return cfm::priced_on(curve, bonds);
}

double worst_difference(const cfm::AnyCurve& fitted, const cfm::AnyCurve& truth) {
  double worst = 0.0;
  for (int half = 0; half <= 60; ++half) {
    worst = std::fmax(worst, std::abs(fitted.discount(half / 2.0) - truth.discount(half / 2.0)));
  }
  return worst;
}

TEST_CASE("the paper's discount factors follow from its Table 1") {
  // Prices are off by up to 1e-4 per 100 of face, which is 1e-6 of a discount factor.
  const cfm::NelsonSiegel paper({.level = 0.08, .slope = 0.005, .decay = 0.3});
  const auto nelson_siegel = cfm::fit_nelson_siegel(table_one());
  CHECK(worst_difference(nelson_siegel.curve, paper) < 2e-6);
  CHECK(nelson_siegel.rms_error < 1e-4);
  CHECK(worst_difference(cfm::fit_svensson(table_one()).curve, paper) < 2e-6);
}

TEST_CASE("a fit to exact prices finds their curve, humped, inverted or negative") {
  std::mt19937 random(4);
  const auto draw = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(random() % 1000) / 1000.0;
  };
  for (int trial = 0; trial < 10; ++trial) {
    const cfm::NelsonSiegel truth(
        {draw(-0.01, 0.1), draw(-0.04, 0.04), draw(-0.05, 0.05), draw(0.1, 2.0)});
    CHECK(worst_difference(cfm::fit_nelson_siegel(bonds_on(truth)).curve, truth) < 1e-8);
  }
  const cfm::Svensson two_humps({0.04, 0.01, -0.04, 0.8, 0.03, 0.1});
  CHECK(worst_difference(cfm::fit_svensson(bonds_on(two_humps)).curve, two_humps) < 1e-8);
}

TEST_CASE("a heavy weight pins its bond's price") {
  std::vector<cfm::Bond> bonds = table_one();
  bonds[5] = bonds[5].with_price(85.0);
  cfm::FitOptions options{.weights = std::vector<double>(bonds.size(), 1.0)};
  CHECK(std::abs(cfm::fit_nelson_siegel(bonds, options).price_errors[5]) > 0.1);
  options.weights[5] = 1000.0;
  CHECK(std::abs(cfm::fit_nelson_siegel(bonds, options).price_errors[5]) < 1e-4);
}

TEST_CASE("a fit needs enough bonds, each with a price") {
  std::vector<cfm::Bond> bonds = table_one();
  CHECK_THROWS_WITH(cfm::fit_svensson({bonds[0], bonds[1]}), Says("at least 6"));
  CHECK_THROWS_WITH(cfm::fit_svensson(bonds, {.weights = {1.0}}), Says("1 weights"));
  bonds.push_back(cfm::zero_coupon(2.0));
  CHECK_THROWS_WITH(cfm::fit_nelson_siegel(bonds), Says("no price"));
}

}  // namespace fit_test
