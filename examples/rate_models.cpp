// The paper's liabilities under each rate model, a model of one's own, and random liabilities.
#include <array>
#include <cmath>
#include <cstddef>
#include <iostream>
#include <vector>

#include <cfm/matching/match.hpp>
#include <cfm/scenarios/cox_ingersoll_ross.hpp>
#include <cfm/scenarios/g2.hpp>
#include <cfm/scenarios/hull_white.hpp>
#include <cfm/scenarios/simulate.hpp>
#include <cfm/scenarios/vasicek.hpp>

#include "paper_problem.hpp"

namespace {

// Merton's model: dr = sigma dW.
struct Merton {
  using State = std::array<double, 1>;
  double rate;
  double sigma;

  [[nodiscard]] State initial_state() const { return {rate}; }
  [[nodiscard]] static double short_rate(double /*t*/, const State& r) { return r[0]; }
  [[nodiscard]] static State loadings(double tau) { return {tau}; }
  [[nodiscard]] double intercept(double /*t*/, double tau) const {
    return sigma * sigma * tau * tau * tau / 6;
  }
  [[nodiscard]] auto transition(double step) const {
    return [deviation = sigma * std::sqrt(step)](double /*t*/, const State& r, const State& z) {
      return State{r[0] + deviation * z[0]};
    };
  }
};
static_assert(cfm::RateModel<Merton>);

bool solve(const char* name, const cfm::Simulation& paths) {
  const cfm::Plan plan =
      cfm::match(paths.table(), paper::liabilities(), paths, {.confidence = 0.9});
  if (!plan.has_solution()) {
    std::cout << name << ": " << plan.summary();
    return false;
  }
  std::cout << name << ": " << plan.cost() << '\n';
  return true;
}

}  // namespace

int main() {
  // Without prices, today's bonds are priced by each model.
  std::vector<cfm::Bond> terms = paper::bonds().bonds();
  for (cfm::Bond& bond : terms) bond = bond.with_price({});
  const cfm::CashFlowTable bonds(paper::grid(), terms);
  const cfm::NelsonSiegel curve = paper::curve();

  const cfm::HullWhite hull_white(curve, {.mean_reversion = 0.24, .volatility = 0.02});
  const cfm::G2 g2(curve, {.first = {.mean_reversion = 0.5, .volatility = 0.02},
                           .second = {.mean_reversion = 0.08, .volatility = 0.01},
                           .correlation = -0.6});
  const cfm::Vasicek vasicek(
      {.short_rate = 0.085, .long_run_mean = 0.083, .mean_reversion = 0.24, .volatility = 0.02});
  const cfm::CoxIngersollRoss cir(
      {.short_rate = 0.085, .long_run_mean = 0.083, .mean_reversion = 0.24, .volatility = 0.07});
  const cfm::HullWhite real_world(
      curve, {.mean_reversion = 0.24, .volatility = 0.02, .market_price_of_risk = -0.1});

  const cfm::SimulationOptions options{.paths = 500, .seed = 1};
  bool solved = solve("Hull-White", cfm::simulate(hull_white, bonds, options));
  solved &= solve("G2++", cfm::simulate(g2, bonds, options));
  solved &= solve("Vasicek", cfm::simulate(vasicek, bonds, options));
  solved &= solve("CIR", cfm::simulate(cir, bonds, options));
  solved &= solve("Hull-White, real-world", cfm::simulate(real_world, bonds, options));
  solved &= solve("Merton", cfm::simulate(Merton{.rate = 0.08, .sigma = 0.003}, bonds, options));

  // Each yearly payment rises by twice the amount by which the short rate then exceeds 8%.
  cfm::SimulationOptions floating = options;
  floating.liabilities = [](const cfm::RatePath& path) {
    std::vector<double> due(path.steps());  // Dates 1 to steps.
    for (std::size_t t = 2; t <= path.steps(); t += 2) {
      due[t - 1] = 100.0 * (1.0 + 2.0 * std::fmax(path.short_rate(t) - 0.08, 0.0));
    }
    return due;
  };
  solved &= solve("Floating liabilities", cfm::simulate(hull_white, bonds, floating));
  return solved ? 0 : 1;
}
