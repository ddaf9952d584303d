#pragma once

#include <vector>

#include <cfm/lp/linear_program.hpp>

namespace cfm::detail {

/// A linear function of a program's columns, plus a constant. Entries for one column add up.
struct Affine {
  std::vector<Entry> entries{};
  double constant = 0.0;
};

}  // namespace cfm::detail
