#include "flags.hpp"

#include <cstddef>
#include <string_view>
#include <vector>

#include "flag_makers.hpp"
#include "solvers.hpp"
#include "text_tools.hpp"

namespace cli {
namespace {

using Flags = std::vector<Flag>;
using Text = std::string_view;

template <std::size_t size>
std::vector<double> exactly(Text text) {
  std::vector<double> values = numbers(text);
  if (values.size() != size) refuse(size, " numbers between commas");
  return values;
}

template <End end>
cfm::HoldingLimit holding(Text text) {
  return holding_limit(text, end);
}

template <End end>
cfm::GroupLimit group(Text text) {
  return group_limit(text, end);
}

cfm::TradingCost trading_cost(Text text) {
  const auto [bond, fraction] = named(text);
  return {bond, not_negative(fraction)};
}

cfm::Lot lot(Text text) {
  const auto [bond, units] = named(text);
  return {bond, positive(units)};
}

cfm::DayCount day_count(Text text) {
  if (const auto found = day_count_named(text)) return *found;
  refuse("ACT/ACT, 30/360, 30/360US, 30E/360, ACT/360 or ACT/365F");
}

int days(Text text) {
  if (whole(text) > 365) refuse("at most 365");
  return static_cast<int>(whole(text));
}

std::string as_typed(Text text) { return std::string(text); }

Flag column_flag(cfm::ReadOptions& reading) {
  const auto store = [&reading](const std::string& text) {
    const std::size_t sign = text.find('=');
    if (sign == 0 || sign == std::string::npos ||
        !reading.columns.emplace(text.substr(0, sign), text.substr(sign + 1)).second) {
      refuse("FIELD=HEADING, once for each field");
    }
  };
  return {"--column", "FIELD=HEADING", "The heading of a field, if it is not a usual one.", store,
          Kind::repeated};
}

Choices<cfm::RateUnit> rate_units() {
  return {{"percent", cfm::RateUnit::percent}, {"fraction", cfm::RateUnit::fraction}};
}

}  // namespace

Flag bonds_flag(Arguments& a) {
  return file("--bonds", Kind::required_input, a.in.bonds,
              "Bonds on offer today: name, maturity, coupon (percent), price (clean).");
}

Flag skip_past_flag(Arguments& a) {
  return toggle("--skip-past", a.reading.skip_past_liabilities,
                "Skip liabilities that were due before today.");
}

Flag json_flag(Arguments& a) {
  return toggle("--json", a.json, "Print one JSON object, and nothing else.");
}

Flag confidence_flag(Arguments& a) {
  return value("--confidence", "LEVEL", a.options.confidence, probability,
               "The CTE is the mean worst shortfall in the worst 1 - LEVEL of the scenarios.");
}

Flag cte_limit_flag(Arguments& a) {
  return value("--cte-limit", "MONEY", a.options.cte_limit, number,
               "The greatest CTE allowed. Default: 0.");
}

Flag validate_flag(Arguments& a) {
  return value("--validate", "PATHS", a.validation_paths, whole,
               "Try the plan on so many fresh paths; 0 for none. Default: 100000 when simulating "
               "without --json.");
}

FlagGroup input_flags(Arguments& a) {
  return {"Problem",
          {bonds_flag(a),
           file("--liabilities", Kind::required_input, a.in.liabilities,
                "What is due: time (years or a date), amount."),
           skip_past_flag(a)}};
}

FlagGroup problem_flags(Arguments& a) {
  return input_flags(a) +
         Flags{file("--reinvest-in", Kind::input, a.in.reinvest_in,
                    "Bonds on offer on later dates, with maturities in years. Default: today's, "
                    "or the usual tenors if those have dates."),
               value("--step", "YEARS", a.step, years,
                     "Years between dates, such as 1/12. Default: 0.5."),
               toggle("--rebalance", a.options.rebalance, "Sell each purchase a step later."),
               toggle("--carry-cash", a.options.carry_cash,
                      "Roll surpluses and deficits at each scenario's one-step rate.")};
}

FlagGroup curve_flags(Arguments& a) {
  return {"Curve",
          {file("--curve", Kind::input, a.in.curve,
                "time with zero_rate, discount or par_yield; or the US Treasury's par yields."),
           value("--curve-date", "DATE", a.curve.date, date, "The day to take from that file."),
           value("--curve-column", "HEADING", a.curve.column, as_typed,
                 "The column to take from EIOPA's file, such as Euro."),
           choice("--interpolation", a.curve.interpolation,
                  {{"log-linear", cfm::Interpolation::log_linear_discount},
                   {"linear-zero", cfm::Interpolation::linear_zero_rate}},
                  "Between the file's zero rates or discount factors. Default: log-linear."),
           value("--nelson-siegel", "LEVEL,SLOPE,CURVATURE,DECAY", a.curve.nelson_siegel,
                 exactly<4>, "The forward rate LEVEL + (SLOPE + CURVATURE DECAY t) exp(-DECAY t)."),
           value("--svensson", "LEVEL,SLOPE,CURVATURE,DECAY,CURVATURE2,DECAY2", a.curve.svensson,
                 exactly<6>, "The same with a second hump.")}};
}

FlagGroup model_flags(Arguments& a) {
  ModelArguments& model = a.model;
  SamplingArguments& sampling = a.sampling;
  return {"Simulation",
          {choice("--model", model.kind,
                  {{"hull-white", Model::hull_white},
                   {"vasicek", Model::vasicek},
                   {"cir", Model::cir},
                   {"g2", Model::g2}},
                  "Default: hull-white. It and g2 need a curve; vasicek and cir make their own."),
           value("--mean-reversion", "A", model.mean_reversion, numbers, "Per year. For g2: A,B."),
           value("--volatility", "SIGMA", model.volatility, numbers,
                 "Of the short rate. For g2: SIGMA,ETA."),
           value("--market-price-of-risk", "LAMBDA", model.market_price_of_risk, numbers,
                 "For real-world paths; two for g2. Default: 0, risk-neutral."),
           value("--correlation", "RHO", model.correlation, number, "g2: between the two factors."),
           value("--initial-rate", "RATE", model.initial_rate, number,
                 "vasicek, cir: today's short rate."),
           value("--long-run-mean", "RATE", model.long_run_mean, number,
                 "vasicek, cir: the rate reverted to."),
           value("--paths", "K", sampling.paths, count, "Default: 100000."),
           value("--seed", "S", sampling.seed, whole, "Default: 1."),
           toggle("--antithetic", sampling.antithetic, "Draw paths in mirrored pairs."),
           toggle("--sobol", sampling.sobol, "Draw randomised Sobol points."),
           value("--memory", "SIZE", sampling.max_bytes, bytes,
                 "The memory for paths, such as 500MB. Past it they are drawn again when needed."),
           value(
               "--threads", "N", a.options.executor, [](Text n) { return cfm::Threads(whole(n)); },
               "The answer is the same for any number. Default: one for each core.")}};
}

FlagGroup scenario_file_flags(Arguments& a) {
  return {"Scenarios from files",
          {file("--scenarios", Kind::input, a.in.scenarios,
                "Prices, instead of a model: scenario, time, a column for each later bond; "
                "optional liability, weight, cash and resale:NAME."),
           toggle("--skip-unknown-bonds", a.reading.skip_unknown_bonds,
                  "Skip that file's prices for bonds that are not in the list."),
           file("--short-rates", Kind::input, a.in.short_rates,
                "Paths for the model to price on: a header of times, then a path in each row."),
           choice("--short-rate-unit", a.reading.short_rate_unit, rate_units(),
                  "Their unit. Default: fraction."),
           file("--liability-paths", Kind::input, a.in.liability_paths,
                "Random liabilities in the same layout, dealt in turn to the model's paths.")}};
}

FlagGroup rule_flags(Arguments& a) {
  cfm::Rules& rules = a.options.rules;
  return {"Rules for today's purchases (all but --held may be repeated)",
          {item("--min-holding", "[BOND=]AMOUNT", rules.holding_limits, holding<End::least>,
                "The least of one bond, or of each. AMOUNT is 500 (units), 2e6:money or 0.25:share "
                "(of the cost)."),
           item("--max-holding", "[BOND=]AMOUNT", rules.holding_limits, holding<End::greatest>,
                "The greatest."),
           item("--min-group", "COLUMN[:VALUE]=AMOUNT", rules.group_limits, group<End::least>,
                "The least total for one value, or for each, of a column of the bonds file."),
           item("--max-group", "COLUMN[:VALUE]=AMOUNT", rules.group_limits, group<End::greatest>,
                "The greatest, such as issuer=0.25:share."),
           item("--trading-cost", "[BOND=]FRACTION", rules.trading_costs, trading_cost,
                "Of the dirty price: 0.001 is ten basis points."),
           item("--lot", "[BOND=]UNITS", rules.lots, lot, "Buy whole multiples of so many units."),
           item("--rule", "ROW", rules.linear_rules, linear_rule,
                "A row of your own, in units: \"Note 2y + 2*Note 3y - Bond 10y <= 500\"."),
           file("--held", Kind::input, a.in.held, "Bonds already held: name, units.")}};
}

FlagGroup reading_flags(Arguments& a) {
  cfm::ReadOptions& reading = a.reading;
  return {"Reading files",
          {column_flag(reading),
           choice("--date-order", reading.date_order,
                  {{"day-first", cfm::DateOrder::day_first},
                   {"month-first", cfm::DateOrder::month_first}},
                  "How to read 01/02/2025, if no other date settles it."),
           choice("--decimal", reading.decimal_mark,
                  {{"point", cfm::DecimalMark::point}, {"comma", cfm::DecimalMark::comma}},
                  "How to read 1,234, if no other number settles it."),
           choice("--rate-unit", reading.rate_unit, rate_units(),
                  "The unit of a curve file's rates.")}};
}

FlagGroup bond_flags(Arguments& a) {
  cfm::BondDefaults& bonds = a.conventions;
  return {"Bonds (a column of their file takes precedence)",
          {value("--settle", "DATE", a.reading.settle, date,
                 "Today: the day on which bonds are paid for. Dated files need it."),
           choice("--coupon-unit", a.reading.coupon_unit, rate_units(), "The unit of coupons."),
           toggle("--32nds", a.reading.prices_in_32nds, "Read a price of 100.156 as 100-156."),
           value("--day-count", "NAME", bonds.day_count, day_count,
                 "ACT/ACT (default), 30/360, 30/360US, 30E/360, ACT/360 or ACT/365F."),
           value("--ex-dividend-days", "N", bonds.ex_dividend_days, days,
                 "Business days before a coupon from which a buyer does not get it."),
           choice("--adjust", bonds.adjustment,
                  {{"following", cfm::Adjustment::following},
                   {"modified-following", cfm::Adjustment::modified_following},
                   {"preceding", cfm::Adjustment::preceding}},
                  "Move payments off weekends and holidays. Default: unadjusted."),
           file("--holidays", Kind::input, a.in.holidays, "A date in each row."),
           value("--haircut", "FRACTION", bonds.haircut.flat, not_negative,
                 "The part of every payment that is not counted on."),
           value("--yearly-haircut", "FRACTION", bonds.haircut.per_year, not_negative,
                 "The part that is lost to default each year.")}};
}

FlagGroup solver_flags(Arguments& a) {
  return {"Solving",
          {{"--solver", spellings(built_in_solvers()), "The LP solver.",
            [&a](const std::string& name) {
              chosen(built_in_solvers(), name);
              a.solver = name;
            }},
           value("--time-limit", "SECONDS", a.options.limits.max_seconds, not_negative,
                 "Stop solving after so long."),
           value("--max-iterations", "N", a.options.limits.max_iterations, signed_whole,
                 "Stop after so many pivots."),
           value("--gap", "FRACTION", a.gap, not_negative,
                 "With whole numbers, stop this close to the bound. Default: 1e-4 for lots, 1e-9 "
                 "for `cfm lp`.")}};
}

FlagGroup output_flags(Arguments& a) {
  return {"Output",
          {json_flag(a),
           file("--buy-list", Kind::output, a.out.buy_list, "Write today's purchases as CSV."),
           file("--ledger", Kind::output, a.out.ledger, "Write the cash on each date as CSV."),
           file("--report", Kind::output, a.out.report, "Write a self-contained HTML report."),
           value("--title", "TEXT", a.out.title, as_typed, "The report's title."),
           file("--write-mps", Kind::output, a.out.mps, "Write the linear program as MPS.")}};
}

FlagGroup plan_output_flags(Arguments& a) {
  return output_flags(a) +
         Flags{choice("--mps-form", a.out.mps_form,
                      {{"compact", cfm::LpForm::compact},
                       {"literal", cfm::LpForm::literal},
                       {"dual", cfm::LpForm::dual}},
                      "Which program --write-mps writes. Default: compact."),
               file("--purchases", Kind::output, a.out.purchases,
                    "Write the purchases of all dates as CSV."),
               file("--save", Kind::output, a.out.plan,
                    "Save the plan, for `cfm update` and `cfm validate`."),
               toggle("--duals", a.duals,
                      "Add the dual solution; with --json, for every scenario and date."),
               toggle("--shortfalls", a.shortfalls,
                      "With --json, add the shortfall in every scenario on every date."),
               value("--levels", "LEVEL,...", a.levels, probabilities,
                     "Add the VaR and CTE of the worst shortfall at other confidences."),
               toggle("--statistics", a.statistics, "Add the work and the time of the solve.")};
}

}  // namespace cli
