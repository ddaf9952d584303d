#include <cfm/core/table.hpp>

#include <vector>

#include "support/catch.hpp"

namespace table_test {

TEST_CASE("a table is stored row by row") {
  cfm::Table table(2, 3, 1.0);
  table(1, 0) = 5.0;
  table.row(0)[2] = 4.0;
  CHECK(std::vector(table.values().begin(), table.values().end()) ==
        std::vector{1.0, 1.0, 4.0, 5.0, 1.0, 1.0});
  CHECK(table.row(1).size() == 3);
  CHECK_FALSE(cfm::Table(2, 3) == cfm::Table(3, 2));
}

}  // namespace table_test
