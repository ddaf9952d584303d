#include <cfm/lp/builder.hpp>

#include <cmath>
#include <vector>

#include "support/catch.hpp"

namespace builder_test {

using cfm::infinity;

TEST_CASE("a program sorts and adds up entries, and drops zeros") {
  cfm::LinearProgram program;
  for (int j = 0; j < 3; ++j) program.add_column({});
  program.add_row({}, std::vector<cfm::Entry>{{2, 1}, {0, 4}, {1, 5}, {2, 2}, {1, -5}});
  program.add_column({}, std::vector<cfm::Entry>{{0, 7}});
  REQUIRE(program.nonzeros() == 3);
  CHECK(program.entries(0)[1].index == 2);
  CHECK(program.entries(0)[1].value == 3.0);
  CHECK(program.entries(0)[2].value == 7.0);
}

TEST_CASE("a program refuses what is not a number or not there") {
  cfm::LinearProgram program;
  CHECK_THROWS_WITH(program.add_column({.name = "x", .cost = infinity}),
                    Says("\"x\": cost is inf"));
  CHECK_THROWS_WITH(program.add_row({.lower = std::nan("")}), Says("row 0: lower bound"));
  CHECK_THROWS_WITH(program.add_row({}, std::vector<cfm::Entry>{{0, 1}}), Says("index below 0"));
  CHECK_THROWS_WITH(program.set_row_bounds(3, 0, 1), Says("index is 3"));
  CHECK(program.rows().empty());
}

TEST_CASE("algebra becomes rows, with constants moved to the bounds") {
  cfm::LpBuilder lp;
  const cfm::Variable x = lp.add_variable({.name = "x", .cost = 9});
  const cfm::Variable y = lp.add_variable({.name = "y", .upper = 4, .integer = true});
  CHECK(lp.add_constraint("cap", 2 * (x + 1) <= y / 2 + 10) == 0);
  lp.add_constraint(3 >= -x);
  lp.add_constraint(x == y);
  lp.add_constraint(cfm::between(1, x - y + 5, 7));
  lp.maximize(y * 3 + y - 1);

  const cfm::LinearProgram& program = lp.program();
  CHECK(program.rows()[0].name == "cap");
  CHECK((program.rows()[0].lower == -infinity && program.rows()[0].upper == 8));
  CHECK((program.entries(0)[0].value == 2 && program.entries(0)[1].value == -0.5));
  CHECK((program.rows()[1].lower == -3 && program.entries(1)[0].value == 1));
  CHECK((program.rows()[2].lower == 0 && program.rows()[2].upper == 0));
  CHECK((program.rows()[3].lower == -4 && program.rows()[3].upper == 2));
  CHECK((program.columns()[0].cost == 0 && program.columns()[1].cost == 4));
  CHECK((program.sense() == cfm::Sense::maximize && program.offset() == -1));
  CHECK(program.has_integers());
  CHECK(lp.variable("y").index() == 1);
  CHECK(lp.value(2 * x - y + 1, {.values = {5, 3}}) == 8);
}

TEST_CASE("an expression can be added to itself") {
  cfm::LpBuilder lp;
  cfm::LinearExpression sum = lp.add_variable() + 1;
  for (int k = 0; k < 5; ++k) sum += sum;
  CHECK(lp.value(sum, {.values = {2}}) == 96);
}

TEST_CASE("a builder refuses mistakes and stays as it was") {
  cfm::LpBuilder lp;
  const cfm::Variable x = lp.add_variable({.name = "x", .cost = 2});
  const cfm::Variable foreign = cfm::LpBuilder().add_variable();
  CHECK_THROWS_WITH(lp.add_variable({.name = "x"}), Says("\"x\" is taken"));
  CHECK_THROWS_WITH(lp.variable("z"), Says("\"z\""));
  CHECK_THROWS_WITH(x + foreign, Says("two builders"));
  CHECK_THROWS_WITH(lp.add_constraint(foreign <= 1), Says("another builder"));
  CHECK_THROWS_WITH(lp.add_constraint("r", x <= std::nan("")), Says("row \"r\""));
  CHECK_THROWS_WITH(lp.minimize(x / 0.0), Says("\"x\" is inf"));
  CHECK_THROWS_WITH(lp.value(x, {.status = cfm::Status::infeasible}), Says("is infeasible"));
  CHECK((lp.program().rows().empty() && lp.program().columns().size() == 1));
  CHECK(lp.program().columns()[0].cost == 2);
}

}  // namespace builder_test
