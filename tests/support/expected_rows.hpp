#pragma once

#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

/// The cells of a folder's expected.csv, which has no quoted commas, without its header.
inline std::vector<std::vector<std::string>> expected_rows(const std::filesystem::path& folder) {
  std::ifstream in(folder / "expected.csv");
  std::vector<std::vector<std::string>> rows;
  std::string line;
  std::getline(in, line);
  while (std::getline(in, line)) {
    std::istringstream cells(line);
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');) rows.back().push_back(cell);
  }
  return rows;
}
