#include <cfm/core/text.hpp>

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <random>
#include <stdexcept>
#include <string>
#include <string_view>

#include <cfm/core/error.hpp>
#include <cfm/core/parse.hpp>

#include "support/catch.hpp"

namespace text_test {

using cfm::detail::parse_double;

TEST_CASE("numbers are written exactly, rounded, or as money") {
  CHECK(cfm::detail::exact_text(0.1 + 0.2) == "0.30000000000000004");
  CHECK(cfm::detail::rounded_text(0.1 + 0.2) == "0.3");
  CHECK(cfm::detail::rounded_text(-0.0) == "0");
  CHECK(cfm::detail::fixed_text(-0.004, 2) == "0.00");
  CHECK(cfm::detail::money_text(-1234567.891) == "-1,234,567.89");
  CHECK(cfm::detail::money_text(-123.0, 0) == "-123");
  CHECK(cfm::detail::money_text(999.999) == "1,000.00");
  CHECK(cfm::detail::concat("row ", 3, ' ', 2.5) == "row 3 2.5");
  CHECK(cfm::detail::concat(std::string("a"), std::string_view("bcd", 2), 0.5F) == "abc0.5");
  CHECK(cfm::detail::concat(INT64_MIN, ' ', UINT64_MAX) ==
        "-9223372036854775808 18446744073709551615");
}

TEST_CASE("numbers are read as the compiler reads them") {
  CHECK(parse_double("12") == 12.0);
  CHECK(parse_double("+.5") == 0.5);
  CHECK(parse_double("-3.") == -3.0);
  CHECK(parse_double("-1.25E-3") == -1.25e-3);
  CHECK(parse_double("9007199254740993") == 9007199254740993.0);
  CHECK(parse_double("1e23") == 1e23);
  CHECK(parse_double("1.7976931348623157e308") == (std::numeric_limits<double>::max)());
  CHECK(parse_double("4.9e-324") == std::numeric_limits<double>::denorm_min());
  CHECK(parse_double("1e-99999999999999999999999") == 0.0);
  CHECK(parse_double("0." + std::string(500, '0') + "1e501") == 1.0);
}

TEST_CASE("what is not wholly a finite number is not read") {
  for (const char* text : {"", " 1", "1 ", "-", ".", "e5", "1e", "1e+", "1,5", "1.2.3", "--1",
                           "+-1", "0x10", "nan", "inf", "1e309", "1e99999999999999999999999"}) {
    INFO(text);
    CHECK_FALSE(parse_double(text).has_value());
  }
}

TEST_CASE("every double reads back from its exact text") {
  std::mt19937_64 engine(1);
  for (int k = 0; k < 5000; ++k) {
    const double any = std::bit_cast<double>(engine());
    const double price = static_cast<double>(engine() % 100'000'000) / 1e4;
    for (const double value : {any, price}) {
      if (std::isfinite(value)) REQUIRE(parse_double(cfm::detail::exact_text(value)) == value);
    }
  }
}

TEST_CASE("a refusal names the place, the value and the rule") {
  CHECK(cfm::detail::require_positive("bond", "price", 2.0) == 2.0);
  CHECK_THROWS_WITH(cfm::detail::require_positive("bond", "price", -98.5),
                    "bond: price is -98.5; it must be positive and finite");
  const double nan = std::numeric_limits<double>::quiet_NaN();
  CHECK_THROWS_AS(cfm::detail::require_finite("a", "b", nan), std::invalid_argument);
  CHECK_THROWS_AS(cfm::detail::require_not_negative("a", "b", nan), std::invalid_argument);
  CHECK_THROWS_AS(cfm::detail::require_probability("a", "b", 1.0), std::invalid_argument);
}

}  // namespace text_test
