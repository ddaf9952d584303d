#include <cmath>
#include <cstddef>

#include <cfm/time/grid.hpp>

#include "support/catch.hpp"
#include "support/dates.hpp"

namespace grid_test {

TEST_CASE("a step typed as a rounded month is a month") {
  const double step = GENERATE(0.0833, 0.083333, 0.0833333333, 1.0 / 12.0);
  const cfm::TimeGrid grid({.step = step, .steps = 720});
  CHECK(grid.horizon() == 60.0);
  for (std::size_t t = 0; t <= 720; ++t) {
    const auto months = static_cast<double>(t);
    for (const double typed : {months * 0.083333, std::round(months / 12.0 * 1e4) / 1e4}) {
      REQUIRE(grid.at_or_before(typed) == t);
      REQUIRE(grid.at_or_after(typed) == t);
    }
  }
}

TEST_CASE("a day off the grid is not taken for rounding") {
  const cfm::TimeGrid grid({.step = 0.5, .steps = 200});
  CHECK(grid.at_or_after(100.0 + 1.0 / 372.0) == 201);
  CHECK(grid.at_or_before(100.0 - 1.0 / 372.0) == 199);
  CHECK(cfm::TimeGrid({.step = 0.1, .steps = 5}).is_on_grid(0.3));
}

TEST_CASE("a grid from a month's last day stays on last days") {
  const cfm::TimeGrid grid({.step = 0.25, .steps = 4, .today = ymd(2023, 11, 30)});
  CHECK(grid.date(1) == ymd(2024, 2, 29));
  CHECK(grid.date(2) == ymd(2024, 5, 31));
  CHECK_FALSE(cfm::TimeGrid({.steps = 1}).date(1));
}

TEST_CASE("a grid needs a positive step and some steps") {
  CHECK_THROWS_WITH(cfm::TimeGrid({.step = -0.5, .steps = 4}), Says("step is -0.5"));
  CHECK_THROWS_WITH(cfm::TimeGrid({.step = std::nan(""), .steps = 4}), Says("step is nan"));
  CHECK_THROWS_WITH(cfm::TimeGrid({.step = 0.5, .steps = 0}), Says("steps is 0"));
  CHECK_THROWS_WITH(cfm::TimeGrid({.step = 1, .steps = 5000}), Says("horizon is 5000"));
}

}  // namespace grid_test
