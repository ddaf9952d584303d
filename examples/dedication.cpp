// Funds dated liabilities with dated bonds, first freely and then under a desk's rules.
// The bonds and their prices are invented.
#include <chrono>
#include <iostream>
#include <optional>
#include <vector>

#include <cfm/bonds/dated_bond.hpp>
#include <cfm/matching/dedicate.hpp>

int main() {
  using namespace std::chrono_literals;
  const cfm::Date today = 2024y / 9 / 10;
  const auto bond = [&](const char* issuer, cfm::Date maturity, double rate, double price) {
    return cfm::dated_bond({.settlement = today,
                            .maturity = maturity,
                            .rate = rate,
                            .clean_price = price,
                            .attributes = {{"issuer", issuer}}});
  };
  const std::vector bonds{
      bond("State", 2025y / 6 / 30, 0.03, 99.05), bond("State", 2026y / 6 / 30, 0.04, 100.40),
      bond("Rail", 2026y / 5 / 15, 0.05, 100.90), bond("Rail", 2027y / 6 / 15, 0.045, 100.10)};
  const cfm::Liabilities liabilities(
      today, {{2025y / 7 / 1, 400'000}, {2026y / 7 / 1, 500'000}, {2027y / 7 / 1, 600'000}});

  const auto cheapest = cfm::dedicate(bonds, liabilities, {.carry = 0.02});
  std::cout << cheapest.summary() << '\n';

  const cfm::Rules mandate{.group_limits = {{.attribute = "issuer",
                                             .value = "Rail",
                                             .greatest = 0.4,
                                             .measure = cfm::Measure::share_of_cost}}};
  const cfm::Rules desk{.trading_costs = {{.fraction = 0.0005}},
                        .held = {{.bond = "3% 2025-06-30", .units = 1'000}},
                        .lots = {{.units = 10}}};
  const auto ruled = cfm::dedicate(bonds, liabilities, {.carry = 0.02, .rules = mandate + desk});
  std::cout << ruled.summary() << '\n';

  // No bond pays on the very days of the liabilities, so they cannot be met without carry.
  const auto strict = cfm::dedicate(bonds, liabilities, {.carry = std::nullopt});
  std::cout << strict.summary();

  return cheapest.has_solution() && ruled.has_solution() && strict.diagnosis() ? 0 : 1;
}
