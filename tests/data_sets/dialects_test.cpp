#include <string>

#include <cfm/io/mps.hpp>
#include <cfm/solvers/solve.hpp>

#include "support/catch.hpp"
#include "support/expected_rows.hpp"
#include "support/test_data.hpp"

namespace dialects_test {

TEST_CASE("every MPS dialect gives its expected result") {
  const auto folder = test_data("lp/dialects");
  if (!folder) return;
  const auto rows = expected_rows(*folder);
  REQUIRE(rows.size() >= 17);
  for (const auto& row : rows) {
    INFO(row[0]);
    const cfm::Solution solution = cfm::solve(cfm::read_mps(*folder / (row[0] + ".mps")));
    CHECK(std::string(cfm::to_string(solution.status)) == row[1]);
    if (row[1] != "optimal") continue;
    const double expected = std::stod(row[2]);
    CHECK_THAT(solution.objective, WithinRel(expected, 1e-9) || WithinAbs(expected, 1e-9));
  }
}

}  // namespace dialects_test
