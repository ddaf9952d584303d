#pragma once

#include <cmath>
#include <initializer_list>
#include <stdexcept>
#include <string_view>

#include <cfm/core/out_of_line.hpp>
#include <cfm/core/text.hpp>

// Bad input throws std::invalid_argument, worded "place: item is value; it must be ...".
namespace cfm::detail {

[[noreturn]] CFM_OUT_OF_LINE inline void refuse_with(std::initializer_list<TextPart> parts) {
  throw std::invalid_argument(join_parts(parts));
}

/// Throws std::invalid_argument with the parts joined.
template <class... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
  refuse_with({parts...});
}

[[noreturn]] CFM_OUT_OF_LINE inline void refuse_value(std::string_view place, std::string_view item,
                                                      double value, std::string_view rule) {
  refuse(place, ": ", item, " is ", value, "; it must be ", rule);
}

/// Returns the value if it is `good`, and otherwise throws, naming the rule.
inline double require(bool good, std::string_view place, std::string_view item, double value,
                      std::string_view rule) {
  if (!good) refuse_value(place, item, value, rule);
  return value;
}

inline double require_finite(std::string_view place, std::string_view item, double value) {
  return require(std::isfinite(value), place, item, value, "finite");
}

inline double require_positive(std::string_view place, std::string_view item, double value) {
  return require(std::isfinite(value) && value > 0.0, place, item, value, "positive and finite");
}

inline double require_not_negative(std::string_view place, std::string_view item, double value) {
  return require(std::isfinite(value) && value >= 0.0, place, item, value,
                 "finite and not negative");
}

inline double require_probability(std::string_view place, std::string_view item, double value) {
  return require(value > 0.0 && value < 1.0, place, item, value, "strictly between 0 and 1");
}

}  // namespace cfm::detail
