#include <cmath>
#include <random>
#include <utility>
#include <vector>

#include <cfm/curves/bootstrap.hpp>
#include <cfm/curves/flat.hpp>
#include <cfm/curves/interpolated.hpp>
#include <cfm/curves/svensson.hpp>
#include <cfm/curves/usual_tenors.hpp>

#include "support/catch.hpp"

namespace curve_test {

using cfm::InterpolatedCurve;

TEST_CASE("negative rates give discount factors above 1") {
  CHECK_THAT(cfm::FlatCurve(-0.005).discount(1.0), WithinAbs(1.0050125, 1e-7));
  CHECK_THAT(InterpolatedCurve::from_zero_rates({{1, -0.005}}).discount(1.0),
             WithinAbs(1.0050125, 1e-7));
}

TEST_CASE("every curve's forward rate is the slope of its log discount factor") {
  const std::vector<cfm::CurvePoint> rates{{1, 0.02}, {5, 0.035}, {2, -0.01}};
  const std::vector<cfm::AnyCurve> curves{
      cfm::FlatCurve(0.03),
      cfm::NelsonSiegel({0.05, -0.02, 0.03, 0.4}),
      cfm::NelsonSiegel({0.05, -0.02, 0.03, 0.0}),
      cfm::Svensson({0.05, -0.02, 0.03, 0.9, -0.04, 0.1}),
      InterpolatedCurve::from_zero_rates(rates),
      InterpolatedCurve::from_zero_rates(rates, cfm::Interpolation::linear_zero_rate)};
  for (const cfm::AnyCurve& curve : curves) {
    const cfm::AnyCurve bare = cfm::FunctionCurve([&](double t) { return curve.discount(t); });
    CHECK(curve.has_forward());
    CHECK_FALSE(bare.has_forward());
    for (const double t : {0.0, 0.3, 1.0, 2.0, 3.7, 5.0, 40.0}) {
      CHECK_THAT(bare.forward(t), WithinAbs(curve.forward(t), 1e-9));
    }
  }
}

TEST_CASE("log-linear discount factors hold the last forward rate") {
  const auto curve = InterpolatedCurve::from_discount_factors({{0, 1}, {1, 0.9}, {3, 0.4}});
  CHECK_THAT(curve.discount(0.5), WithinRel(std::sqrt(0.9), 1e-14));
  CHECK_THAT(curve.discount(2.0), WithinRel(0.6, 1e-14));
  CHECK_THAT(curve.discount(5.0), WithinRel(0.4 * 0.4 / 0.9, 1e-14));
}

TEST_CASE("linear zero rates are level outside their points") {
  const auto curve = InterpolatedCurve::from_zero_rates({{1, 0.02}, {3, 0.04}},
                                                        cfm::Interpolation::linear_zero_rate);
  CHECK_THAT(cfm::zero_rate(curve, 0.0), WithinRel(0.02, 1e-13));
  CHECK_THAT(cfm::zero_rate(curve, 2.5), WithinRel(0.035, 1e-13));
  CHECK_THAT(cfm::zero_rate(curve, 30.0), WithinRel(0.04, 1e-13));
}

TEST_CASE("a bootstrapped curve prices its par bonds at par") {
  std::mt19937 random(3);
  for (int trial = 0; trial < 20; ++trial) {
    std::vector<cfm::CurvePoint> yields;
    for (const double tenor : {30.0, 1.0 / 12, 0.125, 0.25, 0.5, 1.0, 2.0, 5.0, 7.0, 10.0, 20.0}) {
      yields.push_back({tenor, 0.004 * trial - 0.01 + 1e-5 * static_cast<double>(random() % 300)});
    }
    const auto curve = cfm::bootstrap_par_yields(yields);
    for (const auto& [tenor, yield] : yields) {
      double value = curve.discount(tenor) * (1 + yield * std::fmin(tenor, 0.5));
      for (int half = 1; half < 2 * tenor; ++half) value += yield / 2 * curve.discount(half / 2.0);
      REQUIRE_THAT(value, WithinAbs(1.0, 1e-13));
      REQUIRE_THAT(cfm::par_yield(curve, tenor), WithinAbs(yield, 1e-13));
    }
  }
}

TEST_CASE("bad curves are refused") {
  CHECK_THROWS_WITH(cfm::FlatCurve(std::nan("")), Says("rate is nan"));
  CHECK_THROWS_WITH(cfm::NelsonSiegel({.decay = -1}), Says("decay is -1"));
  CHECK_THROWS_WITH(InterpolatedCurve::from_zero_rates({}), Says("no point"));
  CHECK_THROWS_WITH(InterpolatedCurve::from_zero_rates({{1, 0.1}, {1, 0.2}}), Says("only once"));
  CHECK_THROWS_WITH(InterpolatedCurve::from_discount_factors({{2, 0}}), Says("time 2 is 0"));
  CHECK_THROWS_WITH(cfm::bootstrap_par_yields({{1, 0.01}, {2, 4.0}}), Says("2 years is 4"));
  CHECK_THROWS_WITH(cfm::AnyCurve(cfm::FunctionCurve([](double) { return 0.9; })),
                    Says("discount(0) is 0.9"));
  const cfm::AnyCurve falling = cfm::FunctionCurve([](double t) { return 1 - t / 10; });
  CHECK_THROWS_WITH(falling.discount(20), Says("discount(20) is -1"));
}

TEST_CASE("only bonds without a price are priced on the curve") {
  const auto bonds = cfm::priced_on(
      cfm::FlatCurve(0.05), {cfm::zero_coupon(2), cfm::zero_coupon({.maturity = 2, .price = 7.0})});
  CHECK_THAT(*bonds[0].price(), WithinRel(100 * std::exp(-0.1), 1e-14));
  CHECK(bonds[1].price() == 7.0);
}

TEST_CASE("the usual tenors start with a one-step bill, and their notes are at par") {
  const cfm::NelsonSiegel curve({.level = 0.05, .slope = -0.02, .decay = 0.3});
  const auto [step, count] = GENERATE(std::pair(1.0 / 12, 11U), std::pair(0.25, 10U),
                                      std::pair(0.5, 9U), std::pair(1.0, 8U));
  const cfm::TimeGrid grid({.step = step, .steps = 10});
  const std::vector<cfm::Bond> bonds = cfm::usual_tenors(curve, grid);
  CHECK(bonds.size() == count);
  CHECK_THAT(bonds.front().maturity(), WithinRel(step, 1e-14));
  for (const cfm::Bond& bond : bonds) {
    for (const cfm::CashFlow& flow : bond.flows()) CHECK(grid.is_on_grid(flow.time));
    if (bond.coupon_rate() == 0.0) continue;
    CHECK_THAT(cfm::present_value(curve, bond), WithinRel(100.0, 1e-13));
  }
  CHECK(cfm::usual_tenors(cfm::FlatCurve(-0.01), grid).back().flows().size() == 1);
}

}  // namespace curve_test
