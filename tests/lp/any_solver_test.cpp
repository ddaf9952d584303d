#include <cfm/lp/any_solver.hpp>

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "support/catch.hpp"
#include "support/programs.hpp"

namespace any_solver_test {

/// Reports its calls so far as iterations, and the program's nonzeros as nodes.
struct Counter {
  std::int64_t calls = 0;

  cfm::Solution solve(const cfm::LinearProgram& program) {
    return {.iterations = ++calls, .nodes = static_cast<std::int64_t>(program.nonzeros())};
  }
};

struct MoveOnlyCounter : Counter {
  std::unique_ptr<int> handle;
};

TEST_CASE("a solver without edits is given the whole edited program") {
  cfm::AnySolver solver = Counter();
  CHECK_FALSE((solver.warm_starts() || solver.solves_integers()));
  solver.load(programs::diet());
  CHECK(solver.add_row({}, std::vector<cfm::Entry>{{0, 1}}) == 2);
  CHECK(solver.add_column({}, std::vector<cfm::Entry>{{0, 1}, {2, 1}}) == 2);
  solver.set_column_bounds(2, 1, 2);
  CHECK(solver.resolve().nodes == 7);
  CHECK(solver.program().columns()[2].upper == 2);
  CHECK(solver.basis().rows.empty());
}

TEST_CASE("copies are independent, unless the solver came by reference or cannot be copied") {
  const auto calls_after_a_copy_solves = [](cfm::AnySolver solver) {
    cfm::AnySolver(solver).resolve();
    return solver.resolve().iterations;
  };
  Counter mine;
  CHECK(calls_after_a_copy_solves(mine) == 1);
  CHECK(calls_after_a_copy_solves(MoveOnlyCounter()) == 2);
  CHECK(calls_after_a_copy_solves(std::ref(mine)) == 2);
  CHECK(mine.calls == 2);
  CHECK(cfm::AnySolver(mine).holds<Counter>());
  CHECK_FALSE(cfm::AnySolver(std::ref(mine)).holds<Counter>());

  cfm::AnySolver inner = mine;
  CHECK_FALSE(cfm::AnySolver(std::ref(inner)).warm_starts());
}

TEST_CASE("limits are tested before a solver that takes none") {
  cfm::AnySolver solver = Counter();
  solver.set_limits({.progress = [](const cfm::Progress&) { return false; }});
  CHECK(solver.resolve().status == cfm::Status::cancelled);
  solver.set_limits({.max_seconds = -1});
  CHECK_THROWS_WITH(solver.resolve(), Says("max_seconds is -1"));
}

}  // namespace any_solver_test
