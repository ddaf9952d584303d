// Every part that can be replaced, replaced. None needs a base class.
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <iostream>
#include <random>
#include <span>
#include <vector>

#include <cfm/cfm.hpp>

#include "short_problem.hpp"

namespace {

/// One rate for all terms, compounded yearly.
struct YearlyRate {
  double rate;
  [[nodiscard]] double discount(double years) const { return std::pow(1 + rate, -years); }
};
static_assert(cfm::DiscountCurve<YearlyRate>);

/// The Ho-Lee model on that curve. Its state x is sigma times a Brownian motion.
struct HoLee {
  using State = std::array<double, 1>;
  YearlyRate curve;
  double sigma;

  [[nodiscard]] static State initial_state() { return {0.0}; }
  [[nodiscard]] static State loadings(double tau) { return {tau}; }
  [[nodiscard]] double intercept(double t, double tau) const {
    return std::log(curve.discount(t + tau) / curve.discount(t)) -
           sigma * sigma * t * tau * (t + tau) / 2;
  }
  [[nodiscard]] double short_rate(double t, const State& x) const {
    return cfm::forward_rate(curve, t) + sigma * sigma * t * t / 2 + x[0];
  }
  [[nodiscard]] auto transition(double step) const {
    return [deviation = sigma * std::sqrt(step)](double /*t*/, const State& x, const State& z) {
      return State{x[0] + deviation * z[0]};
    };
  }
};
static_assert(cfm::RateModel<HoLee>);

/// The standard library's draws, seeded anew for each path.
struct StandardNormals {
  static void fill(cfm::Stream stream, std::span<double> out) {
    std::seed_seq seeds{stream.seed, stream.seed >> 32U, stream.path, stream.path >> 32U};
    std::mt19937_64 engine(seeds);
    std::normal_distribution<double> normal;
    for (double& draw : out) draw = normal(engine);
  }
};
static_assert(cfm::NormalSource<StandardNormals>);

/// Prescribed stresses: in scenario k the rate drifts from 4% by drifts[k] a year.
struct Drifts {
  cfm::CashFlowTable table;
  std::vector<double> drifts;

  [[nodiscard]] std::size_t size() const { return drifts.size(); }
  [[nodiscard]] std::size_t steps() const { return table.grid().steps(); }
  [[nodiscard]] std::size_t bonds() const { return table.size(); }
  [[nodiscard]] double price(std::size_t k, std::size_t t, std::size_t j) const {
    const YearlyRate curve{0.04 + drifts[k] * table.grid().time(t)};
    return cfm::present_value(curve, table.bonds()[j]);
  }
};
static_assert(cfm::Scenarios<Drifts>);

/// Runs the tasks on the calling thread, last first.
struct Backwards {
  static void for_each(std::size_t count, const std::function<void(std::size_t)>& task) {
    while (count > 0) task(--count);
  }
};
static_assert(cfm::Executor<Backwards>);

/// Hands each program on, and counts them.
struct CountingSolver {
  int calls = 0;
  cfm::Solution solve(const cfm::LinearProgram& program) {
    ++calls;
    return cfm::SparseSimplex().solve(program);
  }
};
static_assert(cfm::Solver<CountingSolver>);

}  // namespace

int main() {
  const YearlyRate curve{0.04};
  const cfm::CashFlowTable bonds(
      cfm::TimeGrid({.step = 0.5, .steps = 20}),
      cfm::priced_on(curve,
                     {cfm::zero_coupon(0.5), cfm::fixed_coupon({.maturity = 5, .rate = 0.04})}));
  const cfm::Liabilities due = short_problem::liabilities();

  const cfm::SimulationOptions options{
      .paths = 500, .normals = StandardNormals(), .executor = Backwards()};
  const cfm::Simulation paths = cfm::simulate(HoLee{curve, 0.005}, bonds, options);
  CountingSolver solver;
  const cfm::Plan plan = cfm::match(bonds, due, paths, {.executor = Backwards()}, std::ref(solver));
  std::cout << "Own parts: " << plan.cost() << ", in " << solver.calls << " linear programs\n";

  // Ho-Lee is Hull-White without mean reversion, so the library's own parts must agree.
  const cfm::HullWhite same(curve, {.mean_reversion = 0.0, .volatility = 0.005});
  const cfm::Plan usual = cfm::match(bonds, due, cfm::simulate(same, bonds, options));
  std::cout << "The library's model and solver: " << usual.cost() << '\n';

  const Drifts stresses{bonds, {-0.003, 0.0, 0.003}};
  const cfm::Plan stressed = cfm::match(bonds, due, stresses, {.worst_case = true});
  std::cout << "Never short under three stresses: " << stressed.cost() << '\n';

  return std::abs(plan.cost() - usual.cost()) <= 1e-8 * usual.cost() ? 0 : 1;
}
