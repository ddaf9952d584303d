#include <chrono>
#include <cmath>
#include <string>

#include <cfm/curves/bootstrap.hpp>
#include <cfm/io/read_curve.hpp>

#include "support/catch.hpp"
#include "support/csv.hpp"

namespace read_curve_test {

using std::chrono::year;

cfm::CurveFile read(const std::string& text, const cfm::ReadOptions& options = {},
                    const cfm::CurveChoice& choice = {}) {
  return cfm::read_curve(CsvText(text), options, choice);
}

TEST_CASE("a curve is given by zero rates, discount factors or par yields") {
  CHECK_THAT(read("time,zero_rate\n2,0.05\n1,-0.005\n").curve.discount(1.0),
             WithinAbs(1.0050125, 1e-7));
  CHECK_THAT(read("Tenor;Zero rate\n2Y;5,0 %\n").curve.discount(2.0),
             WithinRel(std::exp(-0.1), 1e-14));
  CHECK_THAT(read("time,discount\n0,1\n2,0.81\n").curve.discount(1.0), WithinRel(0.9, 1e-14));
  CHECK_THAT(read("date,df\n2026-09-10,0.81\n", september_2024()).curve.discount(2.0),
             WithinRel(0.81, 1e-14));
  // A level par curve at 4% discounts by 1.02 each half year.
  CHECK_THAT(read("time,par_yield\n0.5,4\n5,4\n").curve.discount(3.0),
             WithinRel(std::pow(1.02, -6), 1e-12));
}

TEST_CASE("of several kinds of quote, a mapped one counts") {
  const std::string text = "time,discount,r\n1,0.9,0.05\n";
  CHECK_THAT(read(text).curve.discount(1.0), WithinRel(0.9, 1e-14));
  CHECK_THAT(read(text, {.columns = {{"zero_rate", "r"}}}).curve.discount(1.0),
             WithinRel(std::exp(-0.05), 1e-14));
}

TEST_CASE("rates that seem to be in the wrong unit need one") {
  CHECK_THROWS_WITH(read("time,zero_rate\n1,4.5\n"), Says("line 2") && Says("--rate-unit"));
  CHECK_THROWS_WITH(read("time,par_yield\n1,0.045\n"), Says("line 2") && Says("--rate-unit"));
  CHECK_THAT(
      read("time,zero_rate\n1,4.5\n", {.rate_unit = cfm::RateUnit::percent}).curve.discount(1.0),
      WithinRel(std::exp(-0.045), 1e-14));
}

const char* const treasury =
    "Date,\"1 Mo\",\"1.5 Month\",\"6 Mo\",\"10 Yr\"\n"
    "03/04/2025,0.02,0.03,4.2,4.4\n"
    "03/03/2025,0.01,,4.0,4.5\n";

TEST_CASE("the Treasury's columns are read by name, and a blank is not 0%") {
  const cfm::CurveFile file = read(treasury, {}, {.date = year{2025} / 3 / 3});
  CHECK_THAT(cfm::par_yield(file.curve, 1.0 / 12.0), WithinAbs(0.0001, 1e-12));
  CHECK_THAT(cfm::par_yield(file.curve, 10.0), WithinAbs(0.045, 1e-12));
  CHECK(cfm::par_yield(file.curve, 0.125) > 0.01);
  CHECK_THAT(notes_of(file), Says("no yield for \"1.5 Month\""));
}

TEST_CASE("the Treasury's row is the one asked for, or the latest up to today") {
  CHECK(read(treasury).date == year{2025} / 3 / 4);
  CHECK_THAT(notes_of(read(treasury)), Says("took the curve of 2025-03-04"));
  CHECK(read(treasury, {.settle = year{2025} / 3 / 3}).date == year{2025} / 3 / 3);
  CHECK(read("Date,1 Yr,2 Yr\n01/02/90,7.8,7.9\n").date == year{1990} / 1 / 2);
  CHECK_THROWS_WITH(
      read(treasury, {}, {.date = year{2025} / 3 / 8}),
      Says("in.csv: there is no curve for 2025-03-08") && Says("earlier date is 2025-03-04"));
  CHECK_THROWS_WITH(read(treasury, september_2024()), Says("--curve-date"));
}

TEST_CASE("EIOPA's rates compound yearly, in the column chosen") {
  const std::string text = "Country,Euro,United Kingdom\n 1 , 0.03 , 0.05 \n 2 , 0.02 , 0.04 \n";
  CHECK_THAT(read(text, {}, {.column = "united kingdom"}).curve.discount(2.0),
             WithinRel(1.0 / 1.0816, 1e-14));
  CHECK_THROWS_WITH(read(text), Says("\"Euro\", \"United Kingdom\"") && Says("--curve-column"));
  CHECK_THROWS_WITH(read(text, {}, {.column = "Mars"}), Says("\"Mars\""));
}

TEST_CASE("a bad curve is refused with its line") {
  for (const char* row : {"2,NaN", "2,", "2,-0.5", "2,95", "1,0.8", "0,0.99", "-1,0.9"}) {
    CAPTURE(row);
    CHECK_THROWS_WITH(read(std::string("time,discount\n1,0.9\n") + row), Says("in.csv, line 3: "));
  }
  CHECK_THROWS_WITH(read("time,rate\n1,0.04\n"), Says("zero_rate, discount and par_yield"));
  CHECK_THROWS_WITH(read(treasury + std::string("03/03/2025,1,1,1,1\n")), Says("line 4"));
}

}  // namespace read_curve_test
