// The commands. This is the only file that calls the library's engine.
#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <variant>

#include <cfm/curves/fit.hpp>
#include <cfm/io/mps.hpp>
#include <cfm/io/plan_file.hpp>
#include <cfm/matching/budget.hpp>
#include <cfm/matching/cost_bounds.hpp>
#include <cfm/matching/dedicate.hpp>
#include <cfm/matching/frontier.hpp>
#include <cfm/matching/match.hpp>
#include <cfm/matching/shortfalls.hpp>
#include <cfm/matching/update.hpp>
#include <cfm/matching/validate.hpp>
#include <cfm/solvers/solve.hpp>

#include "answer.hpp"
#include "inputs.hpp"
#include "results.hpp"
#include "solvers.hpp"
#include "terminal.hpp"
#include "text_tools.hpp"

namespace cli {
namespace {

cfm::AnySolver solver_of(const Arguments& a) { return chosen(built_in_solvers(), a.solver)(); }

template <class Result>
Answer printed(const Result& result, const Inputs& inputs, bool succeeded = true) {
  return {.succeeded = succeeded,
          .text = inputs.arguments().json ? as_json(result, inputs)
                                          : printable(as_text(result, inputs))};
}

template <class Result>
Answer with_files(const Result& result, const Inputs& inputs, cfm::Status status, bool solved) {
  Answer answer = printed(result, inputs, status == cfm::Status::optimal);
  answer.solved = solved;
  if (status != cfm::Status::cancelled) answer.files = as_files(result, inputs);
  return answer;
}

Answer run_dedicate(const Arguments& a) {
  Inputs inputs(a);
  const std::vector<cfm::Bond> bonds = inputs.bonds();
  const cfm::Liabilities liabilities = inputs.liabilities();
  cfm::DedicationOptions options{.carry = a.carry,
                                 .borrow = a.borrow,
                                 .rules = inputs.rules(bonds),
                                 .limits = a.options.limits};
  options.relative_gap = a.gap.value_or(options.relative_gap);
  options.max_nodes = a.max_nodes.value_or(options.max_nodes);

  const Cancellable cancellable;
  const cfm::Dedication dedication = cfm::dedicate(bonds, liabilities, options, solver_of(a));
  return with_files(dedication, inputs, dedication.status(), dedication.has_solution());
}

Answer run_lp(const Arguments& a) {
  ProgramResult result{.program = cfm::read_mps(a.in.mps)};
  cfm::SolveOptions options{.limits = a.options.limits};
  options.relative_gap = a.gap.value_or(options.relative_gap);
  options.max_nodes = a.max_nodes.value_or(options.max_nodes);

  const Cancellable cancellable;
  result.solution = cfm::solve(result.program, solver_of(a), options);
  return with_files(result, Inputs(a), result.solution.status, result.has_solution());
}

/// What `match`, `frontier` and `bounds` start from.
struct MatchInputs : Inputs {
  explicit MatchInputs(const Arguments& a)
      : Inputs(a),
        due(liabilities()),
        offered(market(due)),
        options(a.options),
        sample(scenarios(offered.later())) {
    options.rules = rules(offered.today().bonds());
    options.relative_gap = a.gap.value_or(options.relative_gap);
  }

  cfm::Liabilities due;
  cfm::Market offered;
  cfm::MatchOptions options;
  ScenarioSet sample;
};

cfm::Validation validated(const cfm::Plan& plan, const cfm::ScenarioView& scenarios,
                          const Arguments& a, bool by_date) {
  cfm::ValidationOptions options{.by_date = by_date,
                                 .executor = Watched{"validating", a.options.executor}};
  if (a.has("--confidence")) options.confidence = a.options.confidence;
  options.max_bytes = std::min(options.max_bytes, a.sampling.max_bytes.value_or(SIZE_MAX));
  return cfm::validate(plan, scenarios, options);
}

/// Adds what the flags ask to know about a plan.
Answer examined(PlanResult result, const ScenarioSet& sample, const Inputs& inputs) {
  const Arguments& a = inputs.arguments();
  const cfm::Plan& plan = result.plan;
  const bool solved = plan.has_solution() && !interrupted();
  const std::size_t paths =
      a.validation_paths.value_or(a.simulates() && !a.json ? cfm::FreshPaths().paths : 0);
  if (solved && paths > 0) {
    const cfm::Simulation fresh = std::get<cfm::Simulation>(sample).fresh({.paths = paths});
    result.validation = validated(plan, fresh, a, false);
  }
  if (solved && !a.levels.empty()) {
    const cfm::WorstShortfalls worst = cfm::worst_shortfalls(plan, result.scenarios);
    for (const double level : a.levels) {
      result.tails.push_back(cfm::tail(worst.values, level, worst.weights));
    }
  }
  return with_files(result, inputs, plan.status(), plan.has_solution());
}

PlanResult best_plan(const MatchInputs& in, const Arguments& a) {
  const cfm::ScenarioView scenarios = view_of(in.sample);
  const cfm::AnySolver solver = solver_of(a);
  if (!a.budget) return {cfm::match(in.offered, in.due, scenarios, in.options, solver), scenarios};
  if (a.minimize == Risk::cte) {
    return {cfm::least_cte(in.offered, in.due, scenarios, *a.budget, in.options, solver),
            scenarios};
  }
  cfm::Exceedance least =
      cfm::least_exceedance(in.offered, in.due, scenarios, *a.budget, in.options, solver);
  return {std::move(least.plan), scenarios, least.probability};
}

Answer run_match(const Arguments& a) {
  const MatchInputs inputs(a);
  const Cancellable cancellable;
  return examined(best_plan(inputs, a), inputs.sample, inputs);
}

Answer run_frontier(const Arguments& a) {
  const MatchInputs in(a);
  const Cancellable cancellable;
  const Frontier plans = cfm::frontier(in.offered, in.due, view_of(in.sample),
                                       {a.confidences, a.cte_limits}, in.options, solver_of(a));
  return printed(plans, in, status_of(plans) == cfm::Status::optimal);
}

Answer run_bounds(const Arguments& a) {
  const MatchInputs in(a);
  cfm::CostBoundsOptions evidence{.replication_paths = a.replication_paths,
                                  .validation_paths = a.validation_paths};
  evidence.level = a.coverage.value_or(evidence.level);
  evidence.replications = a.replications.value_or(evidence.replications);

  const Cancellable cancellable;
  const cfm::CostBounds bounds = cfm::cost_bounds(
      in.offered, in.due, std::get<cfm::Simulation>(in.sample), in.options, evidence, solver_of(a));
  return printed(bounds, in, bounds.lower && bounds.upper);
}

/// The grid date that --at names.
std::size_t step_reached(const Arguments& a, const cfm::TimeGrid& grid) {
  const auto refuse_at = [&](const auto&... rule) {
    refuse("--at is \"", a.text_of("--at"), "\"; it must be ", rule...);
  };
  const auto when = [&](std::size_t t) { return time_text(grid.time(t), grid.today()); };
  if (a.date_reached && !grid.today()) refuse_at("in years, as the plan has no dates");
  const double elapsed =
      a.date_reached ? cfm::years_between(*grid.today(), *a.date_reached) : a.years_reached;
  if (elapsed < 0.0 || elapsed >= grid.horizon()) {
    refuse_at("from ", when(0), " to ", when(grid.steps() - 1));
  }
  const std::size_t t = grid.at_or_before(elapsed);
  if (a.date_reached ? grid.date(t) == a.date_reached : grid.is_on_grid(elapsed)) return t;
  if (a.date_reached && grid.date(t + 1) == a.date_reached) return t + 1;
  refuse_at("one of the plan's dates, such as ", when(t), " or ", when(t + 1));
  return t;
}

/// The plan's options, but for what the flags change.
cfm::MatchOptions updated_options(const cfm::Plan& plan, const Arguments& a) {
  cfm::MatchOptions options = plan.options();
  if (a.has("--confidence")) {
    options.confidence = a.options.confidence;
    options.worst_case = false;
  }
  if (a.has("--cte-limit")) options.cte_limit = a.options.cte_limit;
  options.relative_gap = a.gap.value_or(options.relative_gap);
  options.limits = a.options.limits;
  options.executor = a.options.executor;
  return options;
}

Answer run_update(const Arguments& a) {
  const cfm::Plan plan = cfm::load_plan(a.in.plan);
  cfm::History history{.date = step_reached(a, plan.market().grid())};
  const cfm::CashFlowTable later = cfm::remaining_bonds(plan, history.date);
  Inputs inputs(a, later.grid().today());
  if (!a.in.bought.empty()) history.bought = inputs.bought(plan.market(), history.date);

  cfm::UpdateOptions changes{.options = updated_options(plan, a)};
  if (!a.in.bonds.empty()) changes.bonds = inputs.bonds();
  if (!a.in.liabilities.empty()) changes.liabilities = inputs.liabilities();
  // The plan's rules were for its own day and bonds.
  const bool same_offer = history.date == 0 && !changes.bonds;
  changes.options->rules = same_offer
                               ? inputs.rules(plan.market().today().bonds(), plan.options().rules)
                               : inputs.rules(changes.bonds.value_or(later.bonds()));
  const ScenarioSet sample = inputs.scenarios(later);

  const Cancellable cancellable;
  const cfm::ScenarioView scenarios = view_of(sample);
  return examined({cfm::update(plan, history, scenarios, changes, solver_of(a)), scenarios}, sample,
                  inputs);
}

Answer run_validate(const Arguments& a) {
  const cfm::Plan plan = cfm::load_plan(a.in.plan);
  Inputs inputs(a, plan.market().grid().today());
  ScenarioSet sample = inputs.scenarios(plan.market().later(), false);
  if (a.simulates()) {
    // Even the seed of the solve must not bring back the paths that the plan was fitted to.
    const cfm::Simulation seeded = std::get<cfm::Simulation>(sample);
    sample = seeded.fresh({.paths = seeded.size()});
  }
  const Cancellable cancellable;
  return printed(validated(plan, view_of(sample), a, true), inputs);
}

Answer run_fit(const Arguments& a) {
  Inputs inputs(a);
  const std::vector<cfm::Bond> bonds = inputs.bonds();
  const auto answer = [&](const auto& fit, std::vector<double> parameters) {
    return printed(
        FitResult{bonds, fit.curve, std::move(parameters), fit.price_errors, fit.rms_error},
        inputs);
  };
  if (a.fit_svensson) {
    const auto fit = cfm::fit_svensson(bonds);
    const cfm::SvenssonParameters& p = fit.curve.parameters();
    return answer(fit,
                  {p.level, p.slope, p.curvature, p.decay, p.second_curvature, p.second_decay});
  }
  const auto fit = cfm::fit_nelson_siegel(bonds);
  const cfm::NelsonSiegelParameters& p = fit.curve.parameters();
  return answer(fit, {p.level, p.slope, p.curvature, p.decay});
}

}  // namespace

Answer run(const Arguments& arguments) {
  const Choices<Answer (*)(const Arguments&)> runners{
      {"dedicate", run_dedicate}, {"match", run_match},
      {"update", run_update},     {"validate", run_validate},
      {"frontier", run_frontier}, {"bounds", run_bounds},
      {"fit", run_fit},           {"lp", run_lp}};
  try {
    return chosen(runners, arguments.typed.command)(arguments);
  } catch (const Cancelled&) {
    return {.succeeded = false,
            .text = arguments.json ? "{\"status\":\"cancelled\",\"notes\":[]}\n"
                                   : "Status: cancelled\n"};
  }
}

}  // namespace cli
