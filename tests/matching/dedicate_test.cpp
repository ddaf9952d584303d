#include <cmath>
#include <cstddef>
#include <optional>
#include <random>
#include <stdexcept>
#include <vector>

#include <cfm/bonds/dated_bond.hpp>
#include <cfm/curves/flat.hpp>
#include <cfm/matching/dedicate.hpp>

#include "support/catch.hpp"
#include "support/dates.hpp"

namespace dedicate_test {

using cfm::Status;
using Bonds = std::vector<cfm::Bond>;

/// Yearly bonds from rows of maturity, coupon in percent and price.
Bonds yearly_bonds(double face, const std::vector<std::vector<double>>& rows) {
  Bonds bonds;
  for (const std::vector<double>& row : rows) {
    bonds.push_back(cfm::fixed_coupon({.maturity = row[0],
                                       .rate = row[1] / 100,
                                       .frequency = 1,
                                       .face = face,
                                       .clean_price = row[2]}));
  }
  return bonds;
}

cfm::Liabilities yearly(double year, const std::vector<double>& amounts, double unit = 1.0) {
  std::vector<cfm::CashFlow> flows;
  flows.reserve(amounts.size());
  for (const double amount : amounts) flows.push_back({year++, amount * unit});
  return flows;
}

/// Luenberger, Investment Science.
cfm::Dedication luenberger(const cfm::DedicationOptions& options, double unit = 1.0) {
  // clang-format off
  const Bonds bonds = yearly_bonds(100, {{6, 10, 109}, {6, 7, 94.8}, {6, 8, 99.5}, {5, 6, 93.1},
      {5, 7, 97.2}, {4, 5, 92.9}, {3, 10, 110}, {3, 8, 104}, {2, 7, 102}, {1, 0, 95.2}});
  // clang-format on
  return cfm::dedicate(bonds, yearly(1, {100, 200, 800, 100, 800, 1200}, unit), options);
}

/// Consiglio, Nielsen and Zenios, GAMS FINLIB, model Dedication.
cfm::Dedication finlib(const cfm::DedicationOptions& options) {
  // clang-format off
  const Bonds bonds = yearly_bonds(1, {{5, 8, 1.1235}, {2, 8, 1.0533}, {6, 7, 1.1125},
      {3, 7, 1.073}, {10, 6, 1.0762}, {8, 6, 1.0668}, {1, 6, 1.0193}, {4, 5, 1.013},
      {2, 5, 1.0161}, {1, 4, 1.0006}});
  // clang-format on
  return cfm::dedicate(bonds, yearly(1, {80, 100, 110, 120, 140, 120, 90, 50, 75, 150}, 1000),
                       options);
}

TEST_CASE("a lone liability is funded by the zero that matures with it") {
  const auto result = cfm::dedicate({cfm::zero_coupon({.maturity = 2.0, .price = 94.0})},
                                    {{.time = 2.0, .amount = 1'000.0}});
  REQUIRE(result.status() == Status::optimal);
  CHECK_THAT(result.cost(), WithinRel(940.0, 1e-12));
  CHECK_THAT(result.holdings()[0], WithinRel(10.0, 1e-12));
  CHECK_THAT(result.summary(), Says("Cost: 940.00") && Says("Zero 2y"));
}

TEST_CASE("Luenberger's dedication has zero duals without carry, at any scale") {
  const double unit = GENERATE(1e-3, 1.0, 1e8);
  const auto result = luenberger({.carry = std::nullopt}, unit);
  CHECK_THAT(result.cost(), WithinRel(2381.138830 * unit, 1e-9));
  CHECK_THAT(result.discount_factors()[1], WithinAbs(0.0, 1e-12));
  CHECK_THAT(result.discount_factors()[4], WithinAbs(0.0, 1e-12));
  CHECK_THAT(result.summary(), Says("is lost") && !Says("nan") && !Says("inf"));
}

TEST_CASE("Luenberger's dedication with carry has the published duals") {
  const auto result = luenberger({});
  CHECK_THAT(result.cost(), WithinRel(2305.691648, 1e-9));
  const std::vector published{1.0, 0.83871, 0.83871, 0.83871, 0.696457, 0.696457, 0.630249};
  REQUIRE(result.discount_factors().size() == published.size());
  for (std::size_t t = 0; t < published.size(); ++t) {
    CHECK_THAT(result.discount_factors()[t], WithinAbs(published[t], 1e-6));
  }
}

TEST_CASE("Winston and Albright's pension fund, from Practical Management Science") {
  const auto result =
      cfm::dedicate(yearly_bonds(1000, {{5, 6, 980}, {11, 6.5, 970}, {14, 7.5, 1050}}),
                    yearly(0, {11, 12, 14, 15, 16, 18, 20, 21, 22, 24, 25, 30, 31, 31, 31}, 1000),
                    {.carry = 0.04});
  CHECK_THAT(result.cost(), WithinRel(197768.396800, 1e-9));
}

TEST_CASE("the LINGO manual's PBOND buys 96 and 90 whole bonds") {
  const Bonds bonds = yearly_bonds(1, {{5, 6, 0.98}, {12, 6.5, 0.965}});
  const auto due = yearly(0, {10, 11, 12, 14, 15, 17, 19, 20, 22, 24, 26, 29, 31, 33, 36});
  CHECK_THAT(cfm::dedicate(bonds, due, {.carry = 0.04}).cost(), WithinAbs(195.683673, 1e-6));

  const cfm::DedicationOptions whole{.carry = 0.04, .rules = {.lots = {{.units = 1}}}};
  const auto result = cfm::dedicate(bonds, due, whole);
  REQUIRE(result.status() == Status::optimal);
  CHECK_THAT(result.cost(), WithinAbs(195.726526, 1e-6));
  CHECK_THAT(result.bound(), WithinRel(result.cost(), 1e-8));
  CHECK(result.holdings() == std::vector<double>{96, 90});
  CHECK_THAT(cfm::solve(cfm::dedication_lp(bonds, due, whole)).objective,
             WithinAbs(195.726526, 1e-6));
}

TEST_CASE("FINLIB's dedication gains from borrowing, and without limit if that is too cheap") {
  CHECK_THAT(finlib({.carry = 0.04}).cost(), WithinRel(800237.248023, 1e-9));
  CHECK_THAT(finlib({.carry = 0.04, .borrow = 0.06}).cost(), WithinRel(798985.948136, 1e-9));
  const auto cheap = finlib({.carry = 0.03, .borrow = 0.05});
  CHECK(cheap.status() == Status::unbounded);
  CHECK_THAT(cheap.summary(), Says("arbitrage") && Says("buy \"") && Says("borrow at"));
}

TEST_CASE("an arbitrage is named with its sizes and its gain") {
  const auto result = cfm::dedicate({cfm::zero_coupon({.name = "Z", .maturity = 1, .price = 90.0})},
                                    {{1, 100}}, {.carry = std::nullopt, .borrow = 0.0625});
  REQUIRE(result.status() == Status::unbounded);
  const std::vector<cfm::Trade>& trades = result.diagnosis()->arbitrage;
  REQUIRE(trades.size() == 2);
  CHECK(trades[0].action == "buy \"Z\"");
  CHECK(trades[1].action == "borrow at t = 0");
  CHECK(trades[1].size > 90.0);
  CHECK(trades[1].size * 1.0625 <= 100.0 + 1e-9);
}

TEST_CASE("a liability due before any bond pays is named, with its amount and the cause") {
  const auto result = cfm::dedicate({cfm::zero_coupon({.maturity = 1, .price = 95.0})},
                                    {{0.5, 250'000}, {1, 100}, {2, 70}}, {.carry = std::nullopt});
  REQUIRE(result.status() == Status::infeasible);
  const cfm::Diagnosis& diagnosis = *result.diagnosis();
  CHECK(diagnosis.first_unfunded->time == 0.5);
  CHECK_THAT(diagnosis.first_unfunded->amount, WithinRel(250'000.0, 1e-12));
  CHECK(diagnosis.dates == std::vector{0.5, 2.0});
  CHECK_THAT(diagnosis.least_extra_cash, WithinRel(250'070.0, 1e-12));
  CHECK_THAT(result.summary(), Says("t = 0.5: 250000 is due, before any bond pays"));
  CHECK_THROWS_AS(result.holdings(), std::logic_error);
}

TEST_CASE("income between dates earns interest by its days, or is lost without carry") {
  const cfm::Date today = ymd(2024, 9, 10);
  const Bonds bill{
      cfm::dated_bond({.settlement = today, .maturity = ymd(2025, 1, 31), .clean_price = 90.0})};
  const cfm::Liabilities due(today, {{ymd(2025, 3, 2), 1000.0}});
  CHECK_THAT(cfm::dedicate(bill, due, {.carry = 0.05}).cost(),
             WithinRel(900 * std::pow(1.05, -30.0 / 365), 1e-12));
  CHECK_THAT(cfm::dedicate(bill, due, {.carry = std::nullopt}).summary(), Says("2025-03-02"));
  const cfm::Liabilities day_before(today, {{ymd(2025, 1, 30), 1000.0}});
  CHECK_THAT(cfm::dedicate(bill, day_before).cost(), WithinRel(1000.0, 1e-12));
}

TEST_CASE("liabilities that need no bond cost their cash") {
  CHECK(cfm::dedicate({}, {{0, 100}}).cost() == 100.0);
  CHECK_THAT(cfm::dedicate({}, {{1, -30}, {2, 100}}).cost(), WithinRel(70.0, 1e-12));
  CHECK(cfm::dedicate({}, {{1, 5}}, {.carry = std::nullopt}).status() == Status::infeasible);
}

TEST_CASE("a liability of 1 is funded beside one of 1e11") {
  const Bonds zeros =
      cfm::priced_on(cfm::FlatCurve(0.03), {cfm::zero_coupon(1), cfm::zero_coupon(2)});
  const cfm::DedicationOptions no_carry{.carry = std::nullopt};
  const auto result = cfm::dedicate(zeros, {{1, 1}, {2, 1e11}}, no_carry);
  CHECK_THAT(result.holdings()[0], WithinRel(0.01, 1e-9));
  CHECK_THAT(result.holdings()[1], WithinRel(1e9, 1e-9));
  CHECK(cfm::dedicate(zeros, {{0.5, 1}, {2, 1e11}}, no_carry).diagnosis()->dates ==
        std::vector{0.5});
}

TEST_CASE("limits end a dedication with a status") {
  CHECK(luenberger({.limits = {.max_iterations = 1}}).status() == Status::iteration_limit);
  const auto cancelled = luenberger({.limits = {.progress = [](const auto&) { return false; }}});
  CHECK(cancelled.status() == Status::cancelled);
  CHECK_FALSE(cancelled.has_solution());
}

TEST_CASE("bad input to a dedication is refused") {
  CHECK_THROWS_WITH(cfm::dedicate({cfm::zero_coupon(1)}, {{1, 5}}), Says("no price"));
  CHECK_THROWS_WITH(luenberger({.carry = -1.0}), Says("carry is -1"));
  CHECK_THROWS_WITH(luenberger({.borrow = std::nan("")}), Says("borrow is nan"));
}

/// Kortanek's identities, with each bond valued from its own flows, which fall on whole years.
void check_duals(const cfm::Dedication& result, double size) {
  const std::vector<double>& factors = result.discount_factors();
  double worth = 0.0;
  for (std::size_t t = 0; t < factors.size(); ++t) worth += factors[t] * result.ledger()[t].due;
  CHECK_THAT(worth, WithinAbs(result.cost(), 1e-9 * size));
  for (std::size_t j = 0; j < result.bonds().size(); ++j) {
    double value = 0.0;
    for (const auto& [time, amount] : result.bonds()[j].flows()) {
      value += amount * factors.at(static_cast<std::size_t>(time));
    }
    CHECK(value <= result.prices()[j] * (1 + 1e-9));
    if (result.holdings()[j] > 0.0) CHECK_THAT(value, WithinRel(result.prices()[j], 1e-9));
  }
}

void check_ledger(const cfm::Dedication& result, double size) {
  const std::vector<cfm::LedgerLine>& ledger = result.ledger();
  for (std::size_t t = 1; t < ledger.size(); ++t) {
    const cfm::LedgerLine& line = ledger[t];
    CHECK_THAT(ledger[t - 1].balance + line.income + line.interest - line.due - line.lost,
               WithinAbs(line.balance, 1e-10 * size));
    if (result.options().borrow && t + 1 < ledger.size()) continue;
    CHECK(line.balance >= 0.0);
  }
}

TEST_CASE("random dedications balance, and their duals value liabilities and bonds") {
  std::mt19937 random(7);
  const auto draw = [&] { return static_cast<double>(random() % 1000) / 1000.0; };
  for (int trial = 0; trial < 60; ++trial) {
    CAPTURE(trial);
    const double size = std::pow(10.0, trial % 12);
    const cfm::FlatCurve curve(0.08 * draw() - 0.02);
    Bonds bonds;
    std::vector<double> amounts;
    for (int year = 1; year <= 24; ++year) {
      const cfm::Bond bond =
          cfm::fixed_coupon({.maturity = 1.0 + year % 12, .rate = 0.1 * draw(), .frequency = 1});
      bonds.push_back(bond.with_price(cfm::present_value(curve, bond) * (1 + 0.02 * draw())));
      if (year <= 12) amounts.push_back(draw() - 0.2);
    }
    cfm::DedicationOptions options{.carry = -0.03};
    if (trial % 5 < 2) options.carry = std::nullopt;
    if (trial % 5 % 2 == 1) options.borrow = 0.08;
    const cfm::Liabilities due = yearly(1, amounts, size);
    const auto result = cfm::dedicate(bonds, due, options);
    REQUIRE(result.status() == Status::optimal);
    CHECK(result.cost() >= cfm::present_value(curve, due) - 1e-9 * size);
    check_duals(result, size);
    check_ledger(result, size);

    options.rules.lots = {{.units = 0.001}};
    options.max_nodes = 10;
    const auto in_lots = cfm::dedicate(bonds, due, options);
    REQUIRE(in_lots.has_solution());
    CHECK(in_lots.bound() >= result.cost() - 1e-8 * size);
    // Rounding every holding up is one way to buy lots, and no bond costs 300.
    CHECK(in_lots.cost() <= result.cost() + 12 * 0.3 + 1e-4 * std::abs(in_lots.cost()));
    check_ledger(in_lots, size);
  }
}

TEST_CASE("whole lots that miss a liability by a hair leave no overdraft") {
  const Bonds zero{cfm::zero_coupon({.maturity = 1, .price = 90.0})};
  const cfm::Liabilities due{{1, 1e9 + 0.25}};
  const cfm::Rules lots{.lots = {{.units = 1e6}}};

  const auto with_cash = cfm::dedicate(zero, due, {.carry = 0.05, .rules = lots});
  REQUIRE(with_cash.status() == Status::optimal);
  CHECK_THAT(with_cash.cost(), WithinAbs(9e8 + 0.25 / 1.05, 1e-5));
  CHECK(with_cash.ledger().back().balance == 0.0);

  const auto without = cfm::dedicate(zero, due, {.carry = std::nullopt, .rules = lots});
  REQUIRE(without.status() == Status::optimal);
  CHECK(without.holdings() == std::vector{11e6});
  CHECK_THAT(without.bound(), WithinRel(9.9e8, 1e-9));

  // A later date that is met exactly needs no further lot.
  const Bonds two{zero[0], cfm::zero_coupon({.maturity = 2, .price = 80.0})};
  CHECK(cfm::dedicate(two, {{1, 1e9 + 0.25}, {2, 1e9}}, {.carry = std::nullopt, .rules = lots})
            .holdings() == std::vector{11e6, 10e6});

  const cfm::Rules no_more{.holding_limits = {{.greatest = 1e7}}};
  CHECK_THAT(cfm::dedicate(zero, due, {.carry = std::nullopt, .rules = lots + no_more}).summary(),
             Says("short by up to 0.25"));
}

TEST_CASE("a limit by share cannot hide that borrowing costs less than cash earns") {
  const cfm::Rules half{
      .holding_limits = {{.greatest = 0.5, .measure = cfm::Measure::share_of_cost}}};
  CHECK(luenberger({.carry = 0.04, .borrow = 0.03}).status() == Status::unbounded);
  CHECK_THROWS_WITH(luenberger({.carry = 0.04, .borrow = 0.03, .rules = half}),
                    Says("borrow is 0.03"));
}

TEST_CASE("a last date that is short of earlier debts says so") {
  const auto result =
      cfm::dedicate({}, {{1, 2e6}, {2, 1e6}}, {.carry = std::nullopt, .borrow = 0.1});
  CHECK_THAT(result.summary(),
             Says("1000000 is due") && Says("short by 3200000, counting any debt"));
}

}  // namespace dedicate_test
