#pragma once

#include <cstdlib>
#include <filesystem>
#include <random>
#include <stdexcept>
#include <string>
#include <system_error>

/// A .gz file unpacked by gzip into a temporary file, which lasts as long as this object.
class Unpacked {
 public:
  explicit Unpacked(const std::filesystem::path& packed)
      : path_(std::filesystem::temp_directory_path() /
              ("cfm-" + std::to_string(std::random_device()()) + "-" + packed.stem().string())) {
    const std::string command = "gzip -dc \"" + packed.string() + "\" > \"" + path_.string() + '"';
    if (std::system(command.c_str()) != 0) {
      remove();
      throw std::runtime_error("cannot unpack " + packed.string());
    }
  }
  Unpacked(const Unpacked&) = delete;
  Unpacked& operator=(const Unpacked&) = delete;
  ~Unpacked() { remove(); }

  [[nodiscard]] const std::filesystem::path& path() const noexcept { return path_; }

 private:
  void remove() noexcept {
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
  }

  std::filesystem::path path_;
};
