#pragma once

#include <concepts>
#include <filesystem>
#include <istream>
#include <string>
#include <utility>

namespace cfm {

/// Where a reader takes its bytes from. A path or a stream converts to it by itself.
class Input {
 public:
  /// The file at a path.
  template <std::convertible_to<std::filesystem::path> Path>
  Input(const Path& path) : path_(path) {
    const std::u8string text = path_.u8string();
    name_.assign(text.begin(), text.end());
  }
  /// A stream, best opened in binary mode, which must outlive the reading. Messages call it `name`.
  Input(std::istream& stream, std::string name = "input")
      : stream_(&stream), name_(std::move(name)) {}
  /// A temporary stream, for use within one call.
  Input(std::istream&& stream, std::string name = "input") : Input(stream, std::move(name)) {}

  /// What messages call this input.
  [[nodiscard]] const std::string& name() const noexcept { return name_; }
  /// The path, which is empty for a stream.
  [[nodiscard]] const std::filesystem::path& path() const noexcept { return path_; }
  /// The stream, or null for a path.
  [[nodiscard]] std::istream* stream() const noexcept { return stream_; }

 private:
  std::filesystem::path path_;
  std::istream* stream_ = nullptr;
  std::string name_;
};

}  // namespace cfm
