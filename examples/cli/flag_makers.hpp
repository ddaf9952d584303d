#pragma once

#include <string>
#include <utility>
#include <vector>

#include "syntax.hpp"
#include "values.hpp"

// Flags that store into a variable, which must outlive the parsing.
namespace cli {

inline Flag toggle(const char* name, bool& target, const char* help) {
  return {name, "", help, [&target](const std::string&) { target = true; }};
}

inline Flag file(const char* name, Kind kind, std::string& target, const char* help) {
  return {name, "FILE", help, [&target](const std::string& text) { target = text; }, kind};
}

/// `read` is one of the readers in values.hpp.
template <class T, class Read>
Flag value(const char* name, const char* shown, T& target, Read read, const char* help) {
  return {name, shown, help, [&target, read](const std::string& text) { target = read(text); }};
}

/// A flag that adds one item to a list each time it is given.
template <class T, class Read>
Flag item(const char* name, const char* shown, std::vector<T>& list, Read read, const char* help) {
  return {name, shown, help, [&list, read](const std::string& text) { list.push_back(read(text)); },
          Kind::repeated};
}

template <class T>
Flag choice(const char* name, T& target, const Choices<T>& choices, const char* help) {
  return {name, spellings(choices), help,
          [&target, choices](const std::string& text) { target = chosen(choices, text); }};
}

inline Flag required(Flag flag) {
  flag.kind = Kind::required;
  return flag;
}

inline FlagGroup operator+(FlagGroup group, const std::vector<Flag>& more) {
  group.flags.insert(group.flags.end(), more.begin(), more.end());
  return group;
}

}  // namespace cli
