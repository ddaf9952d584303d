#include <chrono>
#include <cstddef>
#include <random>
#include <sstream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <cfm/core/parse.hpp>
#include <cfm/io/csv_output.hpp>
#include <cfm/matching/dedicate.hpp>

#include "support/catch.hpp"
#include "support/small_plan.hpp"

namespace csv_output_test {

using Rows = std::vector<std::vector<double>>;

/// The rows under the header, without their first `skipped` cells. No cell may be quoted.
Rows numbers_of(const std::string& csv, std::size_t skipped = 0) {
  Rows rows;
  std::istringstream lines(csv.substr(csv.find('\n') + 1));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line);
    rows.emplace_back();
    std::size_t column = 0;
    for (std::string cell; std::getline(cells, cell, ','); ++column) {
      if (column >= skipped) rows.back().push_back(cfm::detail::parse_double(cell).value());
    }
  }
  return rows;
}

void check_rows(const Rows& found, const Rows& expected) {
  REQUIRE(found.size() == expected.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    REQUIRE(found[i].size() == expected[i].size());
    for (std::size_t j = 0; j < found[i].size(); ++j) {
      CAPTURE(i, j);
      CHECK_THAT(found[i][j], WithinAbs(expected[i][j], 1e-7));
    }
  }
}

cfm::Dedication one_zero(const std::string& name) {
  return cfm::dedicate({cfm::zero_coupon({.name = name, .maturity = 2.0, .price = 94.0})},
                       {{2.0, 1000.0}});
}

TEST_CASE("a dedication's buy list has a row for each bond bought") {
  const cfm::Dedication result =
      cfm::dedicate({cfm::zero_coupon({.name = "Dear", .maturity = 2.0, .price = 95.0}),
                     cfm::zero_coupon({.name = "Cheap", .maturity = 2.0, .price = 94.0})},
                    {{2.0, 10'000'000.0}});
  CHECK(cfm::buy_list_csv(result) ==
        "name,maturity,coupon,units,face_amount,clean_price,accrued,dirty_price,trading_cost,cost\n"
        "Cheap,2,0,100000,10000000,94,0,94,0,9400000\n");
}

TEST_CASE("a buy list splits the price into clean, accrued and trading cost") {
  const cfm::Bond bond = cfm::fixed_coupon(
      {.name = "Note", .maturity = 0.25, .rate = 0.04, .face = 1000.0, .clean_price = 990.0});
  const cfm::Dedication result =
      cfm::dedicate({bond}, {{0.25, 5100.0}}, {.rules = {.trading_costs = {{.fraction = 0.002}}}});
  check_rows(numbers_of(cfm::buy_list_csv(result), 1),
             {{0.25, 4, 5, 5000, 990, 10, 1000, 10, 5010}});
}

TEST_CASE("a plan's files show dates, and leave out bonds that are only held") {
  const cfm::Plan plan = small_plan::with_rules();
  CHECK_THAT(cfm::buy_list_csv(plan), Says("\nBill,2025-09-10,"));
  check_rows(numbers_of(cfm::buy_list_csv(plan), 2), {{0, 7.5, 750, 90, 0, 90, 6.75, 681.75}});
  CHECK_THAT(cfm::purchases_csv(plan), Says("name,time,units,face_amount\nBill,2024-09-10,") &&
                                           Says("\nZero 1y,2025-09-10,"));
  check_rows(numbers_of(cfm::purchases_csv(plan), 2), {{7.5, 750}, {10, 1000}});
}

TEST_CASE("a plan's ledger buys at the weighted mean price") {
  const std::string csv = cfm::ledger_csv(small_plan::rolled_bill(), small_plan::TwoScenarios());
  CHECK(csv.starts_with("time,funding,income,sales,purchases,due,surplus,discount_factor\n"));
  // The mean price is (3 * 80 + 96) / 4 = 84.
  check_rows(numbers_of(csv), {{0, 914, 0, 0, 864, 50, 0, 1},
                               {1, 0, 960, 0, 840, 0, 120, 0.9},
                               {2, 0, 1000, 0, 0, 1000, 0, 0.864}});
}

TEST_CASE("a plan's ledger shows mean sales and mean random liabilities") {
  struct Scenarios {
    static std::size_t size() { return 2; }
    static std::size_t steps() { return 1; }
    static std::size_t bonds() { return 1; }
    static double price(std::size_t /*k*/, std::size_t /*t*/, std::size_t /*j*/) { return 85.0; }
    static double resale(std::size_t k, std::size_t /*t*/, std::size_t /*j*/) {
      return k == 0 ? 90.0 : 100.0;
    }
    static double liability(std::size_t k, std::size_t /*t*/) { return k == 0 ? 900.0 : 700.0; }
  };
  const cfm::CashFlowTable bonds(cfm::TimeGrid({.step = 1.0, .steps = 1}),
                                 {cfm::zero_coupon({.maturity = 2.0, .price = 81.0})});
  const cfm::Plan plan =
      cfm::match(bonds, {{1.0, 1.0}}, Scenarios(), {.worst_case = true, .rebalance = true});
  check_rows(numbers_of(cfm::ledger_csv(plan, Scenarios())),
             {{0, 810, 0, 0, 810, 0, 0, 1}, {1, 0, 0, 950, 0, 800, 150, 0.9}});
}

TEST_CASE("every row of a dedication's ledger balances") {
  std::mt19937 random(5);
  const auto draw = [&] { return static_cast<double>(random() % 1000) / 1000.0; };
  for (int trial = 0; trial < 30; ++trial) {
    std::vector<cfm::Bond> bonds;
    std::vector<cfm::CashFlow> due{{0.0, 100.0 * draw()}};
    for (double year = 1.0; year <= 6.0; ++year) {
      bonds.push_back(
          cfm::fixed_coupon({.maturity = year, .rate = 0.05, .clean_price = 98.0 + 4.0 * draw()}));
      due.push_back({year, 1000.0 * draw()});
    }
    cfm::DedicationOptions options{.carry = 0.02};
    if (trial % 3 == 0) options.carry.reset();
    if (trial % 3 == 1) options.borrow = 0.09;
    const cfm::Dedication result = cfm::dedicate(bonds, due, options);
    const Rows rows = numbers_of(cfm::ledger_csv(result), 1);
    REQUIRE(rows.size() == due.size());
    CHECK_THAT(rows[0][0], WithinRel(result.cost(), 1e-13));
    double before = 0.0;
    for (const std::vector<double>& row : rows) {
      const double balance = before + row[0] + row[1] + row[2] - row[3] - row[4] - row[5];
      CHECK_THAT(balance, WithinAbs(row[6], 1e-7));
      before = row[6];
    }
  }
}

TEST_CASE("a bond's name stays text in a spreadsheet") {
  const std::vector<std::pair<std::string, std::string>> cells{
      {"=1+1", "'=1+1"},
      {"+1", "'+1"},
      {"-1", "'-1"},
      {"@SUM(A1)", "'@SUM(A1)"},
      {" =1", "' =1"},
      {"\t=1", "\"'\t=1\""},
      {"a;=1", "\"a;=1\""},
      {"=A1,\"x\"", "\"'=A1,\"\"x\"\"\""},
      {"two\r\nlines", "\"two\r\nlines\""},
      {"<script>", "<script>"},
      {"Trésor 2031-06-30", "Trésor 2031-06-30"}};
  for (const auto& [name, cell] : cells) {
    CHECK_THAT(cfm::buy_list_csv(one_zero(name)), Says("cost\n" + cell + ",2,"));
    CHECK_THAT(cfm::purchases_csv(small_plan::rolled_bill(name)), Says('\n' + cell + ",1,"));
  }
}

TEST_CASE("there is no CSV without a solution") {
  const cfm::Dedication failed = cfm::dedicate({cfm::zero_coupon({.maturity = 2.0, .price = 94.0})},
                                               {{1.0, 100.0}}, {.carry = std::nullopt});
  CHECK_THROWS_AS(cfm::buy_list_csv(failed), std::logic_error);
  CHECK_THROWS_AS(cfm::ledger_csv(failed), std::logic_error);
  const cfm::Plan plan =
      small_plan::rolled_bill("Bill", {.rules = {.holding_limits = {{.greatest = 1.0}}}});
  CHECK_THROWS_AS(cfm::purchases_csv(plan), std::logic_error);
  CHECK_THROWS_AS(cfm::ledger_csv(plan, small_plan::TwoScenarios()), std::logic_error);
}

}  // namespace csv_output_test
