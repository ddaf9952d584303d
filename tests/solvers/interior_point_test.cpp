#include <cfm/solvers/interior_point.hpp>

#include <cmath>
#include <cstddef>
#include <vector>

#include "support/catch.hpp"

namespace interior_point_test {

void solves_to(const cfm::LinearProgram& program, double objective) {
  const cfm::Solution solution = cfm::InteriorPoint().solve(program);
  REQUIRE(solution.status == cfm::Status::optimal);
  CHECK_THAT(solution.objective, WithinRel(objective, 1e-8));
  CHECK(cfm::check(program, solution, {.feasibility = 1e-9, .optimality = 1e-9}).passed);
}

TEST_CASE("the interior-point method copes with nearly collinear bonds") {
  // Bonds are worth exp(-b r) at rate r and cost their mean worth. A claim that is worth as much
  // as one of them in every state then costs just what that bond does.
  constexpr int states = 60;
  const auto worth = [](std::size_t bond, int state) {
    return std::exp(-4.0 * (1.0 - std::exp(-0.5 * static_cast<double>(bond + 1))) * 0.003 * state);
  };
  cfm::LinearProgram program;
  for (std::size_t bond = 0; bond < 11; ++bond) {
    double mean = 0.0;
    for (int state = 0; state < states; ++state) mean += worth(bond, state) / states;
    program.add_column({.cost = mean});
  }
  for (int state = 0; state < states; ++state) {
    std::vector<cfm::Entry> entries;
    entries.reserve(11);
    for (std::size_t bond = 0; bond < 11; ++bond) entries.push_back({bond, worth(bond, state)});
    program.add_row({.lower = worth(5, state)}, entries);
  }
  solves_to(program, program.columns()[5].cost);
}

TEST_CASE("the interior-point method takes a free, dense column and a dense row") {
  // Rockafellar and Uryasev's program for the mean of the worst tenth of the losses 1 to 2,000.
  cfm::LinearProgram program;
  program.add_column({.cost = 1, .lower = -cfm::infinity});
  program.add_column({.lower = -cfm::infinity});
  std::vector<cfm::Entry> tail{{0, -1}, {1, 1}};
  for (int loss = 1; loss <= 2000; ++loss) {
    const std::size_t excess = program.add_column({});
    program.add_row({.lower = 1.0 * loss}, std::vector<cfm::Entry>{{1, 1}, {excess, 1}});
    tail.push_back({excess, 1.0 / 200});
  }
  program.add_row({.lower = 0, .upper = 0}, tail);
  solves_to(program, 1900.5);
}

}  // namespace interior_point_test
