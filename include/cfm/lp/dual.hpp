#pragma once

#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/lp/linear_program.hpp>

namespace cfm {

/// The dual program, which has the opposite sense and the same optimum.
///
/// Row j stands for column j and has its name. Each row gives a column of its name: a free one for
/// an equation, and otherwise the size of its dual, which is not negative. A row with two bounds
/// gives two, `NAME_lower` and `NAME_upper`, as do a column's finite bounds other than a lower
/// bound of zero. Throws if the program has whole-number columns.
[[nodiscard]] inline LinearProgram dual_of(const LinearProgram& program) {
  const bool minimize = program.sense() == Sense::minimize;
  const double sign = minimize ? 1.0 : -1.0;
  LinearProgram dual;
  dual.set_name(program.name().empty() ? "dual" : program.name() + "_dual");
  dual.set_sense(minimize ? Sense::maximize : Sense::minimize);
  dual.set_offset(program.offset());
  for (const Column& column : program.columns()) {
    if (column.integer) {
      detail::refuse("cfm::dual_of: column \"", column.name,
                     "\" is a whole number; it must be continuous for there to be a dual");
    }
    const double cost = sign * column.cost;
    dual.add_row({column.name, column.lower == 0.0 ? -infinity : cost, cost});
  }

  std::vector<Entry> entries;
  const auto add_bound = [&](const std::string& name, double bound, double side) {
    for (Entry& entry : entries) entry.value *= side;
    if (std::isfinite(bound)) dual.add_column({name, sign * side * bound}, entries);
  };
  for (std::size_t i = 0; i < program.rows().size(); ++i) {
    const Row& row = program.rows()[i];
    entries.assign(program.entries(i).begin(), program.entries(i).end());
    if (row.lower == row.upper) {
      dual.add_column({row.name, sign * row.lower, -infinity}, entries);
      continue;
    }
    const bool ranged = std::isfinite(row.lower) && std::isfinite(row.upper);
    add_bound(ranged ? row.name + "_lower" : row.name, row.lower, 1.0);
    add_bound(ranged ? row.name + "_upper" : row.name, row.upper, -1.0);
  }
  for (std::size_t j = 0; j < program.columns().size(); ++j) {
    const Column& column = program.columns()[j];
    entries = {{j, 1.0}};
    if (column.lower != 0.0) add_bound(column.name + "_lower", column.lower, 1.0);
    add_bound(column.name + "_upper", column.upper, -1.0);
  }
  return dual;
}

}  // namespace cfm
