#pragma once

// The tests solve the same paper's problem as the examples.
#include "../../examples/paper_problem.hpp"
