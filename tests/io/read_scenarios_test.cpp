#include <algorithm>
#include <chrono>
#include <cstddef>
#include <random>
#include <string>
#include <vector>

#include <cfm/core/text.hpp>
#include <cfm/io/read_paths.hpp>
#include <cfm/io/read_scenarios.hpp>

#include "support/catch.hpp"
#include "support/csv.hpp"

namespace read_scenarios_test {

using cfm::detail::concat;
using Values = std::vector<double>;

cfm::TimeGrid grid() {
  return cfm::TimeGrid({.step = 0.5, .steps = 2, .today = std::chrono::year{2024} / 9 / 10});
}

cfm::ScenarioFile read(const std::string& text, const cfm::ReadOptions& options = {}) {
  const cfm::CashFlowTable bonds(grid(), {cfm::zero_coupon({.name = "Bill", .maturity = 0.5}),
                                          cfm::zero_coupon({.name = "Zero 1y", .maturity = 1.0})});
  return cfm::read_scenarios(CsvText(text), bonds, options);
}

const char* const columns = "scenario,time,Bill,Zero 1y\n";

TEST_CASE("a scenario file's optional columns reach the scenarios") {
  const cfm::ScenarioFile file = read(
      "weight,resale:Zero 1y,zero_1Y,TIME,cash,Scenario,resale:Bill,Bill,liability,comment\n"
      "3,,,0,0.97,up,,,,today\n"
      "3,97,95,2025-09-10,0.98,up,0,98,-7,\n"
      "3,96,94,0.5,0.99,up,0,99,12,\n"
      "3,96,94,1.5,0.99,up,0,99,12,late\n");
  const cfm::ScenarioRow last = file.scenarios.row(0, 2);
  CHECK(last.prices == Values{98.0, 95.0});
  CHECK(last.resale == Values{0.0, 97.0});
  CHECK(last.cash == 0.98);
  CHECK(last.liability == -7.0);
  CHECK(file.scenarios.weight(0) == 3.0);
  CHECK(file.scenarios.cash_today() == 0.97);
  CHECK(file.names == std::vector<std::string>{"up"});
  CHECK_THAT(notes_of(file), Says("skipped 1 rows after 2025-09-10") && Says("\"comment\""));
}

TEST_CASE("rows in any order give each scenario its own prices") {
  std::mt19937_64 random(3);
  const auto price = [](std::size_t k, std::size_t t) {
    return 50.0 + static_cast<double>(2 * k + t) / 64.0;
  };
  const bool european = GENERATE(false, true);
  std::vector<std::string> rows;
  for (std::size_t k = 0; k < 1500; ++k) {
    for (std::size_t t = 1; t <= 2; ++t)
      rows.push_back(concat(k, ';', grid().time(t), ";99;", price(k, t), '\n'));
  }
  std::shuffle(rows.begin(), rows.end(), random);
  std::string text = "scenario;time;Bill;Zero 1y\n";
  for (const std::string& row : rows) text += row;
  if (european) std::replace(text.begin(), text.end(), '.', ',');

  const cfm::ScenarioFile file = read(text);
  REQUIRE(file.scenarios.size() == 1500);
  for (std::size_t k = 0; k < 1500; ++k) {
    for (std::size_t t = 1; t <= 2; ++t) {
      REQUIRE(file.scenarios.price(k, t, 1) == price(std::stoul(file.names[k]), t));
    }
  }
}

TEST_CASE("a bad scenario row is refused with its place") {
  const std::string start = std::string(columns) + "1,0.5,98,95\n";
  CHECK_THROWS_WITH(read(start + "1,1,98,NaN\n"),
                    Says("in.csv, line 3: column \"Zero 1y\" is \"NaN\""));
  CHECK_THROWS_WITH(read(start + "1,1,,95\n"), Says("line 3: column \"Bill\" is empty"));
  CHECK_THROWS_WITH(read(start + "1,1,-98,95\n"), Says("line 3") && Says("-98"));
  CHECK_THROWS_WITH(read(start + "1,1,98\n"), Says("line 3") && Says("3 cells"));
  CHECK_THROWS_WITH(read(start + "1,1,98,95,94\n"), Says("line 3") && Says("5 cells"));
  CHECK_THROWS_WITH(read(start + "1,0.5,98,95\n"), Says("line 3") && Says("second row"));
  CHECK_THROWS_WITH(read(start + "1,0.75,98,95\n"), Says("line 3") && Says("--step"));
  CHECK_THROWS_WITH(read(start + ",1,98,95\n"), Says("line 3") && Says("scenario"));
  CHECK_THROWS_WITH(read(start + "1,1,98,95\n2,1,98,95\n"),
                    Says("line 4: scenario \"2\"") && Says("no row for 2025-03-10"));
  CHECK_THROWS_WITH(read(start + "1,1,98,95\n2,1,98,95\n", {.limits = {.max_scenario_values = 7}}),
                    Says("line 4") && Says("limit of 7"));
  const std::string weighted = "scenario,time,Bill,Zero 1y,weight\n1,0.5,98,95,0\n1,1,98,95,";
  CHECK_THROWS_WITH(read(weighted + "2"), Says("line 3") && Says("one weight"));
  CHECK_THROWS_WITH(read(weighted + "0"), Says("in.csv") && Says("weights"));
}

TEST_CASE("each bond needs one column, and each column of prices a bond") {
  const std::string rows = "\n1,0.5,98,95,90\n1,1,98,95,90\n";
  CHECK_THROWS_WITH(read("scenario,time,Bill,Zero 2y,x" + rows),
                    Says("\"Zero 1y\"") && Says("\"Zero 2y\""));
  CHECK_THROWS_WITH(read("scenario,time,Bill,Zero 1y,bill" + rows), Says("twice"));
  CHECK_THROWS_WITH(read("scenario,time,Bill,Zero 1y,resale:Bill" + rows), Says("resale:Zero 1y"));
  const std::string extra = "scenario,time,Bill,Zero 1y,Zero 2y" + rows;
  CHECK_THROWS_WITH(read(extra), Says("\"Zero 2y\" has prices of an unknown bond"));
  CHECK(read(extra, {.skip_unknown_bonds = true}).scenarios.bonds() == 2);
}

Values rates(const std::string& text, const cfm::ReadOptions& options = {}) {
  const cfm::Table paths = cfm::read_short_rates(CsvText(text), grid(), options).paths;
  return {paths.values().begin(), paths.values().end()};
}

TEST_CASE("short rates are a header of times and a path in each row") {
  const Values expected{0.05, 0.04, -0.01, 0.05, 0.06, 0.07};
  CHECK(rates("0,0.5,1\n0.05,0.04,-0.01\n0.05,0.06,0.07\n") == expected);
  CHECK(rates("Run;7\npath;1;0,5;0\na;-1%;4%;5%\nb;7%;6%;5%\n") == expected);
  CHECK(rates("0,0.25,0.5,1,2\n5,9,4,-1,9\n5,9,6,7,9\n",
              {.short_rate_unit = cfm::RateUnit::percent}) == expected);
  CHECK(rates("6M,1Y\n0.04,0.05\n") == Values{0.0, 0.04, 0.05});
}

TEST_CASE("bad short rates are refused with their place") {
  for (const char* row :
       {"0.05,NaN,0.05", "0.05,,0.05", "0.05,0.05", "0.05,0.05,0.05,0.05", "5,4,3"}) {
    CAPTURE(row);
    CHECK_THROWS_WITH(rates(std::string("0,0.5,1\n0.05,0.05,0.05\n") + row),
                      Says("in.csv, line 3: "));
  }
  CHECK_THROWS_WITH(rates("0,1,2\n0.05,0.05,0.05\n"), Says("line 1") && Says("no time 0.5"));
  CHECK_THROWS_WITH(rates("0.5,1,1\n0.05,0.05,0.05\n"), Says("repeats"));
  CHECK_THROWS_WITH(rates("0.05,0.04,0.03\n0.05,0.05,0.05\n"), Says("no time 0.5"));
}

TEST_CASE("liabilities by path lose no amount between dates") {
  CHECK(cfm::read_liability_paths(CsvText("0.5,1\n\"1,200\",(5)\n"), grid()).paths(0, 1) == 1200.0);
  CHECK_THROWS_WITH(cfm::read_liability_paths(CsvText("0.5,0.75,1\n1,2,3\n"), grid()),
                    Says("\"0.75\""));
}

}  // namespace read_scenarios_test
