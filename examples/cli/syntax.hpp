#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

// The command line as plain data, so that only parse.cpp needs CLI11.
namespace cli {

/// What a flag's value is, and how often the flag may be given.
enum class Kind { optional, required, repeated, input, required_input, output };

/// One flag. A name without dashes is a positional argument.
struct Flag {
  std::string name;
  /// What the help calls the value. A switch has none.
  std::string value;
  std::string help;
  /// Stores a value. Throws std::invalid_argument with the rule that it breaks: "a number".
  std::function<void(const std::string&)> store;
  Kind kind = Kind::optional;
};

/// Flags that the help lists under one heading.
struct FlagGroup {
  std::string heading;
  std::vector<Flag> flags;
};

struct Arguments;

struct Command {
  std::string name;
  std::string purpose;
  std::string example;
  /// Makes the flags, which store their values in the arguments.
  std::vector<FlagGroup> (*flags)(Arguments&);
};

/// Every command, in the order of the help.
std::vector<Command> commands();

/// A flag as the user typed it.
struct GivenFlag {
  std::string name;
  /// "yes" for a switch.
  std::string text;
  Kind kind = Kind::optional;
};

/// What the user typed.
struct CommandLine {
  std::string command;
  std::vector<GivenFlag> flags;
};

/// Stores the values of the chosen command's flags. Gives nothing if it has printed the help or
/// the version instead. Throws std::invalid_argument for a mistake in usage.
std::optional<CommandLine> parse(std::span<char*> words, Arguments& arguments);

}  // namespace cli
