#pragma once

#include "values.hpp"

namespace cfm {
class AnySolver;
}

namespace cli {

/// The names that --solver takes, each with a function that makes that solver.
const Choices<cfm::AnySolver (*)()>& built_in_solvers();

}  // namespace cli
