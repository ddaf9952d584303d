#include <cmath>
#include <cstddef>
#include <functional>
#include <vector>

#include <cfm/curves/flat.hpp>
#include <cfm/curves/interpolated.hpp>
#include <cfm/risk/estimate.hpp>
#include <cfm/scenarios/cox_ingersoll_ross.hpp>
#include <cfm/scenarios/g2.hpp>
#include <cfm/scenarios/hull_white.hpp>
#include <cfm/scenarios/simulate.hpp>
#include <cfm/scenarios/vasicek.hpp>

#include "support/catch.hpp"

namespace models_test {

cfm::CashFlowTable bill_on(double step, std::size_t steps) {
  return {cfm::TimeGrid({.step = step, .steps = steps}), {cfm::zero_coupon(step)}};
}

cfm::InterpolatedCurve kinked() {
  return cfm::InterpolatedCurve::from_zero_rates({{1, -0.005}, {3, 0.02}, {5, 0.01}, {20, 0.04}});
}

// Checks the mean of f over the paths, within four standard errors.
void check_mean(const cfm::Simulation& paths, double expected,
                const std::function<double(const cfm::RatePath&)>& f) {
  std::vector<double> values;
  values.reserve(paths.size());
  for (std::size_t k = 0; k < paths.size(); ++k) values.push_back(f(paths.path(k)));
  const cfm::Estimate mean = cfm::estimate_mean(values, {}, paths.design());
  CHECK_THAT(mean.value, WithinAbs(expected, 4.0 * mean.standard_error + 1e-14));
}

void check_last_rate(const cfm::Simulation& paths, double mean, double variance) {
  check_mean(paths, mean, [](const cfm::RatePath& p) { return p.short_rate(p.steps()); });
  check_mean(paths, variance, [mean](const cfm::RatePath& p) {
    return std::pow(p.short_rate(p.steps()) - mean, 2);
  });
}

double decay(double a, double t) { return (1.0 - std::exp(-a * t)) / a; }

TEST_CASE("Vasicek prices keep their digits as mean reversion goes to zero") {
  const auto price = [](double a) {
    return cfm::Vasicek(
               {.short_rate = 0.05, .long_run_mean = 0.03, .mean_reversion = a, .volatility = 0.01})
        .discount(10.0);
  };
  CHECK_THAT(price(1e-8), WithinRel(0.6167242197654975, 1e-14));
  CHECK_THAT(price(0.0), WithinRel(0.6167242143691608, 1e-14));
  for (const double a : {0.05, 0.0999, 0.1001, 2.0}) {  // The textbook form is safe here.
    const double b = decay(a, 10.0);
    const double log_a = (0.03 - 1e-4 / (2 * a * a)) * (b - 10.0) - 1e-4 * b * b / (4 * a);
    CHECK_THAT(price(a), WithinRel(std::exp(log_a - 0.05 * b), 1e-14));
  }
}

TEST_CASE("Hull-White has the right A(t, T)") {
  const cfm::HullWhite model(cfm::FlatCurve(0.05), {.mean_reversion = 0.1, .volatility = 0.1});
  CHECK_THAT(cfm::zero_price(model, 5.0, 10.0, cfm::state_from_rate(model, 5.0, 0.05)),
             WithinRel(0.6097786270922154, 1e-14));
}

TEST_CASE("Hull-White without mean reversion is Ho-Lee") {
  const double a = GENERATE(0.0, 1e-300, 1e-14);
  const cfm::HullWhite model(cfm::FlatCurve(0.05), {.mean_reversion = a, .volatility = 0.01});
  CHECK_THAT(cfm::zero_price(model, 5.0, 15.0, cfm::state_from_rate(model, 5.0, -0.01)),
             WithinRel(std::exp(0.01 * 10 - 0.5 * 1e-4 * 5 * 100), 1e-13));
}

TEST_CASE("without volatility every path earns the curve's forward rates") {
  const cfm::CashFlowTable bonds = bill_on(0.5, 50);
  const cfm::Vasicek vasicek({.short_rate = -0.01, .long_run_mean = 0.04, .mean_reversion = 0.2});
  const cfm::CoxIngersollRoss cir(
      {.short_rate = 0.01, .long_run_mean = 0.04, .mean_reversion = 0.2});
  const auto check = [&](const auto& model, const cfm::AnyCurve& curve) {
    const cfm::RatePath path = cfm::simulate(model, bonds, {.paths = 2}).path(1);
    for (std::size_t t = 0; t <= path.steps(); ++t) {
      const double now = path.time(t);
      CHECK_THAT(path.zero_price(t, 7.3),
                 WithinRel(curve.discount(now + 7.3) / curve.discount(now), 1e-13));
      CHECK_THAT(path.short_rate(t), WithinAbs(curve.forward(now), 1e-9));
    }
  };
  check(cfm::HullWhite(kinked(), {.mean_reversion = 0.1}), kinked());
  check(cfm::G2(kinked(), {}), kinked());
  check(vasicek, vasicek);
  check(cir, cir);
}

TEST_CASE("negative rates are not clamped") {
  const cfm::HullWhite model(cfm::FlatCurve(-0.005), {.mean_reversion = 0.1});
  CHECK_THAT(cfm::simulate(model, bill_on(1.0, 2), {.paths = 1}).price(0, 1, 0),
             WithinAbs(100.50125, 5e-6));
}

TEST_CASE("under the forward measure the mean price is today's forward price") {
  const double a = GENERATE(0.0, 0.01, 0.24);
  const double t = GENERATE(3.0, 60.0);
  const double sigma = 0.004;
  const cfm::HullWhite model(kinked(), {.mean_reversion = a, .volatility = sigma});
  // The change of measure moves x(t) by its covariance with minus the integral of r.
  const double shift = -0.5 * std::pow(sigma * (a == 0.0 ? t : decay(a, t)), 2);
  check_mean(cfm::simulate(model, bill_on(t / 3, 3), {.paths = 4000, .antithetic = true}),
             kinked().discount(t + 10) / kinked().discount(t), [&](const cfm::RatePath& path) {
               return cfm::zero_price(model, t, t + 10, {path.state(3)[0] + shift});
             });
}

TEST_CASE("G2++ prices follow Brigo and Mercurio's formula") {
  const double a = 0.5;
  const double b = 0.04;
  const double sigma = 0.012;
  const double eta = 0.009;
  const double rho = -0.7;
  const auto term = [](double p, double q, double t) {
    return (t - decay(p, t) - decay(q, t) + decay(p + q, t)) / (p * q);
  };
  const auto v = [&](double t) {
    return sigma * sigma * term(a, a, t) + eta * eta * term(b, b, t) +
           2 * rho * sigma * eta * term(a, b, t);
  };
  const cfm::G2 model(kinked(), {.first = {a, sigma}, .second = {b, eta}, .correlation = rho});
  for (const double t : {0.0, 0.5, 4.0, 40.0}) {
    const double exponent =
        0.5 * (v(9) - v(t + 9) + v(t)) - decay(a, 9) * 0.01 + decay(b, 9) * 0.02;
    CHECK_THAT(
        cfm::zero_price(model, t, t + 9, {0.01, -0.02}),
        WithinRel(kinked().discount(t + 9) / kinked().discount(t) * std::exp(exponent), 1e-13));
  }
}

TEST_CASE("CIR prices follow the textbook formula") {
  const double a = 0.3;
  const double sigma = GENERATE(0.05, 0.4);
  const cfm::CoxIngersollRoss model({0.02, 0.05, a, sigma});
  const double g = std::sqrt(a * a + 2 * sigma * sigma);
  const double below = (g + a) * std::expm1(g * 12) + 2 * g;
  const double level =
      std::pow(2 * g * std::exp((a + g) * 6) / below, 2 * a * 0.05 / sigma / sigma);
  CHECK_THAT(model.discount(12.0),
             WithinRel(level * std::exp(-0.02 * 2 * std::expm1(g * 12) / below), 1e-13));
  CHECK_THAT(cfm::CoxIngersollRoss({0.02, 0.05, a, 1e-9}).discount(12.0),
             WithinRel(cfm::Vasicek({0.02, 0.05, a, 0.0}).discount(12.0), 1e-14));
  CHECK_THAT(cfm::CoxIngersollRoss({.short_rate = 0.02}).discount(12.0),
             WithinRel(std::exp(-0.24), 1e-15));
}

TEST_CASE("the moments of r at a horizon do not depend on the step") {
  const std::size_t steps = GENERATE(1U, 9U);
  const double t = 6.0;
  const double a = 0.3;
  const double lambda = -0.2;
  const cfm::CashFlowTable bonds = bill_on(t / static_cast<double>(steps), steps);
  const cfm::SimulationOptions options{.paths = 3000};
  CAPTURE(steps);

  const double b = decay(a, t);
  check_last_rate(
      cfm::simulate(cfm::HullWhite(cfm::FlatCurve(0.03), {a, 0.02, lambda}), bonds, options),
      0.03 + 2e-4 * b * b + lambda * 0.02 * b, 4e-4 * decay(2 * a, t));
  check_last_rate(cfm::simulate(cfm::Vasicek({0.08, 0.03, a, 0.02, lambda}), bonds, options),
                  0.03 + 0.05 * std::exp(-a * t) + lambda * 0.02 * b, 4e-4 * decay(2 * a, t));

  const double c = decay(0.05, t);
  const cfm::G2 g2(cfm::FlatCurve(0.03), {{a, 0.02, lambda}, {0.05, 0.01, 0.1}, -0.8});
  check_last_rate(cfm::simulate(g2, bonds, options),
                  0.03 + 2e-4 * b * b + 5e-5 * c * c - 1.6e-4 * b * c - 0.004 * b + 0.001 * c,
                  4e-4 * decay(2 * a, t) + 1e-4 * decay(0.1, t) - 3.2e-4 * decay(a + 0.05, t));

  for (const double sigma : {0.08, 0.3}) {  // The second breaks Feller's condition.
    const double k = a - lambda * sigma;
    const double d = decay(k, t);
    check_last_rate(
        cfm::simulate(cfm::CoxIngersollRoss({0.08, 0.03, a, sigma, lambda}), bonds, options),
        0.08 * std::exp(-k * t) + a * 0.03 * d,
        sigma * sigma * d * (0.08 * std::exp(-k * t) + a * 0.03 * d / 2));
  }
}

TEST_CASE("bad model parameters are refused by name") {
  const cfm::FlatCurve curve(0.03);
  CHECK_THROWS_WITH(cfm::HullWhite(curve, {.volatility = -0.01}), Says("volatility is -0.01"));
  CHECK_THROWS_WITH(cfm::HullWhite(curve, {.mean_reversion = std::nan("")}),
                    Says("mean_reversion"));
  CHECK_THROWS_WITH(cfm::G2(curve, {.correlation = 1.5}), Says("correlation is 1.5"));
  CHECK_THROWS_WITH(cfm::G2(curve, {.second = {-1.0}}), Says("second factor"));
  CHECK_THROWS_WITH(cfm::CoxIngersollRoss({.short_rate = -0.01}), Says("short_rate is -0.01"));
  CHECK_THROWS_WITH(cfm::zero_price(cfm::Vasicek({}), 2.0, 1.0, {0.0}), Says("maturity is 1"));
  CHECK_THROWS_WITH(cfm::simulate(cfm::CoxIngersollRoss({0.03, 0.03, 0.1, 0.1}), bill_on(1, 1),
                                  {.antithetic = true}),
                    Says("chi-squared"));
}

}  // namespace models_test
