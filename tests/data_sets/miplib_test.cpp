#include <cmath>
#include <string>

#include <cfm/io/mps.hpp>
#include <cfm/solvers/solve.hpp>

#include "support/catch.hpp"
#include "support/expected_rows.hpp"
#include "support/test_data.hpp"
#include "support/unpack.hpp"

namespace miplib_test {

TEST_CASE("at least 11 MIPLIB programs are solved, and none wrongly", "[slow]") {
  const auto folder = test_data("lp/miplib");
  if (!folder) return;
  int solved = 0;
  for (const auto& row : expected_rows(*folder)) {
    INFO(row[0]);
    const Unpacked file(*folder / (row[0] + ".mps.gz"));
    const cfm::Solution solution = cfm::solve(cfm::read_mps(file.path()), {.max_nodes = 100'000});
    const double expected = std::stod(row[4]);
    const double error = 1e-7 * (1.0 + std::abs(expected));
    CHECK(solution.bound <= expected + error);
    if (!solution.values.empty()) CHECK(solution.objective >= expected - error);
    if (solution.status == cfm::Status::node_limit) continue;
    CHECK(solution.status == cfm::Status::optimal);
    CHECK_THAT(solution.objective, WithinAbs(expected, error));
    ++solved;
  }
  CHECK(solved >= 11);
}

}  // namespace miplib_test
