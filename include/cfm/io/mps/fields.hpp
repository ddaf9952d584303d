#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <cfm/core/limits.hpp>
#include <cfm/core/parse.hpp>

// One line of an MPS file, cut into its fields.
namespace cfm::detail::mps {

/// Free format separates fields by blanks. Fixed format gives each its columns, so names may
/// hold blanks.
enum class Layout { free, fixed };

/// A bound or right-hand side of this magnitude or more is infinite.
inline constexpr double infinite_from = 1e30;

/// The fields of a line that are not blank. One more than any valid line has is kept.
struct Fields {
  std::array<std::string_view, 7> text{};
  std::size_t count = 0;

  std::string_view operator[](std::size_t at) const noexcept { return text[at]; }
};

[[nodiscard]] constexpr bool is_blank(char c) noexcept {
  return c == ' ' || c == '\t' || c == '\r';
}

[[nodiscard]] inline std::string_view trimmed(std::string_view text) noexcept {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

[[nodiscard]] inline std::string upper_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'a' && c <= 'z') c = static_cast<char>(c - 'a' + 'A');
  }
  return result;
}

/// Text from the file as a message shows it: in quotes, short, and without control characters.
[[nodiscard]] inline std::string shown(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::string result(1, '"');
  for (const char c : text.substr(0, longest)) result.push_back(c >= ' ' && c <= '~' ? c : '?');
  return result.append(text.size() > longest ? "...\"" : "\"");
}

[[nodiscard]] inline Fields free_fields(std::string_view line) noexcept {
  Fields fields;
  std::size_t at = 0;
  while (fields.count < fields.text.size()) {
    while (at < line.size() && is_blank(line[at])) ++at;
    if (at == line.size()) break;
    const std::size_t start = at;
    while (at < line.size() && !is_blank(line[at])) ++at;
    fields.text[fields.count++] = line.substr(start, at - start);
  }
  return fields;
}

/// The fields in columns 2-3, 5-12, 15-22, 25-36, 40-47 and 50-61. Nothing if there is text
/// between or after them, short of column 73, where a card's sequence number starts.
[[nodiscard]] inline std::optional<Fields> fixed_fields(std::string_view line) noexcept {
  using Range = std::pair<std::size_t, std::size_t>;
  static constexpr std::array<Range, 6> ranges{
      {{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}};
  const auto part = [line](std::size_t begin, std::size_t end) {
    return trimmed(line.substr((std::min)(begin, line.size()), end - begin));
  };
  Fields fields;
  std::size_t done = 0;
  for (const auto& [begin, end] : ranges) {
    if (!part(done, begin).empty()) return std::nullopt;
    if (const std::string_view text = part(begin, end); !text.empty()) {
      fields.text[fields.count++] = text;
    }
    done = end;
  }
  if (!part(done, 72).empty()) return std::nullopt;
  return fields;
}

/// A number, which may have Fortran's D for its exponent, or be spelled Inf or Infinity.
[[nodiscard]] inline std::optional<double> parse_number(std::string_view text) {
  if (const std::optional<double> plain = parse_double(text)) return plain;
  std::string spelling = upper_case(text);
  std::string_view word = spelling;
  const int sign = take_sign(word);
  if (word == "INF" || word == "INFINITY") return sign * infinity;
  std::replace(spelling.begin(), spelling.end(), 'D', 'E');
  return parse_double(spelling);
}

}  // namespace cfm::detail::mps
