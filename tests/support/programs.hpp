#pragma once

#include <sstream>
#include <string>
#include <vector>

#include <cfm/io/mps.hpp>
#include <cfm/solvers/conformance/known_programs.hpp>
#include <cfm/solvers/conformance/random_programs.hpp>

// Linear programs for tests, from the conformance suite's makers.
namespace programs {

using cfm::detail::conformance::costing;
using cfm::detail::conformance::free_column;
using cfm::detail::conformance::known_programs;
using cfm::detail::conformance::program_of;
using cfm::detail::conformance::RandomPrograms;

/// Minimise 2x + 3y with x + y >= 4 and x + 3y >= 6: 9 at (3, 1), with duals 1.5 and 0.5.
inline cfm::LinearProgram diet() {
  return program_of(costing({2, 3}), {{4, {1, 1}, cfm::infinity}, {6, {1, 3}, cfm::infinity}});
}

/// A knapsack of 30 items whose values follow their weights, so that it takes many nodes.
inline cfm::LinearProgram hard_knapsack() {
  RandomPrograms random(5);
  cfm::LinearProgram program;
  program.set_sense(cfm::Sense::maximize);
  program.add_row({.upper = 20'011.5});
  for (int item = 0; item < 30; ++item) {
    const cfm::Entry weight{0, random.whole(1000, 2000)};
    program.add_column(
        {.cost = weight.value + random.whole(90, 110) / 1.01, .upper = 1, .integer = true},
        {&weight, 1});
  }
  return program;
}

/// Names that no MPS reader would take as they are. Each column is worth 1 at the optimum.
inline cfm::LinearProgram badly_named() {
  cfm::LinearProgram program;
  program.set_name("two\nlines");
  for (const std::string& name : std::vector<std::string>{"",
                                                          "",
                                                          "C0",
                                                          "R0",
                                                          "x",
                                                          "x",
                                                          "x_1",
                                                          "a b",
                                                          "a\tb\nENDATA",
                                                          "*",
                                                          "$1",
                                                          "'MARKER'",
                                                          "RHS",
                                                          "name",
                                                          "BND",
                                                          "COST",
                                                          "-",
                                                          "+",
                                                          "1e5",
                                                          "\xc3\xa9",
                                                          std::string(400, 'n'),
                                                          std::string(401, 'n')}) {
    const cfm::Entry entry{program.add_column({.name = name, .cost = 1, .upper = 5}), 1.0};
    program.add_row({.name = name, .lower = 1, .upper = 3}, {&entry, 1});
  }
  return program;
}

inline cfm::LinearProgram from_mps(const std::string& text) {
  std::istringstream in(text);
  return cfm::read_mps(in);
}

inline std::string to_mps(const cfm::LinearProgram& program) {
  std::ostringstream out;
  cfm::write_mps(program, out);
  return out.str();
}

}  // namespace programs
