#include <cfm/solvers/conformance.hpp>

#include <functional>
#include <stdexcept>
#include <string>

#include <cfm/solvers/interior_point.hpp>

#include "support/catch.hpp"
#include "support/programs.hpp"

namespace conformance_test {

/// The dense simplex as a plain Solver, with its answers tampered with.
struct Tampered {
  std::function<void(cfm::Solution&)> tamper;

  [[nodiscard]] cfm::Solution solve(const cfm::LinearProgram& program) const {
    cfm::Solution solution = cfm::DenseSimplex().solve(program);
    tamper(solution);
    return solution;
  }
};

struct Forgetful : cfm::DenseSimplex {
  cfm::Solution resolve() {
    set_basis({});
    return DenseSimplex::resolve();
  }
};

struct Stale : cfm::DenseSimplex {
  void set_row_bounds(std::size_t /*i*/, double /*lower*/, double /*upper*/) {}
};

std::string summary_for(const cfm::AnySolver& solver) {
  return cfm::check_conformance(solver, {.random_programs = 50}).summary();
}

void flip_duals(cfm::Solution& solution) {
  for (double& dual : solution.duals) dual = -dual;
}

void call_unbounded_infeasible(cfm::Solution& solution) {
  if (solution.status == cfm::Status::unbounded) solution = {.status = cfm::Status::infeasible};
}

TEMPLATE_TEST_CASE("a bundled solver passes the conformance suite", "", cfm::DenseSimplex,
                   cfm::SparseSimplex, cfm::DefaultSolver, cfm::InteriorPoint) {
  const cfm::ConformanceReport report = cfm::check_conformance(TestType());
  INFO(report.summary());
  CHECK(report.passed());
  CHECK(report.cases > 250);
}

TEST_CASE("a status, values and duals are enough to conform") {
  const Tampered least{[](cfm::Solution& full) {
    full = {.status = full.status, .values = full.values, .duals = full.duals};
  }};
  const cfm::ConformanceReport report = cfm::check_conformance(least, {.random_programs = 50});
  INFO(report.summary());
  CHECK(report.passed());
}

TEST_CASE("the conformance suite finds faults") {
  CHECK_THAT(summary_for(Tampered{flip_duals}), Says("duals at lower bounds: the dual of row 0"));
  CHECK_THAT(summary_for(Tampered{call_unbounded_infeasible}),
             Says("is infeasible; it must be unbounded"));
  CHECK_THAT(summary_for(Tampered{[](cfm::Solution&) { throw std::runtime_error("no licence"); }}),
             Says("no licence"));
  CHECK_THAT(summary_for(Forgetful()), Says("warm starts: restarts took"));
  CHECK_THAT(summary_for(Stale()), Says("edit sequence 0"));
}

TEST_CASE("cfm::solve passes on no verdict that fails its check") {
  CHECK(cfm::solve(programs::diet(), Tampered{flip_duals}).status == cfm::Status::imprecise);
  const Tampered optimal_only_when_scaled{[](cfm::Solution& solution) {
    for (double& value : solution.values) value *= 0.9999;
  }};
  CHECK(cfm::solve(programs::diet(), optimal_only_when_scaled).status == cfm::Status::imprecise);

  const auto endless = programs::program_of(programs::costing({-1, 0}), {{1, {1, -1}, 1}});
  const cfm::Solution corrected = cfm::solve(endless, Tampered{call_unbounded_infeasible});
  CHECK(corrected.status == cfm::Status::unbounded);
  CHECK(cfm::check(endless, corrected).passed);
}

TEMPLATE_TEST_CASE("a solver without a search refuses whole numbers", "", cfm::DenseSimplex,
                   cfm::DefaultSolver, cfm::InteriorPoint) {
  CHECK_THROWS_WITH(TestType().solve(programs::hard_knapsack()), Says("cfm::solve"));
}

}  // namespace conformance_test
