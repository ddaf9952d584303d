// The LP layer by itself: build a program, solve it, check the answer, edit it, and write it out.
#include <exception>
#include <iostream>
#include <vector>

#include <cfm/io/mps.hpp>
#include <cfm/lp/builder.hpp>
#include <cfm/solvers/conformance.hpp>
#include <cfm/solvers/solve.hpp>

namespace {

/// A solver of one's own needs only this function. This one hands the work on.
struct MySolver {
  static cfm::Solution solve(const cfm::LinearProgram& program) {
    return cfm::DenseSimplex().solve(program);
  }
};

bool run() {
  cfm::LpBuilder lp;
  const cfm::Variable bill = lp.add_variable({.name = "bill"});
  const cfm::Variable note = lp.add_variable({.name = "note", .upper = 50});
  const auto year_1 = lp.add_constraint("year_1", 100 * bill + 5 * note >= 1000);
  lp.add_constraint("year_2", cfm::between(2000, 105 * note, 2500));
  lp.minimize(95 * bill + 99 * note);

  const cfm::Solution solution = cfm::solve(lp.program());
  if (solution.status != cfm::Status::optimal) return false;
  std::cout << "cost " << solution.objective << ", notes " << lp.value(note, solution)
            << ", price of 1 in a year " << solution.duals[year_1] << '\n';

  cfm::LinearProgram in_lots = lp.program();
  in_lots.set_integer(bill.index(), true);
  in_lots.set_integer(note.index(), true);
  const cfm::Solution whole =
      cfm::solve(in_lots, {.limits = {.max_seconds = 10}, .relative_gap = 1e-4});
  std::cout << "in whole bonds " << whole.objective << ", at best " << whole.bound << '\n';

  cfm::SparseSimplex simplex;
  simplex.solve(lp.program());
  simplex.add_row({.name = "few_bills", .upper = 8.9}, std::vector<cfm::Entry>{{bill.index(), 1}});
  const cfm::Solution edited = simplex.resolve();
  std::cout << "with few bills " << edited.objective << ", pivots " << edited.iterations << '\n';

  const cfm::ConformanceReport report = cfm::check_conformance(MySolver());
  std::cout << report.summary();

  cfm::write_mps(in_lots, std::cout);
  return cfm::check(in_lots, whole).passed && edited.status == cfm::Status::optimal &&
         report.passed();
}

}  // namespace

int main() {
  try {
    return run() ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
