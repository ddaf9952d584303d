#include <cfm/lp/dual.hpp>

#include <cstddef>
#include <random>
#include <vector>

#include <cfm/solvers/solve.hpp>

#include "support/catch.hpp"

namespace dual_test {

TEST_CASE("a program and its dual have the same optimum, whatever the bounds and the sense") {
  std::mt19937 engine(7);
  const auto draw = [&](int low, int high) {
    return low + static_cast<double>(engine() % static_cast<unsigned>(high - low + 1));
  };
  int optimal = 0;
  for (int trial = 0; trial < 200; ++trial) {
    cfm::LinearProgram program;
    program.set_sense(trial % 2 == 0 ? cfm::Sense::minimize : cfm::Sense::maximize);
    program.set_offset(draw(-5, 5));
    const auto lower = [&] { return draw(0, 3) == 0 ? -cfm::infinity : draw(-2, 0); };
    const auto upper = [&] { return draw(0, 3) == 0 ? cfm::infinity : draw(0, 2); };
    for (int j = 0; j < 3; ++j) program.add_column({"", draw(-3, 3), lower(), upper()});
    for (int i = 0; i < 3; ++i) {
      const std::vector<cfm::Entry> entries{{0, draw(-2, 2)}, {1, draw(-2, 2)}, {2, draw(-2, 2)}};
      program.add_row({"", lower(), upper()}, entries);
    }
    const cfm::Solution primal = cfm::solve(program);  // Zero is feasible.
    const cfm::Solution dual = cfm::solve(cfm::dual_of(program));
    if (primal.status == cfm::Status::unbounded) {
      CHECK(dual.status == cfm::Status::infeasible);
      continue;
    }
    ++optimal;
    REQUIRE(dual.status == cfm::Status::optimal);
    CHECK_THAT(dual.objective, WithinAbs(primal.objective, 1e-9));
  }
  CHECK(optimal > 100);
}

TEST_CASE("whole numbers have no dual") {
  cfm::LinearProgram program;
  program.add_column({.name = "lots", .integer = true});
  CHECK_THROWS_WITH(cfm::dual_of(program), Says("\"lots\" is a whole number"));
}

}  // namespace dual_test
