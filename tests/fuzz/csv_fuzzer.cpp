// Every reader either refuses any bytes with std::invalid_argument that names the file, or gives
// values that are finite and of the shape promised.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>

#include <cfm/io/csv.hpp>

namespace {

/// Runs a reader, which returns whether its result is sound.
template <class Read>
void check(const std::string& bytes, const Read& read) {
  std::istringstream stream(bytes);
  try {
    if (!read(cfm::Input(stream, "fuzz.csv"))) std::abort();
  } catch (const std::invalid_argument& error) {
    if (!std::string_view(error.what()).starts_with("fuzz.csv")) std::abort();
  }
}

bool sound(const cfm::Table& paths) {
  const auto finite = [](double value) { return std::isfinite(value); };
  return paths.rows() > 0 && paths.columns() == 3 &&
         std::all_of(paths.values().begin(), paths.values().end(), finite);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  const cfm::ReadOptions options{.settle = std::chrono::year{2024} / 9 / 10,
                                 .limits = {.max_payments = 20'000}};
  static const cfm::CashFlowTable bonds(cfm::TimeGrid({.step = 0.5, .steps = 2}),
                                        {cfm::zero_coupon({.name = "A", .maturity = 0.5})});
  using In = const cfm::Input&;
  check(bytes, [&](In in) { return cfm::read_bonds(in, options).bonds.at(0).maturity() > 0.0; });
  check(bytes,
        [&](In in) { return cfm::read_liabilities(in, options).liabilities.horizon() >= 0.0; });
  check(bytes, [&](In in) { return cfm::read_curve(in, options).curve.discount(0.0) == 1.0; });
  check(bytes, [&](In in) {
    return cfm::read_scenarios(in, bonds, options).scenarios.price(0, 2, 0) > 0.0;
  });
  check(bytes, [&](In in) { return sound(cfm::read_short_rates(in, bonds.grid()).paths); });
  check(bytes, [&](In in) { return sound(cfm::read_liability_paths(in, bonds.grid()).paths); });
  check(bytes, [&](In in) { return cfm::read_holdings(in, bonds.bonds()).held.size() <= 1; });
  check(bytes, [&](In in) { return cfm::read_purchases(in, bonds, options).bought.size() <= 3; });
  check(bytes, [&](In in) { return cfm::read_holidays(in, options).holidays.at(0).ok(); });
  return 0;
}
