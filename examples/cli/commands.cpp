#include <stdexcept>
#include <string>
#include <vector>

#include "arguments.hpp"
#include "flag_makers.hpp"
#include "flags.hpp"

namespace cli {
namespace {

using Flags = std::vector<Flag>;

Flag max_nodes_flag(Arguments& a) {
  return value("--max-nodes", "N", a.max_nodes, signed_whole,
               "With whole numbers, stop after so many nodes.");
}

Flag worst_case_flag(Arguments& a) {
  return toggle("--worst-case", a.options.worst_case,
                "Hold every scenario to the limit, instead of --confidence.");
}

Flag plan_flag(Arguments& a) {
  return file("--plan", Kind::required_input, a.in.plan, "A plan written by --save.");
}

std::vector<FlagGroup> dedicate_flags(Arguments& a) {
  const Flags cash{
      value("--carry", "RATE", a.carry, number,
            "What spare cash earns, compounded yearly. Default: 0."),
      {"--no-carry", "", "Lose income that is not needed on its own day.",
       [&a](const std::string&) { a.carry.reset(); }},
      value("--borrow", "RATE", a.borrow, number,
            "Allow borrowing at this rate, compounded yearly, on each date but the last.")};
  return {input_flags(a) + cash, rule_flags(a),    curve_flags(a),
          bond_flags(a),         reading_flags(a), solver_flags(a) + Flags{max_nodes_flag(a)},
          output_flags(a)};
}

std::vector<FlagGroup> match_flags(Arguments& a) {
  const FlagGroup risk{
      "Risk",
      {confidence_flag(a), cte_limit_flag(a), worst_case_flag(a),
       value("--budget", "MONEY", a.budget, number, "Find the safest plan that costs no more."),
       choice("--minimize", a.minimize, {{"cte", Risk::cte}, {"bpoe", Risk::bpoe}},
              "With --budget: the CTE (default), or the buffered probability of exceeding "
              "--cte-limit."),
       validate_flag(a)}};
  return {
      problem_flags(a), risk,          curve_flags(a),   model_flags(a),  scenario_file_flags(a),
      rule_flags(a),    bond_flags(a), reading_flags(a), solver_flags(a), plan_output_flags(a)};
}

std::vector<FlagGroup> lp_flags(Arguments& a) {
  return {{"Problem", {file("FILE", Kind::required_input, a.in.mps, "Fixed or free MPS.")}},
          solver_flags(a) + Flags{max_nodes_flag(a)},
          {"Output",
           {json_flag(a),
            toggle("--values", a.values, "Add the value of each column, or the proving ray."),
            toggle("--duals", a.duals, "Add the dual of each row, and the reduced costs."),
            file("--write-mps", Kind::output, a.out.mps, "Write the program again as free MPS.")}}};
}

std::vector<FlagGroup> update_flags(Arguments& a) {
  const auto store_moment = [&a](const std::string& text) {
    try {
      a.years_reached = years(text);
    } catch (const std::invalid_argument&) {
      a.date_reached = date(text);
    }
  };
  const FlagGroup history{
      "What has happened",
      {plan_flag(a),
       required(
           {"--at", "YEARS|DATE", "The grid date reached, which becomes today.", store_moment}),
       file("--bought", Kind::input, a.in.bought,
            "All that was really bought before it: time, bond, units. Default: as planned."),
       file("--bonds", Kind::input, a.in.bonds,
            "Bonds on offer now. Default: the plan's later list, priced on the new curve."),
       file("--liabilities", Kind::input, a.in.liabilities,
            "New liabilities, in dates or years from now. Default: the rest of the plan's."),
       skip_past_flag(a)}};
  const FlagGroup risk{"Risk (by default the plan's)",
                       {confidence_flag(a), cte_limit_flag(a), validate_flag(a)}};
  return {history,       risk,          curve_flags(a),   model_flags(a),  scenario_file_flags(a),
          rule_flags(a), bond_flags(a), reading_flags(a), solver_flags(a), plan_output_flags(a)};
}

std::vector<FlagGroup> validate_flags(Arguments& a) {
  return {{"Plan", {plan_flag(a), confidence_flag(a)}},
          curve_flags(a),
          model_flags(a),
          scenario_file_flags(a),
          reading_flags(a),
          {"Output", {json_flag(a)}}};
}

std::vector<FlagGroup> frontier_flags(Arguments& a) {
  const FlagGroup points{"Points: each confidence with each limit",
                         {value("--confidence", "LEVEL,...", a.confidences, probabilities,
                                "The confidences of the CTE, in order."),
                          value("--cte-limit", "MONEY,...", a.cte_limits, numbers,
                                "The limits on the CTE, in order. Default: 0."),
                          worst_case_flag(a)}};
  return {problem_flags(a),       points,
          curve_flags(a),         model_flags(a),
          scenario_file_flags(a), rule_flags(a),
          bond_flags(a),          reading_flags(a),
          solver_flags(a),        {"Output", {json_flag(a)}}};
}

std::vector<FlagGroup> bounds_flags(Arguments& a) {
  const FlagGroup risk{"Risk",
                       {required(confidence_flag(a)), cte_limit_flag(a),
                        value("--coverage", "LEVEL", a.coverage, probability,
                              "The probability that the bounds hold. Default: 0.95."),
                        value("--replications", "N", a.replications, count,
                              "The samples behind the lower bound. Default: 10."),
                        value("--replication-paths", "K", a.replication_paths, count,
                              "The paths in each. Default: as --paths."),
                        value("--validate", "PATHS", a.validation_paths, count,
                              "The fresh paths on which the upper bound's plan is tried. Default: "
                              "ten times --paths.")}};
  return {problem_flags(a),
          risk,
          curve_flags(a),
          model_flags(a),
          rule_flags(a),
          bond_flags(a),
          reading_flags(a),
          solver_flags(a),
          {"Output", {json_flag(a)}}};
}

std::vector<FlagGroup> fit_flags(Arguments& a) {
  return {{"Problem",
           {bonds_flag(a),
            choice("--form", a.fit_svensson, {{"nelson-siegel", false}, {"svensson", true}},
                   "The curve's form. Default: nelson-siegel.")}},
          bond_flags(a),
          reading_flags(a),
          {"Output", {json_flag(a)}}};
}

}  // namespace

std::vector<Command> commands() {
  const std::string files = "--bonds bonds.csv --liabilities liabilities.csv";
  const std::string model = " \\\n      --curve curve.csv --mean-reversion 0.1 --volatility 0.01";
  return {{"dedicate", "The cheapest portfolio, bought today, that meets the liabilities",
           "cfm dedicate " + files + " --carry 0.02", dedicate_flags},
          {"match", "The cheapest plan of purchases with a limit on the shortfall risk",
           "cfm match " + files + " --confidence 0.95" + model, match_flags},
          {"update", "Solve the rest of a saved plan's horizon on a new curve",
           "cfm update --plan plan.json --at 1" + model, update_flags},
          {"validate", "Try a saved plan on other scenarios",
           "cfm validate --plan plan.json" + model, validate_flags},
          {"frontier", "The cost against the confidence or the CTE limit",
           "cfm frontier " + files + " --confidence 0.9,0.95,0.99" + model, frontier_flags},
          {"bounds", "Confidence bounds on the true optimal cost",
           "cfm bounds " + files + " --confidence 0.95" + model, bounds_flags},
          {"fit", "Fit a smooth curve to bond prices", "cfm fit --bonds bonds.csv", fit_flags},
          {"lp", "Solve a linear or whole-number program", "cfm lp model.mps --json", lp_flags}};
}

}  // namespace cli
