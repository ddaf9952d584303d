#include <chrono>

#include <cfm/curves/bootstrap.hpp>
#include <cfm/io/csv.hpp>
#include <cfm/matching/dedicate.hpp>

#include "support/catch.hpp"
#include "support/csv.hpp"
#include "support/paper.hpp"
#include "support/test_data.hpp"

// Files as their publishers give them.
namespace market_test {

using std::chrono::year;

TEST_CASE("FedInvest's list funds the 2024 liabilities at the cost that QuantLib and HiGHS give") {
  const auto folder = test_data("market");
  if (!folder) return;
  const cfm::BondFile list =
      cfm::read_bonds(*folder / "fedinvest_2024-09-09.csv", september_2024());
  CHECK(list.bonds.size() == 364);
  CHECK(list.skipped ==
        cfm::SkippedBonds{
            .inflation_linked = 53, .floating_rate = 8, .matured = 1, .not_offered = 29});

  const cfm::Liabilities due =
      cfm::read_liabilities(*folder / "liabilities_dated_2024.csv", september_2024()).liabilities;
  CHECK(due.flows().size() == 45);
  const cfm::Dedication result = cfm::dedicate(list.bonds, due);
  REQUIRE(result.status() == cfm::Status::optimal);
  CHECK_THAT(result.cost(), WithinAbs(114'525'299.06, 0.005));  // Published to the cent.
}

TEST_CASE("the Treasury's curve of 2024-09-09 values the paper's liabilities") {
  const auto file = test_data("market/ust_par_2024-07_to_2025-07.csv");
  if (!file) return;
  const cfm::CurveFile read = cfm::read_curve(*file, {}, {.date = year{2024} / 9 / 9});
  CHECK_THAT(cfm::present_value(read.curve, paper::liabilities()), WithinAbs(1982.6, 0.05));
  CHECK_THROWS_WITH(cfm::read_curve(*file, {}, {.date = year{2024} / 9 / 8}),
                    Says("no curve for 2024-09-08"));
}

TEST_CASE("two downloads of the Treasury's yields give one curve for one day") {
  const auto folder = test_data("market");
  if (!folder) return;
  // The second day is before the 1.5-month bill was quoted.
  for (const cfm::Date day : {year{2025} / 7 / 1, year{2025} / 1 / 2}) {
    const auto saved =
        cfm::read_curve(*folder / "ust_par_2024-07_to_2025-07.csv", {}, {.date = day});
    const auto raw = cfm::read_curve(*folder / "ust_par_2025_as_downloaded.csv", {}, {.date = day});
    for (const double t : {0.125, 1.0, 30.0})
      CHECK(saved.curve.discount(t) == raw.curve.discount(t));
    CHECK(cfm::par_yield(raw.curve, 0.125) > 0.04);
  }
}

TEST_CASE("EIOPA's columns are separate curves") {
  const auto file = test_data("market/eiopa_spot_no_va.csv");
  if (!file) return;
  const auto discount = [&](const char* column) {
    return cfm::read_curve(*file, {}, {.column = column}).curve.discount(1.0);
  };
  CHECK_THAT(discount("Euro"), WithinRel(1.0 / 1.03472, 1e-14));
  CHECK(discount("Germany") == discount("Euro"));
  CHECK(discount("United States") != discount("Euro"));
  CHECK_THROWS_WITH(discount(""), Says("--curve-column"));
}

TEST_CASE("day-first liabilities are recognised by their later rows") {
  const auto file = test_data("market/liabilities_osem_dmy.csv");
  if (!file) return;
  const cfm::Date today = year{2023} / 8 / 1;
  const cfm::Liabilities due = cfm::read_liabilities(*file, {.settle = today}).liabilities;
  CHECK(due.flows().size() == 306);
  CHECK(cfm::date_after(today, due.flows().front().time) == year{2023} / 9 / 1);
  CHECK(cfm::date_after(today, due.horizon()) == year{2049} / 7 / 21);
}

TEST_CASE("a broker's export gives the bonds on offer at their asking prices") {
  const auto file = test_data("market/broker_export.csv");
  if (!file) return;
  const cfm::BondFile list = cfm::read_bonds(*file, {.settle = year{2026} / 6 / 26});
  REQUIRE(list.bonds.size() == 2);
  CHECK(list.bonds[0].price() == 98.2);
  CHECK_THAT(*list.bonds[1].price(), WithinRel(99.75 + 2.0 * 42 / 184, 1e-14));
  CHECK(list.skipped.not_offered == 1);
}

}  // namespace market_test
