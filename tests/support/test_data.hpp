#pragma once

#include <cstdlib>
#include <filesystem>
#include <optional>
#include <string>

#include "support/catch.hpp"

/// A file or folder under CFM_TEST_DATA. When that is unset, reports a skip and gives nothing.
inline std::optional<std::filesystem::path> test_data(const std::string& relative) {
  const char* folder = std::getenv("CFM_TEST_DATA");
  if (folder == nullptr || *folder == '\0') {
    WARN("skipped: CFM_TEST_DATA is not set");
    return std::nullopt;
  }
  return std::filesystem::path(folder) / relative;
}
