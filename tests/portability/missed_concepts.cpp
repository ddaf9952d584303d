// Each case passes a type that lacks one member. With -DLACKS_NAME this file must fail to compile,
// with a short error that names the member. With no such macro it compiles.
#include <array>
#include <cstddef>
#include <functional>
#include <span>

#include <cfm/matching/match.hpp>
#include <cfm/scenarios/hull_white.hpp>
#include <cfm/scenarios/simulate.hpp>

namespace own {

struct Curve {
#ifndef LACKS_discount
  double discount(double t) const;
#endif
};

struct Model {
  using State = std::array<double, 1>;
  State initial_state() const;
  std::function<State(double, State, State)> transition(double step) const;
  double intercept(double t, double tau) const;
  double short_rate(double t, State x) const;
#ifndef LACKS_loadings
  State loadings(double tau) const;
#endif
};

struct Normals {
#ifndef LACKS_fill
  void fill(cfm::Stream stream, std::span<double> out) const;
#endif
};

struct Pool {
#ifndef LACKS_for_each
  void for_each(std::size_t count, const std::function<void(std::size_t)>& task) const;
#endif
};

struct Prices {
  std::size_t size() const;
  std::size_t steps() const;
  std::size_t bonds() const;
#ifndef LACKS_price
  double price(std::size_t k, std::size_t t, std::size_t j) const;
#endif
};

struct Solver {
#ifndef LACKS_solve
  cfm::Solution solve(const cfm::LinearProgram& program);
#endif
};

void use(const cfm::CashFlowTable& bonds, const cfm::Liabilities& owed) {
  const cfm::HullWhite model(Curve(), {.mean_reversion = 0.1, .volatility = 0.01});
  const auto by_model = cfm::simulate(Model(), bonds);
  const auto by_normals = cfm::simulate(model, bonds, {.normals = Normals()});
  const auto on_pool = cfm::simulate(model, bonds, {.executor = Pool()});
  const auto by_prices = cfm::match(bonds, owed, Prices());
  const auto by_solver = cfm::match(bonds, owed, by_model, {}, Solver());
}

}  // namespace own
