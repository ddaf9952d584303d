#include "inputs.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include <cfm/curves/nelson_siegel.hpp>
#include <cfm/curves/svensson.hpp>
#include <cfm/curves/usual_tenors.hpp>
#include <cfm/io/csv.hpp>

#include "models.hpp"
#include "text_tools.hpp"
#include "values.hpp"

namespace cli {
namespace {

bool any_dated(const std::vector<cfm::Bond>& bonds) {
  return std::any_of(bonds.begin(), bonds.end(),
                     [](const cfm::Bond& bond) { return bond.settlement().has_value(); });
}

/// Prices and a curve from different days or markets give a plan that is optimal and meaningless.
void note_prices_off_curve(const std::vector<cfm::Bond>& bonds, const cfm::AnyCurve& curve,
                           std::vector<std::string>& notes) {
  std::size_t off = 0;
  std::string example;
  for (const cfm::Bond& bond : bonds) {
    if (!bond.price()) continue;
    const double value = cfm::present_value(curve, bond);
    if (std::abs(*bond.price() - value) <= 0.15 * value || ++off > 1) continue;
    example = concat('"', bond.name(), "\" costs ", money_text(*bond.price()), " and is worth ",
                     money_text(value));
  }
  if (off == 0) return;
  notes.push_back(concat("Bonds priced more than 15% off the curve: ", off, "; ", example,
                         ". Check that the prices and the curve belong together."));
}

/// A rate typed in percent is a hundred times too large, yet still gives an optimum.
void note_rates_like_percent(const Arguments& a, std::vector<std::string>& notes) {
  for (const char* flag : {"--carry", "--borrow", "--nelson-siegel", "--svensson", "--initial-rate",
                           "--long-run-mean", "--volatility"}) {
    const double rate = a.has(flag) ? numbers(a.text_of(flag)).front() : 0.0;
    if (std::abs(rate) < 0.5) continue;
    notes.push_back(concat(flag, " has ", rate, ", which is ", 100.0 * rate,
                           "%: rates in flags are fractions, and 0.04 is 4%."));
  }
}

}  // namespace

Inputs::Inputs(const Arguments& arguments, std::optional<cfm::Date> today)
    : a_(arguments), reading_(arguments.reading) {
  if (today && reading_.settle.value_or(*today) != *today) {
    refuse("--settle is ", cfm::to_string(*reading_.settle), "; it must be the plan's date, ",
           cfm::to_string(*today));
  }
  if (today) reading_.settle = today;
  note_rates_like_percent(a_, notes_);
  curve_ = read_curve();
}

template <class File>
File Inputs::noted(File file) {
  notes_.insert(notes_.end(), file.notes.begin(), file.notes.end());
  return file;
}

std::optional<cfm::AnyCurve> Inputs::read_curve() {
  if (const std::vector<double>& p = a_.curve.nelson_siegel; !p.empty()) {
    return cfm::NelsonSiegel({p[0], p[1], p[2], p[3]});
  }
  if (const std::vector<double>& p = a_.curve.svensson; !p.empty()) {
    return cfm::Svensson({p[0], p[1], p[2], p[3], p[4], p[5]});
  }
  if (a_.in.curve.empty()) return own_curve(a_.model);
  return noted(cfm::read_curve(a_.in.curve, reading_,
                               {a_.curve.date, a_.curve.column, a_.curve.interpolation}))
      .curve;
}

std::vector<cfm::Bond> Inputs::bonds() {
  cfm::BondDefaults defaults = a_.conventions;
  defaults.require_prices = !curve_;
  if (!a_.in.holidays.empty()) {
    defaults.calendar = cfm::Calendar(noted(cfm::read_holidays(a_.in.holidays, reading_)).holidays);
  }
  cfm::BondFile file = noted(cfm::read_bonds(a_.in.bonds, reading_, defaults));
  for (const char* flag : {"--day-count", "--ex-dividend-days", "--adjust", "--holidays"}) {
    if (a_.has(flag) && !any_dated(file.bonds)) {
      refuse(flag, " cannot be used with ", a_.in.bonds, ": its bonds have no dates");
    }
  }
  if (curve_) note_prices_off_curve(file.bonds, *curve_, notes_);
  file_rules_ = std::move(file.rules);
  // A model prices bonds on its own curve, and a saved plan then knows which had no price.
  if (!curve_ || a_.has("--volatility")) return std::move(file.bonds);
  return cfm::priced_on(*curve_, std::move(file.bonds));
}

cfm::Liabilities Inputs::liabilities() {
  cfm::Liabilities due = noted(cfm::read_liabilities(a_.in.liabilities, reading_)).liabilities;
  if (curve_) present_value_ = cfm::present_value(*curve_, due);
  return due;
}

std::vector<cfm::Bond> Inputs::later_bonds(const cfm::TimeGrid& grid) {
  const std::string& path = a_.in.reinvest_in;
  if (path.empty()) {
    if (!curve_) {
      refuse(a_.in.bonds, ": its bonds have dates, so they cannot be issued again later; name the ",
             "later bonds with --reinvest-in, or give a curve for the usual tenors");
    }
    notes_.emplace_back(
        "Later purchases are new issues of the usual tenors, with coupons fixed at today's par "
        "yields; --reinvest-in names others.");
    return cfm::usual_tenors(*curve_, grid);
  }
  cfm::BondFile file = noted(cfm::read_bonds(path, reading_));
  if (any_dated(file.bonds)) {
    refuse(path, ": its bonds have dates; those of --reinvest-in are issued anew on every later ",
           "date, so their maturities must be in years");
  }
  if (file.rules != cfm::Rules()) {
    notes_.push_back(path + ": its limits, lots, costs and holdings are not used for later dates.");
  }
  return std::move(file.bonds);
}

cfm::Market Inputs::market(const cfm::Liabilities& liabilities) {
  const cfm::TimeGrid grid = cfm::grid_for(liabilities, a_.step);
  const cfm::CashFlowTable today(grid, bonds());
  if (a_.in.reinvest_in.empty() && !any_dated(today.bonds())) return today;
  return {today, {grid, later_bonds(grid)}};
}

cfm::Rules Inputs::rules(const std::vector<cfm::Bond>& bonds, cfm::Rules rules) {
  rules += file_rules_ + a_.options.rules;
  if (!a_.in.held.empty()) {
    rules += {.held = noted(cfm::read_holdings(a_.in.held, bonds, reading_)).held};
  }
  for (const char* flag : {"--gap", "--max-nodes"}) {
    if (a_.has(flag) && rules.lots.empty()) refuse(flag, " needs --lot: only lots need a search");
  }
  return rules;
}

void Inputs::add_liability_paths(const cfm::TimeGrid& grid, cfm::SimulationOptions& options) {
  const std::string& path = a_.in.liability_paths;
  const auto amounts = std::make_shared<const cfm::Table>(
      noted(cfm::read_liability_paths(path, grid, reading_)).paths);
  const std::size_t rows = amounts->rows();
  if (!a_.simulates() && rows != options.paths) {
    refuse(path, ": there are ", rows, " paths; there must be one for each of the ", options.paths,
           " in ", a_.in.short_rates);
  }
  if (a_.has("--paths") && options.paths % rows != 0) {
    refuse("--paths is ", options.paths, "; it must be a multiple of the ", rows, " paths in ",
           path, ", so that each counts equally");
  }
  options.paths = block_count(options.paths, rows) * rows;
  options.liabilities = [amounts](const cfm::RatePath& rates) {
    const auto row = amounts->row(rates.number() % amounts->rows());
    return std::vector<double>(row.begin() + 1, row.end());
  };
  notes_.push_back(concat(path, ": its ", rows, " paths replace the liabilities after today."));
}

ScenarioSet Inputs::scenarios(const cfm::CashFlowTable& later, bool keep_paths) {
  cfm::ReadOptions within_memory = reading_;
  if (a_.sampling.max_bytes) {
    within_memory.limits.max_scenario_values = *a_.sampling.max_bytes / sizeof(double);
  }
  if (!a_.in.scenarios.empty()) {
    return noted(cfm::read_scenarios(a_.in.scenarios, later, within_memory)).scenarios;
  }
  cfm::SimulationOptions options = simulation_options(a_);
  if (!keep_paths) options.max_bytes = 0;
  std::optional<cfm::Table> rates;
  if (!a_.in.short_rates.empty()) {
    rates = noted(cfm::read_short_rates(a_.in.short_rates, later.grid(), within_memory)).paths;
    options.paths = rates->rows();
  }
  if (!a_.in.liability_paths.empty()) add_liability_paths(later.grid(), options);
  return run_model(a_.model, *curve_, later, rates, options);
}

std::vector<std::vector<double>> Inputs::bought(const cfm::Market& market, std::size_t reached) {
  cfm::ReadOptions from_start = reading_;
  from_start.settle = market.grid().today();
  auto units = noted(cfm::read_purchases(a_.in.bought, market, from_start)).bought;
  if (units.size() > reached) {
    refuse(a_.in.bought, ": it has a purchase at ",
           time_text(market.grid().time(units.size() - 1), from_start.settle),
           "; all must come before --at ", a_.text_of("--at"));
  }
  units.resize(reached, std::vector<double>(market.later().size()));
  return units;
}

}  // namespace cli
