// Reads files, solves, and writes every kind of output, first in the classic locale and then in the
// one named on the command line, which must use decimal commas. The results must be the same.
#include <clocale>
#include <iostream>
#include <locale>
#include <sstream>
#include <stdexcept>
#include <string>

#include <cfm/cfm.hpp>
#include <cfm/io/plan_file.hpp>

namespace {

std::string refusal() {
  try {
    static_cast<void>(cfm::zero_coupon(-1234.5));
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  throw std::logic_error("a negative maturity was accepted");
}

std::string every_output() {
  const cfm::BondFile offers = cfm::read_bonds(
      std::istringstream("name,maturity,coupon,price\nbill,0.5,0,98.25\nnote,1.5,4.125,100.5\n"));
  const cfm::LiabilityFile owed =
      cfm::read_liabilities(std::istringstream("time,amount\n1.5,1234567.5\n2.5,7654321.25\n"));
  const cfm::CurveFile rates =
      cfm::read_curve(std::istringstream("time,zero_rate\n0.5,0.035\n10,0.0425\n"));

  const cfm::CashFlowTable bonds(cfm::TimeGrid({.step = 0.5, .steps = 5}), offers.bonds);
  const cfm::HullWhite model(rates.curve, {.mean_reversion = 0.1, .volatility = 0.01});
  const cfm::Simulation scenarios = cfm::simulate(model, bonds, {.paths = 1200, .seed = 1});
  const cfm::Plan plan = cfm::match(bonds, owed.liabilities, scenarios);
  const cfm::Dedication dedication = cfm::dedicate(offers.bonds, owed.liabilities);

  // Streams take the global locale, so whatever the library sends through one is at risk.
  std::stringstream saved;
  cfm::save_plan(plan, saved);
  std::stringstream program;
  cfm::write_mps(cfm::compact_lp(bonds, owed.liabilities, scenarios), program);

  std::ostringstream out;
  out << cfm::load_plan(saved).summary() << dedication.summary() << cfm::buy_list_csv(plan)
      << cfm::ledger_csv(dedication) << cfm::report_html(plan, scenarios)
      << cfm::report_html(dedication) << refusal();
  cfm::write_mps(cfm::read_mps(program), out);
  return out.str();
}

}  // namespace

int main(int argc, char** argv) {
  const std::string classic = every_output();
  std::locale::global(std::locale(argc > 1 ? argv[1] : ""));
  if (*std::localeconv()->decimal_point != ',') {
    std::cerr << "this locale has no decimal comma\n";
    return 2;
  }
  std::istringstream expected(classic);
  std::istringstream found(every_output());
  if (found.str() == classic) return 0;
  for (std::string a, b; std::getline(expected, a) && std::getline(found, b);) {
    if (a != b) std::cerr << "- " << a << "\n+ " << b << '\n';
  }
  return 1;
}
