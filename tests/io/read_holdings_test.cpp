#include <chrono>
#include <string>
#include <vector>

#include <cfm/io/read_holdings.hpp>
#include <cfm/io/read_holidays.hpp>

#include "support/catch.hpp"
#include "support/csv.hpp"

namespace read_holdings_test {

using std::chrono::year;

std::vector<cfm::Bond> bonds() {
  return {cfm::zero_coupon({.name = "A", .maturity = 1.0}),
          cfm::zero_coupon({.name = "=1+1", .maturity = 2.0})};
}

TEST_CASE("holdings of one bond add up") {
  const auto held = [](const std::string& text) {
    return cfm::read_holdings(CsvText(text), bonds()).held;
  };
  CHECK(held("Bond,Quantity\n'=1+1,5\nA,\"1,000\"\na,20\nTotal,\"1,025\"\n") ==
        std::vector<cfm::Position>{{"A", 1020.0}, {"=1+1", 5.0}});
  CHECK_THROWS_WITH(held("name,units\nB,5\n"),
                    Says("line 2") && Says("\"B\"") && Says("unknown bond"));
  CHECK_THROWS_WITH(held("name,units\nA,-5\n"), Says("line 2") && Says("-5"));
}

TEST_CASE("purchases are of today's bonds today, and of the later ones later") {
  const cfm::TimeGrid grid({.step = 0.5, .steps = 4, .today = year{2024} / 9 / 10});
  const cfm::Market market({grid, bonds()},
                           {grid, {cfm::zero_coupon({.name = "Bill", .maturity = 0.5})}});
  const auto bought = [&](const std::string& text) {
    return cfm::read_purchases(CsvText(text), market).bought;
  };
  using Units = std::vector<std::vector<double>>;
  CHECK(bought("name,time,units\nBill,2025-09-10,3\nA,0,7\n") == Units{{7.0, 0.0}, {0.0}, {3.0}});
  CHECK(bought("name,units\nA,7\n") == Units{{7.0, 0.0}});
  for (const char* row : {"A,0.5,1", "Bill,0,1", "Bill,0.7,1", "Bill,2.5,1"}) {
    CAPTURE(row);
    CHECK_THROWS_WITH(bought(std::string("name,time,units\n") + row), Says("in.csv, line 2: "));
  }
}

TEST_CASE("holidays are dates, with or without a header and names") {
  const std::string text = GENERATE(as<std::string>{}, "2025-12-25\n2026-01-02\n",
                                    "December 25, 2025\nJanuary 2, 2026\n",
                                    "Holiday;Date\nChristmas;25/12/2025\nBank holiday;02/01/2026\n",
                                    "# Scotland\n2025-12-25,Christmas\n2026-01-02\n",
                                    "Christmas,2025-12-25\nBank holiday,2026-01-02\n");
  CAPTURE(text);
  CHECK(cfm::read_holidays(CsvText(text)).holidays ==
        std::vector<cfm::Date>{year{2025} / 12 / 25, year{2026} / 1 / 2});
}

TEST_CASE("a holiday that is no date is refused, even on the first line") {
  CHECK_THROWS_WITH(cfm::read_holidays(CsvText("2025-12-25\n2025-02-30\n")), Says("line 2"));
  CHECK_THROWS_WITH(cfm::read_holidays(CsvText("2025-02-30\n2025-12-25\n")), Says("line 1"));
}

}  // namespace read_holdings_test
