#pragma once

#include <array>
#include <charconv>
#include <cstddef>
#include <string>
#include <string_view>
#include <type_traits>

// Numbers as text. Nothing here depends on the locale.
namespace cfm::detail {

/// The shortest text that reads back as exactly this value.
[[nodiscard]] inline std::string exact_text(double value) {
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
}

/// The value to so many significant digits, without trailing zeros.
[[nodiscard]] inline std::string rounded_text(double value, int digits = 12) {
  std::array<char, 64> buffer{};
  const auto result = std::to_chars(buffer.data(), buffer.data() + buffer.size(), value + 0.0,
                                    std::chars_format::general, digits);
  return {buffer.data(), result.ptr};
}

/// The value with so many decimals. One that rounds to zero has no sign.
[[nodiscard]] inline std::string fixed_text(double value, int decimals) {
  std::array<char, 400> buffer{};
  const auto result = std::to_chars(buffer.data(), buffer.data() + buffer.size(), value,
                                    std::chars_format::fixed, decimals);
  std::string text(buffer.data(), result.ptr);
  return text.find_first_not_of("-0.") == std::string::npos && text[0] == '-' ? text.substr(1)
                                                                              : text;
}

/// The value with so many decimals and commas between thousands: 1,234,567.89.
[[nodiscard]] inline std::string money_text(double value, int decimals = 2) {
  std::string text = fixed_text(value, decimals);
  const std::size_t first = text[0] == '-' ? 1 : 0;
  const std::size_t point = text.find('.');
  for (std::size_t at = point == std::string::npos ? text.size() : point; at > first + 3;) {
    at -= 3;
    text.insert(at, 1, ',');
  }
  return text;
}

template <class T>
void append_text(std::string& text, const T& part) {
  if constexpr (std::is_same_v<T, char>) {
    text.push_back(part);
  } else if constexpr (std::is_floating_point_v<T>) {
    text.append(rounded_text(static_cast<double>(part)));
  } else if constexpr (std::is_integral_v<T>) {
    text.append(std::to_string(part));
  } else {
    text.append(std::string_view(part));
  }
}

/// Strings, characters and numbers, joined.
template <class... Parts>
[[nodiscard]] std::string concat(const Parts&... parts) {
  std::string text;
  (append_text(text, parts), ...);
  return text;
}

}  // namespace cfm::detail
