#include <chrono>
#include <cmath>
#include <optional>
#include <random>
#include <string>

#include <cfm/core/text.hpp>
#include <cfm/io/csv/dates.hpp>
#include <cfm/io/csv/numbers.hpp>

#include "support/catch.hpp"

namespace csv_values_test {

namespace csv = cfm::detail::csv;
using cfm::detail::concat;
using std::chrono::year;

std::optional<double> number(const std::string& text, char mark = '.') {
  return csv::value_of(csv::figure_of(text), {mark});
}

TEST_CASE("numbers are read with separators, currencies and accounting signs") {
  for (const char* text :
       {"1234567.5", "1,234,567.50", "12,34,567.5", "1 234 567.5", "1'234'567.5", "$1,234,567.50",
        "$ 1234567.5", "1234567.5 EUR", "+1.2345675E+06", "\302\2431,234,567.5", "'1234567.5"}) {
    CAPTURE(text);
    CHECK(number(text) == 1234567.5);
  }
  for (const char* text : {"-1200.5", "(1,200.50)", "($1,200.50)", "$ (1,200.50)", "-$1,200.5",
                           "$-1200.5", "1,200.50-"}) {
    CAPTURE(text);
    CHECK(number(text) == -1200.5);
  }
  CHECK(number("1.234.567,5 \xE2\x82\xAC", ',') == 1234567.5);
  CHECK(number("1,5E+03", ',') == 1500.0);
  CHECK(number("$ -") == 0.0);
}

TEST_CASE("a fraction may be one character, or follow a hyphen") {
  CHECK(csv::mixed_number("4\xC2\xBC") == 4.25);
  CHECK(csv::mixed_number("4 \xE2\x85\x9E") == 4.875);
  CHECK(csv::mixed_number("4-1/8") == 4.125);
  CHECK_FALSE(csv::mixed_number("41/8"));
  CHECK(csv::thirty_seconds("100-15\xC2\xBD", "-") == 100.484375);
}

TEST_CASE("months are named in several languages") {
  CHECK(csv::month_named("okt") == 10);
  CHECK(csv::month_named("ao\xC3\xBBt") == 8);
  CHECK(csv::month_named("ene") == 1);
  CHECK(csv::month_named("juin") == 6);
  CHECK(csv::month_named("juil") == 7);
  CHECK_FALSE(csv::month_named("jui"));
  CHECK_FALSE(csv::month_named("ember"));
}

TEST_CASE("what only looks like a number is none") {
  for (const char* text :
       {"", "-", "NaN", "inf", "1e999", "0x10", "1,23", "1,2345", "0,123", "1.2.3", "--5", "(-5)",
        "(5", "5 5", "1,234 567", "12abc", "$$5", "1.5m"}) {
    CAPTURE(text);
    CHECK_FALSE(number(text));
  }
}

TEST_CASE("money reads back as it is printed, under either decimal mark") {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const auto cents = static_cast<double>(random() >> (20 + trial % 40));
    const double amount = (trial % 2 == 0 ? cents : -cents) / 100.0;
    std::string text = cfm::detail::money_text(amount);
    CAPTURE(text);
    REQUIRE(number(text) == amount);
    for (char& c : text) c = c == ',' ? '.' : c == '.' ? ',' : c;
    REQUIRE(number(text, ',') == amount);
  }
}

TEST_CASE("32nds have halves and eighths") {
  CHECK(csv::thirty_seconds("100-15+", "-") == 100.484375);
  CHECK(csv::thirty_seconds("100-156", "-") == 100.4921875);
  CHECK(csv::thirty_seconds("100-15 3/4", "-") == 100.4921875);
  CHECK(csv::thirty_seconds("99-00", "-") == 99.0);
  for (const char* text : {"100-32", "100-158", "100-1", "-15", "100-15++", "100-15 1/0"}) {
    CHECK_FALSE(csv::thirty_seconds(text, "-"));
  }
}

TEST_CASE("tenors are years") {
  CHECK(csv::tenor_years("1.5 Month") == 0.125);
  CHECK(csv::tenor_years("1,5 Mo") == 0.125);
  CHECK(csv::tenor_years("30 Yr") == 30.0);
  CHECK(csv::tenor_years("73d") == 0.2);
  CHECK_FALSE(csv::tenor_years("5 apples"));
}

TEST_CASE("the usual spellings of a date agree") {
  for (const char* text :
       {"2025-03-04", "2025/3/4", "2025.03.04", "20250304", "2025-03-04T00:00:00Z",
        "2025-03-04 08:13", "4 Mar 2025", "04-MAR-25", "04MAR2025", "March 4, 2025", "Mar. 4, 25",
        "Tuesday, March 4th, 2025", "4th of March 2025", "2025-Mar-04"}) {
    CAPTURE(text);
    const csv::DateReadings readings = csv::read_date(text);
    CHECK(readings.day_first == year{2025} / 3 / 4);
    CHECK(readings.month_first == year{2025} / 3 / 4);
  }
}

TEST_CASE("what only looks like a date is none") {
  for (const char* text :
       {"", "2025", "2025-03", "Mar 2025", "2025-02-29", "31/04/2025", "13/13/2025", "1/2/3",
        "1/2/202", "1,2,2025", "4 Mxr 2025", "1.234.567", "100-15+"}) {
    CAPTURE(text);
    CHECK_FALSE(csv::read_date(text).any());
  }
}

TEST_CASE("two digits are a year in the hundred from the first") {
  CHECK(csv::read_date("15-Jan-75", 2004).day_first == year{2075} / 1 / 15);
  CHECK(csv::read_date("15-Jan-03", 2004).day_first == year{2103} / 1 / 15);
  CHECK(csv::read_date("15-Jan-90", 1962).day_first == year{1990} / 1 / 15);
}

TEST_CASE("every day of eight years reads back in either order and as a serial number") {
  const std::chrono::sys_days first = year{2023} / 1 / 1;  // Day 44927 in a spreadsheet.
  for (int days = 0; days < 8 * 365; ++days) {
    const cfm::Date date = first + std::chrono::days{days};
    const auto d = static_cast<unsigned>(date.day());
    const auto m = static_cast<unsigned>(date.month());
    const int y = static_cast<int>(date.year());
    const csv::DateReadings readings = csv::read_date(concat(d, '/', m, '/', y));
    REQUIRE(readings.day_first == date);
    REQUIRE(readings.month_first.has_value() == (d <= 12));
    REQUIRE(csv::read_date(concat(m, '-', d, '-', y % 100)).month_first == date);
    REQUIRE(csv::serial_date(concat(44927 + days)) == date);
  }
}

}  // namespace csv_values_test
