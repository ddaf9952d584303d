#pragma once

#include <chrono>
#include <sstream>
#include <string>
#include <vector>

#include <cfm/io/input.hpp>
#include <cfm/io/read_liabilities.hpp>
#include <cfm/io/read_options.hpp>

/// Text that a reader takes as the file "in.csv", for use within one call.
class CsvText {
 public:
  explicit CsvText(const std::string& text) : stream_(text) {}
  operator cfm::Input() { return {stream_, "in.csv"}; }

 private:
  std::istringstream stream_;
};

/// Options for files with dates: today is 2024-09-10.
inline cfm::ReadOptions september_2024() { return {.settle = std::chrono::year{2024} / 9 / 10}; }

inline cfm::LiabilityFile due_in(const std::string& text,
                                 const cfm::ReadOptions& options = september_2024()) {
  return cfm::read_liabilities(CsvText(text), options);
}

inline std::vector<cfm::CashFlow> flows_in(const std::string& text,
                                           const cfm::ReadOptions& options = september_2024()) {
  return due_in(text, options).liabilities.flows();
}

/// All of a file's notes as one text.
template <class File>
std::string notes_of(const File& file) {
  std::string text;
  for (const std::string& note : file.notes) text += note + '\n';
  return text;
}
