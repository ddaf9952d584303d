#pragma once

#include "arguments.hpp"
#include "syntax.hpp"

// The flags that several commands share.
namespace cli {

Flag bonds_flag(Arguments& a);
Flag skip_past_flag(Arguments& a);
Flag json_flag(Arguments& a);
Flag confidence_flag(Arguments& a);
Flag cte_limit_flag(Arguments& a);
Flag validate_flag(Arguments& a);

/// The bonds and the liabilities.
FlagGroup input_flags(Arguments& a);
/// The same, with the grid and the strategy.
FlagGroup problem_flags(Arguments& a);
FlagGroup curve_flags(Arguments& a);
/// The rate model and its paths.
FlagGroup model_flags(Arguments& a);
/// Files that take the place of a simulation.
FlagGroup scenario_file_flags(Arguments& a);
FlagGroup rule_flags(Arguments& a);
/// What a file's text may leave open.
FlagGroup reading_flags(Arguments& a);
/// The conventions of bonds.
FlagGroup bond_flags(Arguments& a);
FlagGroup solver_flags(Arguments& a);
/// What `dedicate`, `match` and `update` all write.
FlagGroup output_flags(Arguments& a);
/// The same, with what only a plan has.
FlagGroup plan_output_flags(Arguments& a);

}  // namespace cli
