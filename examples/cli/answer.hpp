#pragma once

#include <string>
#include <vector>

#include "arguments.hpp"

namespace cli {

struct OutputFile {
  std::string path;
  std::string text;
};

/// All that a command has to say. Nothing is written until the whole of it exists.
struct Answer {
  /// Whether the exit status is 0.
  bool succeeded = true;
  /// Whether there is a solution, as there may be at a limit.
  bool solved = true;
  /// For standard output.
  std::string text{};
  std::vector<OutputFile> files{};
};

/// Refuses, before any work is done, an output file that cannot be written or that another flag
/// names too.
void check_output_paths(const CommandLine& typed);

/// Reads the input and does what the command asks.
Answer run(const Arguments& arguments);

/// Writes the files, all or none, and then the text. Without a solution no file is replaced.
void deliver(const Answer& answer);

}  // namespace cli
