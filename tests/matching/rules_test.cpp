#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <cfm/matching/dedicate.hpp>

#include "support/catch.hpp"

namespace rules_test {

using cfm::Measure;
using cfm::Status;

cfm::Bond zero(const std::string& name, double price, const std::string& issuer) {
  return cfm::zero_coupon(
      {.name = name, .maturity = 1, .price = price, .attributes = {{"issuer", issuer}}});
}

/// Ten units of three bonds, from cheapest to dearest, meet the liability.
cfm::Dedication fund(const cfm::Rules& rules, std::optional<double> carry = std::nullopt) {
  return cfm::dedicate({zero("A", 80, "North"), zero("B", 90, "North"), zero("C", 96, "South")},
                       {{1, 1000}}, {.carry = carry, .rules = rules});
}

void check_buys(const cfm::Rules& rules, const std::vector<double>& units) {
  const cfm::Dedication result = fund(rules);
  REQUIRE(result.status() == Status::optimal);
  for (std::size_t j = 0; j < units.size(); ++j) {
    CHECK_THAT(result.holdings()[j], WithinAbs(units[j], 1e-9));
  }
}

TEST_CASE("holding limits apply to one bond or to each") {
  check_buys({}, {10, 0, 0});
  check_buys({.holding_limits = {{.greatest = 4}}}, {4, 4, 2});
  check_buys({.holding_limits = {{.bond = "C", .least = 3}}}, {7, 0, 3});
  check_buys({.holding_limits = {{.bond = "A", .greatest = 400, .measure = Measure::money}}},
             {5, 5, 0});
}

TEST_CASE("group limits count units, money or a share of the cost") {
  check_buys({.group_limits = {{.attribute = "issuer", .greatest = 6}}}, {6, 0, 4});
  check_buys({.group_limits = {{"issuer", "South", 192, cfm::infinity, Measure::money}}},
             {8, 0, 2});
  const cfm::Rules half{.group_limits = {{"issuer", "North", 0, 0.5, Measure::share_of_cost}}};
  check_buys(half, {60.0 / 11, 0, 50.0 / 11});  // 80 a = 96 c
}

TEST_CASE("cash set aside counts in the cost that shares refer to") {
  const auto result = fund({.holding_limits = {{"A", 0, 0.5, Measure::share_of_cost},
                                               {.bond = "B", .greatest = 0},
                                               {.bond = "C", .greatest = 0}}},
                           0.0);
  CHECK_THAT(result.ledger()[0].balance, WithinRel(result.cost() / 2, 1e-12));
  CHECK_THAT(result.cost(), WithinRel(2000 / 2.25, 1e-12));
}

TEST_CASE("trading costs add up and change what is cheapest") {
  const cfm::Rules rules{.trading_costs = {{.fraction = 0.01}, {.bond = "A", .fraction = 0.2}}};
  check_buys(rules, {0, 10, 0});
  CHECK_THAT(fund(rules).cost(), WithinRel(909.0, 1e-12));
}

TEST_CASE("bonds already held pay their income for nothing, and count towards limits") {
  const cfm::Rules held{.held = {{"A", 3}}};
  CHECK_THAT(fund(held).cost(), WithinRel(560.0, 1e-12));
  CHECK_THAT(fund(held).ledger()[1].income, WithinRel(1000.0, 1e-12));
  check_buys(held + cfm::Rules{.holding_limits = {{.greatest = 4}}}, {1, 4, 2});
}

TEST_CASE("a bond's own lot overrides the general one") {
  check_buys({.lots = {{.units = 4}}}, {12, 0, 0});
  check_buys({.lots = {{"C", 1}, {.units = 4}}}, {8, 0, 2});
}

TEST_CASE("a user's own row ties holdings together") {
  cfm::Rules rules{.linear_rules = {{"twice as much B", {{"A", 2}, {"B", -1}}, 0, 0}}};
  check_buys(rules, {10.0 / 3, 20.0 / 3, 0});
  rules += cfm::Rules{.holding_limits = {{.bond = "B", .greatest = 4}}};
  check_buys(rules, {2, 4, 4});
}

TEST_CASE("rules that leave a date short are named, with the cash that mends it") {
  const auto result = fund({.holding_limits = {{.bond = "A", .greatest = 50}, {"C", 0, 2}},
                            .group_limits = {{"issuer", "North", 0, 5}}});
  REQUIRE(result.status() == Status::infeasible);
  CHECK(
      result.diagnosis()->rules ==
      std::vector<std::string>{"at most 2 units of \"C\"", "at most 5 units of issuer \"North\""});
  CHECK(result.diagnosis()->dates == std::vector{1.0});
  CHECK_THAT(result.diagnosis()->least_extra_cash, WithinRel(300.0, 1e-12));
}

TEST_CASE("rules that contradict each other are named, and no cash mends them") {
  const auto result = fund({.holding_limits = {{.bond = "A", .least = 8}, {"C", 1, 20}},
                            .group_limits = {{"issuer", "North", 0, 5}}});
  REQUIRE(result.status() == Status::infeasible);
  CHECK(
      result.diagnosis()->rules ==
      std::vector<std::string>{"at least 8 units of \"A\"", "at most 5 units of issuer \"North\""});
  CHECK(result.diagnosis()->extra_cash.empty());
}

TEST_CASE("lots are named when they alone prevent a solution") {
  const auto result = fund({.holding_limits = {{"A", 3, 7}}, .lots = {{.units = 10}}});
  CHECK(result.status() == Status::infeasible);
  CHECK_THAT(result.summary(), Says("whole lots"));
}

TEST_CASE("bad rules are refused") {
  CHECK_THROWS_WITH(fund({.held = {{"D", 1}}}), Says("no bond is named \"D\""));
  CHECK_THROWS_WITH(fund({.held = {{"A", -1}}}), Says("\"A\" is -1"));
  CHECK_THROWS_WITH(fund({.group_limits = {{.attribute = "rating"}}}), Says("\"rating\""));
  CHECK_THROWS_WITH(fund({.holding_limits = {{"A", 5, 4}}}), Says("greatest is 4"));
  CHECK_THROWS_WITH(fund({.holding_limits = {{"A", 0, 25, Measure::share_of_cost}}}),
                    Says("share is 25"));
  CHECK_THROWS_WITH(fund({.trading_costs = {{.fraction = std::nan("")}}}), Says("cost is nan"));
  CHECK_THROWS_WITH(fund({.holding_limits = {{.greatest = 1}}, .lots = {{.units = 0}}}),
                    Says("lot is 0"));
}

}  // namespace rules_test
