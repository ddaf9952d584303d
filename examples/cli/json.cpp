// Results as JSON. Scripts depend on these keys; docs/command-line.md lists them.
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <nlohmann/json.hpp>

#include <cfm/matching/shortfalls.hpp>

#include "results.hpp"
#include "text_tools.hpp"

namespace cli {
namespace {

using Json = nlohmann::ordered_json;
using Notes = std::vector<std::string>;

/// Ends the object with the notes. A number that is not finite is written as null.
std::string finished(Json json, const Inputs& inputs, const Notes& own_notes = {}) {
  if (inputs.present_value()) json["present_value"] = *inputs.present_value();
  json["notes"] = inputs.notes();
  for (const std::string& note : own_notes) json["notes"].push_back(note);
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json with_status(cfm::Status status) { return {{"status", std::string(cfm::to_string(status))}}; }

Json or_null(std::optional<double> value) { return value ? Json(*value) : Json(); }

const std::string& name_of(const cfm::Bond& bond) { return bond.name(); }
const std::string& name_of(const cfm::Column& column) { return column.name; }
const std::string& name_of(const cfm::Row& row) { return row.name; }

template <class Item>
Json by_name(const std::vector<Item>& items, const std::vector<double>& values) {
  Json::object_t object;  // Names are unique, so this skips the search that each key would cost.
  object.reserve(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    object.emplace_back(name_of(items.at(i)), values[i] + 0.0);
  }
  return object;
}

void add_times(Json& json, const std::vector<double>& times, std::optional<cfm::Date> today) {
  json["times"] = times;
  if (!today) return;
  for (const double time : times) json["dates"].push_back(time_text(time, today));
}

Json diagnosis_json(const cfm::Diagnosis& diagnosis, std::optional<cfm::Date> today) {
  const auto payment = [today](const cfm::CashFlow& flow) {
    Json json{{"time", flow.time}, {"amount", flow.amount}};
    if (today) json["date"] = time_text(flow.time, today);
    return json;
  };
  Json json{{"message", diagnosis.message}};
  if (diagnosis.first_unfunded) json["first_unfunded"] = payment(*diagnosis.first_unfunded);
  add_times(json, diagnosis.dates, today);
  json["rules"] = diagnosis.rules;
  for (const cfm::CashFlow& flow : diagnosis.extra_cash)
    json["extra_cash"].push_back(payment(flow));
  if (!diagnosis.extra_cash.empty()) json["least_extra_cash"] = diagnosis.least_extra_cash;
  for (const cfm::Trade& trade : diagnosis.arbitrage) {
    json["arbitrage"].push_back({{"action", trade.action}, {"size", trade.size}});
  }
  return json;
}

Json risk_json(const cfm::ShortfallRisk& risk) {
  return {{"cte", risk.cte.value},
          {"standard_error", risk.cte.standard_error},
          {"shortfall_probability", risk.shortfall_probability.value},
          {"shortfall_probability_standard_error", risk.shortfall_probability.standard_error},
          {"value_at_risk", risk.value_at_risk},
          {"greatest_shortfall", risk.greatest}};
}

Json validation_json(const cfm::Validation& validation) {
  Json json = risk_json(validation);
  json["scenarios"] = validation.scenarios;
  json["confidence"] = validation.confidence;
  json["limit"] = validation.limit;
  json["limit_missed"] = validation.limit_missed();
  if (validation.limit_missed()) json["warning"] = validation.warning();
  for (const cfm::ShortfallRisk& risk : validation.by_date) {
    json["by_date"].push_back(risk_json(risk));
  }
  return json;
}

/// What `match` and each point of a frontier have in common.
Json plan_figures(const cfm::Plan& plan) {
  Json json = with_status(plan.status());
  if (plan.has_solution()) {
    json["cost"] = plan.cost();
    if (!plan.options().rules.lots.empty()) json["bound"] = plan.bound();
    json["cte"] = plan.cte();
    json["value_at_risk"] = plan.value_at_risk();
    json["holdings"] = by_name(plan.market().today().bonds(), plan.holdings());
  }
  json["confidence"] = plan.options().worst_case ? 1.0 : plan.options().confidence;
  json["cte_limit"] = plan.options().cte_limit;
  json["scenarios"] = plan.statistics().scenarios;
  if (plan.diagnosis()) {
    json["diagnosis"] = diagnosis_json(*plan.diagnosis(), plan.market().grid().today());
  }
  return json;
}

/// Refuses a table by scenario and date that is too large to be of use as JSON.
void require_printable(const char* flag, const cfm::ScenarioView& scenarios) {
  constexpr std::size_t max_numbers = 20'000'000;
  const std::size_t numbers = scenarios.size() * (scenarios.steps() + 1);
  if (numbers <= max_numbers) return;
  refuse(flag, " would print ", numbers, " numbers; it must be at most ", max_numbers,
         ", so use fewer scenarios");
}

Json rows_json(const cfm::Table& table) {
  Json json;
  for (std::size_t k = 0; k < table.rows(); ++k) {
    json.push_back(std::vector<double>(table.row(k).begin(), table.row(k).end()));
  }
  return json;
}

Json duals_json(const cfm::Plan& plan, const cfm::ScenarioView& scenarios) {
  require_printable("--duals", scenarios);
  Json json{{"risk_multiplier", plan.duals().risk_multiplier},
            {"weighted_prices", plan.duals().weighted_prices},
            {"reduced_costs", plan.duals().reduced_costs}};
  json["weights"] = rows_json(cfm::dual_weights(plan, scenarios));
  return json;
}

Json shortfalls_json(const cfm::Plan& plan, const cfm::ScenarioView& scenarios) {
  require_printable("--shortfalls", scenarios);
  return rows_json(cfm::shortfalls(plan, scenarios));
}

void add_plan_details(Json& json, const PlanResult& result, const Arguments& a) {
  const cfm::Plan& plan = result.plan;
  const cfm::TimeGrid& grid = plan.market().grid();
  json["purchases"] = plan.purchases();
  for (const cfm::Bond& bond : plan.market().later().bonds()) {
    json["later_bonds"].push_back(bond.name());
  }
  json["discount_factors"] = plan.discount_factors();
  std::vector<double> times;
  for (std::size_t t = 0; t <= grid.steps(); ++t) times.push_back(grid.time(t));
  add_times(json, times, grid.today());
  if (result.exceedance) json["buffered_exceedance"] = *result.exceedance;
  if (result.validation) json["validation"] = validation_json(*result.validation);
  for (std::size_t i = 0; i < result.tails.size(); ++i) {
    json["levels"].push_back({{"confidence", a.levels[i]},
                              {"value_at_risk", result.tails[i].value_at_risk},
                              {"cte", result.tails[i].cte}});
  }
  if (a.duals) json["duals"] = duals_json(plan, result.scenarios);
  if (a.shortfalls) json["shortfalls"] = shortfalls_json(plan, result.scenarios);
}

}  // namespace

std::string as_json(const cfm::Dedication& dedication, const Inputs& inputs) {
  Json json = with_status(dedication.status());
  if (dedication.has_solution()) {
    json["cost"] = dedication.cost();
    if (!dedication.options().rules.lots.empty()) json["bound"] = dedication.bound();
    json["holdings"] = by_name(dedication.bonds(), dedication.holdings());
    json["cash"] = dedication.ledger().front().balance;
    json["discount_factors"] = dedication.discount_factors();
    std::vector<double> times;
    for (const cfm::LedgerLine& line : dedication.ledger()) times.push_back(line.time);
    add_times(json, times, dedication.today());
  }
  if (dedication.diagnosis()) {
    json["diagnosis"] = diagnosis_json(*dedication.diagnosis(), dedication.today());
  }
  return finished(std::move(json), inputs, dedication.notes());
}

std::string as_json(const PlanResult& result, const Inputs& inputs) {
  Json json = plan_figures(result.plan);
  if (result.plan.has_solution()) add_plan_details(json, result, inputs.arguments());
  if (inputs.arguments().statistics) {
    const cfm::MatchStatistics& work = result.plan.statistics();
    json["statistics"] = {{"groups", work.groups},         {"passes", work.passes},
                          {"solves", work.solves},         {"rows", work.rows},
                          {"iterations", work.iterations}, {"solver_seconds", work.solver_seconds},
                          {"seconds", work.seconds}};
  }
  return finished(std::move(json), inputs, result.plan.notes());
}

std::string as_json(const cfm::Validation& validation, const Inputs& inputs) {
  return finished({{"validation", validation_json(validation)}}, inputs);
}

std::string as_json(const Frontier& frontier, const Inputs& inputs) {
  Json json = with_status(status_of(frontier));
  for (const cfm::Plan& plan : frontier) json["points"].push_back(plan_figures(plan));
  return finished(std::move(json), inputs, notes_of(frontier));
}

std::string as_json(const cfm::CostBounds& bounds, const Inputs& inputs) {
  Json json{{"lower", or_null(bounds.lower)},
            {"upper", or_null(bounds.upper)},
            {"coverage", bounds.level},
            {"sample_costs", bounds.sample_costs}};
  if (bounds.plan) json["plan"] = plan_figures(*bounds.plan);
  if (bounds.validation) json["validation"] = validation_json(*bounds.validation);
  return finished(std::move(json), inputs, bounds.notes);
}

std::string as_json(const FitResult& fit, const Inputs& inputs) {
  Json json{{"parameters", fit.parameters},
            {"rms_error", fit.rms_error},
            {"price_errors", by_name(fit.bonds, fit.price_errors)},
            {"times", fit.terms()}};
  for (const double t : fit.terms()) json["discount_factors"].push_back(fit.curve.discount(t));
  return finished(std::move(json), inputs);
}

std::string as_json(const ProgramResult& result, const Inputs& inputs) {
  const auto& [program, solution] = result;
  Json json = with_status(solution.status);
  if (result.has_solution()) json["objective"] = solution.objective;
  if (program.has_integers()) {
    if (result.has_solution()) json["bound"] = solution.bound;
    json["nodes"] = solution.nodes;
  }
  json["iterations"] = solution.iterations;
  json["rows"] = program.rows().size();
  json["columns"] = program.columns().size();
  json["nonzeros"] = program.nonzeros();
  if (inputs.arguments().values) {
    if (result.has_solution()) json["values"] = by_name(program.columns(), solution.values);
    if (solution.status == cfm::Status::infeasible) {
      json["ray"] = by_name(program.rows(), solution.ray);
    } else if (solution.status == cfm::Status::unbounded) {
      json["ray"] = by_name(program.columns(), solution.ray);
    }
  }
  if (inputs.arguments().duals && result.has_solution()) {
    json["duals"] = by_name(program.rows(), solution.duals);
    json["reduced_costs"] = by_name(program.columns(), solution.reduced_costs);
  }
  return finished(std::move(json), inputs);
}

}  // namespace cli
